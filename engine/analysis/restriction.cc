// Each visit takes `wanted`, the bool that a part must give. An error is neither, so De Morgan's
// laws hold, and `!(a < 5)` implies `a >= 5` for anything that an index can hold.
#include "engine/analysis/restriction.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "engine/check/calls.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

using Form = Restriction::Form;

// Deeper parts are left to the evaluator. SQLite's parser could not nest much further anyway.
constexpr int kMaxDepth = 12;
constexpr size_t kMaxPathLength = 32;
constexpr size_t kPartsSearchedToMerge = 16;

// Merging gives `x IN (...)`, or one range with two ends, in place of separate tests.
bool merge(Form form, Restriction& into, const Restriction& part) {
  if (into.form != part.form || !(into.subject == part.subject)) return false;
  if (form == Form::Any && part.form == Form::OneOf) {
    into.values.insert(into.values.end(), part.values.begin(), part.values.end());
    return true;
  }
  if (form != Form::All || part.form != Form::Range || (into.lower && part.lower) ||
      (into.upper && part.upper)) {
    return false;
  }
  if (part.lower) into.lower = part.lower;
  if (part.upper) into.upper = part.upper;
  return true;
}

class Group {
 public:
  explicit Group(Form form) : all_{form} {}

  void add(Restriction part) {
    if (part.form == all_.form) {
      for (Restriction& inner : part.parts) add(std::move(inner));
      return;
    }
    // An empty group of the other sort is false within All, and true within Any.
    isDecided_ = isDecided_ || (part.isGroup() && part.parts.empty());
    const size_t searched = std::min(all_.parts.size(), kPartsSearchedToMerge);
    for (Restriction& earlier : std::span(all_.parts).last(searched)) {
      if (merge(all_.form, earlier, part)) return;
    }
    all_.parts.push_back(std::move(part));
  }

  bool isDecided() const { return isDecided_; }

  Restriction finish() {
    if (isDecided_) return {all_.form == Form::All ? Form::Any : Form::All};
    return std::move(all_.parts.size() == 1 ? all_.parts[0] : all_);
  }

 private:
  Restriction all_;
  bool isDecided_ = false;
};

// A local in scope. It stands for `expr`, or for some item of it.
struct Local {
  uint32_t slot = 0;
  const Expr* expr = nullptr;
  std::optional<SomeItem> item;
  const Local* outer = nullptr;  // Also the scope of `expr`.
};

// Where a part stands in the tree.
struct Place {
  const Local* locals = nullptr;
  int depth = 0;

  Place deeper() const { return {locals, depth + 1}; }
};

// Whether a path may go through `.?` and `[?]`, and then means the optional's content.
enum class Optionals : uint8_t { Closed, Opened };

bool isConstant(const Expr& expr) { return expr.kind == ExprKind::Literal; }
bool isNotANumber(Value value) { return value.is(Kind::Double) && std::isnan(value.asDouble()); }

class Analyzer {
 public:
  Analyzer(Context& context, const CheckedTree& tree, Folder::CallTest mayEvaluate)
      : context_(context), tree_(tree), mayEvaluate_(mayEvaluate) {}

  Restriction visit(const Expr& expr, bool wanted, Place place) {
    context_.spend(4);
    if (expr.alwaysFails) return {Form::Any};
    if (place.depth > kMaxDepth) return {};
    switch (expr.kind) {
      case ExprKind::Literal:
        return {expr.value.is(Kind::Bool) && expr.value.asBool() != wanted ? Form::Any : Form::All};
      case ExprKind::And:
      case ExprKind::Or: return visitLogical(expr, wanted, place);
      case ExprKind::Conditional: return visitConditional(expr.children, wanted, place);
      case ExprKind::Let: return visit(*expr.children.back(), wanted, enter(expr, place));
      case ExprKind::Loop: return visitLoop(expr, wanted, place);
      case ExprKind::Call: return visitCall(expr, wanted, place);
      case ExprKind::Local:
        if (const Local* local = find(expr.slot, place.locals); local != nullptr && !local->item) {
          return visit(*local->expr, wanted, {local->outer, place.depth + 1});
        }
        [[fallthrough]];
      default: return visitFlag(expr, wanted, place);
    }
  }

 private:
  Folder& folder() {
    if (folder_) return *folder_;
    const Limits& limits = context_.limits();
    folder_.emplace(context_, tree_, Folder::Aim::Running, std::span<const Knowledge>(),
                    Folder::Budget{limits.maxSteps / 2, limits.maxMemoryBytes / 2});
    folder_->evaluateOnly(mayEvaluate_);
    return *folder_;
  }

  Restriction visitLogical(const Expr& expr, bool wanted, Place place) {
    Group group((expr.kind == ExprKind::And) == wanted ? Form::All : Form::Any);
    for (const Expr* operand : expr.children) {
      if (!group.isDecided()) group.add(visit(*operand, wanted, place.deeper()));
    }
    return group.finish();
  }

  // That a branch's earlier conditions were false is left out: it seldom narrows anything.
  Restriction visitConditional(std::span<Expr* const> parts, bool wanted, Place place) {
    Group choices(Form::Any);
    for (size_t i = 0; i + 1 < parts.size() && !choices.isDecided(); i += 2) {
      Group taken(Form::All);
      taken.add(visit(*parts[i], true, place.deeper()));
      taken.add(visit(*parts[i + 1], wanted, place.deeper()));
      choices.add(taken.finish());
    }
    choices.add(visit(*parts.back(), wanted, place.deeper()));
    return choices.finish();
  }

  Place enter(const Expr& let, Place place) {
    for (uint32_t i = 0; i < let.names.size(); ++i) {
      place.locals =
          context_.arena().make<Local>(let.slot + i, &let.child(i), std::nullopt, place.locals);
    }
    return place.deeper();
  }

  const Local* find(uint32_t slot, const Local* local) {
    for (; local != nullptr && local->slot != slot; local = local->outer) context_.spend(1);
    return local;
  }

  // Whether a loop's giving `wanted` shows that its body did so on some turn.
  static bool needsWitness(const Expr& loop, bool wanted) {
    return wanted ? loop.loop == LoopKind::Exists || loop.loop == LoopKind::ExistsOne
                  : loop.loop == LoopKind::All;
  }

  Restriction visitLoop(const Expr& loop, bool wanted, Place place) {
    const Expr& range = loop.child(0);
    if (range.alwaysFails) return {Form::Any};
    const bool needsAll = loop.loop == (wanted ? LoopKind::All : LoopKind::Exists);
    if (!needsAll && !needsWitness(loop, wanted)) return {};
    if (isConstant(range)) return visitTurns(loop, wanted, needsAll ? Form::All : Form::Any, place);
    if (needsAll) return {};
    // Of two variables neither is "some item", and they are left unknown.
    const Local item{loop.slot, &range, SomeItem{++visits_}, place.locals};
    const Local* locals = loop.names.size() == 1 ? &item : place.locals;
    return visit(*loop.children.back(), wanted, {locals, place.depth + 1});
  }

  Restriction visitTurns(const Expr& loop, bool wanted, Form form, Place place) {
    const Value range = loop.child(0).value;
    if (!range.is(Kind::List) && !range.is(Kind::Map)) return {};
    Group turns(form);
    const auto addTurn = [&](Value key, Value value, Value item) {
      if (turns.isDecided()) return;
      const std::array both{key, value};
      const auto values =
          loop.names.size() == 2 ? std::span<const Value>(both) : std::span<const Value>(&item, 1);
      turns.add(visit(folder().foldTurn(loop, values), wanted, place.deeper()));
    };
    if (range.is(Kind::Map)) {
      for (const Entry& entry : mapTable(context_, range).entries()) {
        addTurn(entry.key, entry.value, entry.key);
      }
    } else {
      int64_t index = 0;
      for (const Value item : listItems(context_, range)) {
        addTurn(Value::integer(index++), item, item);
      }
    }
    return turns.finish();
  }

  Restriction visitFlag(const Expr& expr, bool wanted, Place place) {
    return test(Form::OneOf, subjectOf(expr, place.locals), Value::boolean(wanted));
  }

  Restriction visitCall(const Expr& call, bool wanted, Place place) {
    const Intrinsic intrinsic = intrinsicOf(call);
    if (intrinsic != Intrinsic::None && intrinsic != Intrinsic::OptionalOr &&
        std::any_of(call.children.begin(), call.children.end(),
                    [](const Expr* operand) { return operand->alwaysFails; })) {
      return {Form::Any};
    }
    switch (intrinsic) {
      case Intrinsic::Not: return visit(call.child(0), !wanted, place.deeper());
      case Intrinsic::Index: return visitFlag(call, wanted, place);
      case Intrinsic::OptionalOr:
        // A fallback that is no bool must be run, since the host raises an error for it.
        if (!call.child(1).value.is(Kind::Bool)) return {};
        return visitOrValue(call, Value::boolean(wanted), place);
      case Intrinsic::Equal: return visitEquality(call, wanted, place);
      case Intrinsic::NotEqual: return visitEquality(call, !wanted, place);
      case Intrinsic::Less: return visitOrder(call, wanted, !wanted, place);
      case Intrinsic::LessOrEqual: return visitOrder(call, wanted, wanted, place);
      case Intrinsic::Greater: return visitOrder(call, !wanted, !wanted, place);
      case Intrinsic::GreaterOrEqual: return visitOrder(call, !wanted, wanted, place);
      case Intrinsic::In: return wanted ? visitIn(call, place) : Restriction();
      case Intrinsic::StartsWith: return visitText(Form::Prefix, call, wanted, place);
      case Intrinsic::EndsWith: return visitText(Form::Suffix, call, wanted, place);
      case Intrinsic::Contains: return visitText(Form::Contains, call, wanted, place);
      case Intrinsic::Matches: return visitText(Form::Matches, call, wanted, place);
      default: return {};
    }
  }

  // A comparison of something with a constant, whichever way round it is written.
  struct Sides {
    const Expr& operand;
    const Expr& constant;
    bool isFlipped;
  };

  static Sides sidesOf(const Expr& call) {
    const bool isFlipped = isConstant(call.child(0));
    return {call.child(isFlipped ? 1 : 0), call.child(isFlipped ? 0 : 1), isFlipped};
  }

  // In `type == "push"`, a row without that key has the type `type` there. That is no string, so
  // a test that only a string can pass is a test of the key.
  static const Expr& keyOrItself(const Expr& operand, bool needsString) {
    const bool mayBeKey = operand.kind == ExprKind::Constant && operand.value.is(Kind::Type) &&
                          !operand.children.empty();
    return mayBeKey && needsString ? operand.child(0) : operand;
  }

  Restriction visitEquality(const Expr& call, bool isEqual, Place place) {
    const auto [operand, constant, isFlipped] = sidesOf(call);
    if (!isConstant(constant)) return {};
    if (constant.value.is(Kind::Bool) && givesBoolOrFails(operand)) {
      return visit(operand, constant.value.asBool() == isEqual, place.deeper());
    }
    if (isEqual && intrinsicOf(operand) == Intrinsic::OptionalOr) {
      return visitOrValue(operand, constant.value, place);
    }
    const Expr& tested = keyOrItself(operand, isEqual && constant.value.is(Kind::String));
    return test(isEqual ? Form::OneOf : Form::Differs, subjectOf(tested, place.locals),
                constant.value);
  }

  // `a.?b.orValue(fallback)` can equal another value only if `a.b` does.
  Restriction visitOrValue(const Expr& call, Value value, Place place) {
    const Expr& fallback = call.child(1);
    const auto isPlain = [](Value scalar) { return scalar.isScalar() && !scalar.isStored(); };
    if (!isConstant(fallback) || !isPlain(fallback.value) || !isPlain(value) ||
        equal(context_, fallback.value, value)) {
      return {};
    }
    return test(Form::OneOf, subjectOf(call.child(0), place.locals, Optionals::Opened), value);
  }

  // `isBelow` is whether the left side must be below the right.
  Restriction visitOrder(const Expr& call, bool isBelow, bool isInclusive, Place place) {
    const auto [operand, constant, isFlipped] = sidesOf(call);
    // Every comparison with NaN is false, so its negation says nothing.
    if (!isConstant(constant) || isNotANumber(constant.value)) return {};
    std::optional<Subject> subject = subjectOf(operand, place.locals);
    if (!subject) return {};
    charge({&constant.value, 1});
    Restriction range{.form = Form::Range, .subject = std::move(*subject)};
    (isBelow != isFlipped ? range.upper : range.lower) = Bound{constant.value, isInclusive};
    return range;
  }

  Restriction visitText(Form form, const Expr& call, bool wanted, Place place) {
    const Expr& text = call.child(1);
    if (!wanted || !isConstant(text) || !text.value.is(Kind::String)) return {};
    return test(form, subjectOf(keyOrItself(call.child(0), true), place.locals), text.value);
  }

  Restriction visitIn(const Expr& call, Place place) {
    const Expr& item = call.child(0);
    const Expr& container = call.child(1);
    if (isConstant(item)) {
      return test(Form::OneOf, within(subjectOf(container, place.locals), SomeItem{++visits_}),
                  item.value);
    }
    if (!isConstant(container)) return {};
    std::vector<Value> values;
    if (container.value.is(Kind::List)) {
      const std::span<const Value> items = listItems(context_, container.value);
      charge(items);
      values.assign(items.begin(), items.end());
    } else if (container.value.is(Kind::Map)) {
      for (const Entry& entry : mapTable(context_, container.value).entries()) {
        charge({&entry.key, 1});
        values.push_back(entry.key);
      }
    } else if (!container.value.isScalar() || container.value.isStored()) {
      return {};
    }
    if (values.empty()) return {Form::Any};
    const bool hasOnlyStrings = std::all_of(values.begin(), values.end(),
                                            [](Value value) { return value.is(Kind::String); });
    std::optional<Subject> subject = subjectOf(keyOrItself(item, hasOnlyStrings), place.locals);
    if (!subject) return {};
    return {.form = Form::OneOf, .subject = std::move(*subject), .values = std::move(values)};
  }

  Restriction test(Form form, std::optional<Subject> subject, Value value) {
    if (!subject) return {};
    charge({&value, 1});
    return {.form = form, .subject = std::move(*subject), .values = {value}};
  }

  // A list or a string that has a name may be tested any number of times, and whoever uses the
  // restriction will copy each.
  void charge(std::span<const Value> values) {
    context_.spend(values.size());
    uint64_t bytes = sizeof(Restriction) + values.size_bytes();
    for (const Value value : values) {
      if (value.is(Kind::String) || value.is(Kind::Bytes)) bytes += value.asText().size();
    }
    context_.arena().charge(bytes);
  }

  static std::optional<Subject> within(std::optional<Subject> subject, PathStep step) {
    if (!subject || subject->isParsedAsTimestamp || subject->path.size() == kMaxPathLength) {
      return std::nullopt;
    }
    subject->path.push_back(std::move(step));
    return subject;
  }

  std::optional<Subject> withinKey(std::optional<Subject> subject, std::string_view key) {
    context_.arena().charge(sizeof(PathStep) + key.size());
    return within(std::move(subject), std::string(key));
  }

  // `length` counts the steps and the locals that lead here, and keeps the recursion shallow.
  std::optional<Subject> subjectOf(const Expr& expr, const Local* locals,
                                   Optionals optionals = Optionals::Closed, size_t length = 0) {
    context_.spend(1);
    if (length > 2 * kMaxPathLength) return std::nullopt;
    const auto inner = [&] { return subjectOf(expr.child(0), locals, optionals, length + 1); };
    const bool opens = optionals == Optionals::Opened;
    if (expr.kind == ExprKind::Variable) return Subject{expr.slot, {}};
    if (expr.kind == ExprKind::Select && (opens || !expr.isOptionalSelect)) {
      return withinKey(inner(), expr.name);
    }
    if (expr.kind == ExprKind::Local) {
      const Local* local = find(expr.slot, locals);
      if (local == nullptr) return std::nullopt;
      std::optional<Subject> subject =
          subjectOf(*local->expr, local->outer, Optionals::Closed, length + 1);
      return local->item ? within(std::move(subject), *local->item) : subject;
    }
    if (intrinsicOf(expr) == Intrinsic::ToTimestamp) {
      std::optional<Subject> subject = inner();
      if (subject) subject->isParsedAsTimestamp = true;
      return subject;
    }
    const bool isIndex = intrinsicOf(expr) == Intrinsic::Index ||
                         (opens && intrinsicOf(expr) == Intrinsic::OptionalIndex);
    if (!isIndex || !isConstant(expr.child(1))) return std::nullopt;
    const Value key = expr.child(1).value;
    if (key.is(Kind::String)) return withinKey(inner(), key.asText());
    const std::optional<uint64_t> index = exactUint(key);
    return index ? within(inner(), *index) : std::nullopt;
  }

  Context& context_;
  const CheckedTree& tree_;
  Folder::CallTest mayEvaluate_;
  std::optional<Folder> folder_;
  uint32_t visits_ = 0;
};

}  // namespace

Restriction restrictionOf(Context& context, const CheckedTree& tree, Folder::CallTest mayEvaluate) {
  return Analyzer(context, tree, mayEvaluate).visit(*tree.root, true, {});
}

}  // namespace cel
