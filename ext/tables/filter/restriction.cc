// Each function takes `wanted`, the bool that an expression must give. An error is neither, so
// `!(a < 5)` does imply `a >= 5`, and De Morgan's laws hold.
#include "ext/tables/filter/restriction.h"

#include "engine/value/numbers.h"

namespace cel::sql {
namespace {

using Form = Restriction::Form;

// Deeper parts are left to the evaluator. SQLite's parser could not nest much further anyway.
constexpr int kMaxDepth = 12;
constexpr size_t kPartsSearchedToMerge = 16;

// Merging gives the planner `x IN (...)`, or one range with two ends, in place of separate terms.
bool merge(Form form, Restriction& into, const Restriction& part) {
  if (into.form != part.form || !(into.subject == part.subject)) return false;
  if (form == Form::Any && part.form == Form::OneOf) {
    into.values.insert(into.values.end(), part.values.begin(), part.values.end());
    return true;
  }
  if (form != Form::All || part.form != Form::Range || (into.lower && part.lower) ||
      (into.upper && part.upper))
    return false;
  if (part.lower) into.lower = part.lower;
  if (part.upper) into.upper = part.upper;
  return true;
}

void add(Restriction& group, Restriction part) {
  if (part.form == group.form) {
    for (Restriction& inner : part.parts) add(group, std::move(inner));
    return;
  }
  const size_t searched = std::min(group.parts.size(), kPartsSearchedToMerge);
  for (Restriction& earlier : std::span(group.parts).last(searched)) {
    if (merge(group.form, earlier, part)) return;
  }
  group.parts.push_back(std::move(part));
}

class Analyzer {
 public:
  explicit Analyzer(const Expression& filter) : filter_(filter) {}

  Restriction visit(const Expr& expr, bool wanted, int depth) const {
    if (depth > kMaxDepth) return {};
    if (expr.kind == ExprKind::And || expr.kind == ExprKind::Or) {
      Restriction group{(expr.kind == ExprKind::And) == wanted ? Form::All : Form::Any};
      for (const Expr* operand : expr.children) add(group, visit(*operand, wanted, depth + 1));
      return group;
    }
    if (expr.kind == ExprKind::Let) return visit(*expr.children.back(), wanted, depth + 1);
    if (expr.isCall("!", 1)) return visit(expr.child(0), !wanted, depth + 1);
    if (expr.kind == ExprKind::Call && expr.children.size() == 2 &&
        !expr.isCall(kIndexOperator, 2)) {
      return visitBinary(expr, wanted);
    }
    const std::optional<Subject> flag = subjectOf(expr);
    if (!flag) return {};
    return {.form = Form::OneOf, .subject = *flag, .values = {Value::boolean(wanted)}};
  }

 private:
  Restriction visitBinary(const Expr& call, bool wanted) const {
    const bool isFlipped = call.child(0).isFolded;
    const Expr& constant = call.child(isFlipped ? 0 : 1);
    const std::optional<Subject> subject = subjectOf(call.child(isFlipped ? 1 : 0));
    if (!subject || !constant.isFolded) return {};
    const Value value = constant.value;
    const std::string_view name = call.name;

    if (name == "==" || name == "!=") {
      return {.form = (name == "==") == wanted ? Form::OneOf : Form::Differs,
              .subject = *subject,
              .values = {value}};
    }
    if (name == "<" || name == "<=" || name == ">" || name == ">=") {
      Restriction range{.form = Form::Range, .subject = *subject};
      const bool isUpper = ((name[0] == '<') != isFlipped) == wanted;
      (isUpper ? range.upper : range.lower) = Bound{value, (name.size() == 2) == wanted};
      return range;
    }
    if (isFlipped || !wanted) return {};
    if ((name == "startsWith" || name == "starts_with") && value.is(Kind::String)) {
      return {.form = Form::Prefix, .subject = *subject, .values = {value}};
    }
    if (name != "in" || !value.is(Kind::List) || value.isView()) return {};
    return {.form = Form::OneOf,
            .subject = *subject,
            .values = {value.asItems().begin(), value.asItems().end()}};
  }

  std::optional<Subject> subjectOf(const Expr& expr) const {
    if (expr.kind == ExprKind::Variable) {
      for (const Expression::Binding& binding : filter_.bindings()) {
        if (binding.slot == expr.slot) return Subject{&binding, {}};
      }
    }
    const bool isField = expr.kind == ExprKind::Select && !expr.isOptionalSelect;
    const bool isIndex = expr.isCall(kIndexOperator, 2) && expr.child(1).isFolded;
    if (!isField && !isIndex && !expr.isCall("timestamp", 1)) return std::nullopt;
    std::optional<Subject> subject = subjectOf(expr.child(0));
    if (!subject || subject->isParsedAsTimestamp) return std::nullopt;
    if (isField) {
      subject->path.emplace_back(std::string(expr.name));
    } else if (!isIndex) {
      subject->isParsedAsTimestamp = true;
    } else if (expr.child(1).value.is(Kind::String)) {
      subject->path.emplace_back(std::string(expr.child(1).value.asText()));
    } else if (const std::optional<uint64_t> index = exactUint(expr.child(1).value)) {
      subject->path.emplace_back(*index);
    } else {
      return std::nullopt;
    }
    return subject;
  }

  const Expression& filter_;
};

}  // namespace

Restriction restrictionOf(const Expression& filter) {
  return Analyzer(filter).visit(filter.program().tree(), true, 0);
}

}  // namespace cel::sql
