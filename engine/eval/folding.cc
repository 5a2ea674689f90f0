#include "engine/eval/folding.h"

#include <algorithm>
#include <utility>

#include "engine/base/failure.h"
#include "engine/check/calls.h"
#include "engine/eval/only_reading.h"
#include "engine/stored/readings.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

// While compiling, a part is tried within a small allowance, which grows with the operands written
// in the source. Costlier work is left to run time, where the host's limits apply.
constexpr Folder::Budget kSmall{.steps = 256, .bytes = 1024};
constexpr Folder::Budget kPerOperand{.steps = 32, .bytes = 128};

constexpr uint64_t kSetBytesPerItem = 64;

bool isLiteral(const Expr* expr) { return expr->kind == ExprKind::Literal; }

bool isBool(const Expr& expr, bool wanted) {
  return isLiteral(&expr) && expr.value.is(Kind::Bool) && expr.value.asBool() == wanted;
}

bool isCondition(const Expr& loop, size_t child) {
  if (child + 1 < loop.children.size()) {
    return loop.loop != LoopKind::Reduce && loop.loop != LoopKind::MapOrFilteredList;
  }
  return givesBoolOrFails(loop) || loop.loop == LoopKind::Filter;
}

Value converted(Context& context, Value value, int depth) {
  if (!value.isView()) return value;
  checkValueDepth(depth);
  if (value.is(Kind::List)) {
    const std::span<const Value> items = listItems(context, value);
    ListBuilder list(context.arena(), items.size());
    for (const Value item : items) list.push(converted(context, item, depth + 1));
    return list.toList();
  }
  const std::span<const Entry> entries = mapTable(context, value).entries();
  Table& table = Table::create(context, entries.size());
  for (const Entry& entry : entries) {
    table.insert(context, entry.key, converted(context, entry.value, depth + 1));
  }
  return Value::map(&table);
}

Expr& asTransformMap(Arena& arena, const Expr& loop) {
  Expr& settled = *arena.make<Expr>(loop);
  settled.loop = LoopKind::TransformMap;
  settled.children = arena.copy<Expr*>({{loop.children.front(), loop.children.back()}});
  return settled;
}

}  // namespace

// A node whose children are being replaced. It is copied when the first of them differs.
class Folder::Draft {
 public:
  Draft(Arena& arena, Expr& original) : arena_(arena), original_(original), node_(&original) {}

  void set(size_t index, Part part) {
    reach_ = std::min(reach_, part.reach);
    if (part.expr == node_->children[index]) return;
    if (node_ == &original_) {
      node_ = arena_.make<Expr>(original_);
      node_->children = arena_.copy(std::span<Expr* const>(original_.children));
    }
    node_->children[index] = part.expr;
  }

  const Expr& child(size_t index) const { return node_->child(index); }
  Part part(size_t index) const {
    return {node_->children[index], kClosed};
  }  // For set(), which keeps the reach that the part had.
  Part finish() const { return {node_, reach_}; }
  // For a node that binds the locals from `slot` up.
  Part finishBinding(uint32_t slot) const { return {node_, reach_ > slot ? kClosed : reach_}; }

 private:
  Arena& arena_;
  Expr& original_;
  Expr* node_;
  Reach reach_ = kClosed;
};

Folder::Folder(Context& context, const CheckedTree& tree, Aim aim, std::span<const Knowledge> known,
               Budget budget)
    : context_(context),
      arena_(context.arena()),
      tree_(tree),
      aim_(aim),
      known_(known),
      budget_(budget),
      scope_(makeScope(arena_, tree)),
      locals_(arena_.allocate<const Expr*>(tree.localSlotCount), tree.localSlotCount),
      prunes_(aim == Aim::Running || aim == Aim::Printing) {
  std::fill(locals_.begin(), locals_.end(), nullptr);
  if (aim != Aim::Compiling) context.reserveSlots(tree.variables.size() + tree.localSlotCount);
}

CheckedTree Folder::fold() {
  Expr& root = *visit(*tree_.root).expr;
  if (hasViews_ && aim_ != Aim::Printing) convertViews(root);
  return {&root, tree_.variables, tree_.localSlotCount};
}

const Expr& Folder::foldTurn(const Expr& loop, std::span<const Value> values) {
  for (size_t i = 0; i < values.size(); ++i) locals_[loop.slot + i] = literal(loop, values[i]).expr;
  const Expr& body = *visit(*loop.children.back()).expr;
  std::fill_n(&locals_[loop.slot], values.size(), nullptr);
  return body;
}

Folder::Part Folder::visit(Expr& expr) {
  context_.spend(1);
  switch (expr.kind) {
    case ExprKind::Literal: return {&expr, kClosed};
    case ExprKind::Name:
    case ExprKind::Variable: return visitVariable(expr);
    case ExprKind::Local:
    case ExprKind::Running: return visitLocal(expr);
    case ExprKind::Constant: return visitConstant(expr);
    case ExprKind::Has: return visitHas(expr);
    case ExprKind::And:
    case ExprKind::Or: return prunes_ ? visitLogical(expr) : visitOperation(expr);
    case ExprKind::Conditional: return prunes_ ? visitConditional(expr) : visitOperation(expr);
    case ExprKind::Chain: return visitChain(expr);
    case ExprKind::Let: return visitLet(expr);
    case ExprKind::Loop: return visitLoop(expr);
    default: return visitOperation(expr);
  }
}

// Where a bool is required anyway, `false || x` may be `x` after all.
Folder::Part Folder::visitCondition(Expr& expr) {
  const Part part = readLiteral(visit(expr), asCondition);
  const Expr& logical = *part.expr;
  const bool isAnd = logical.kind == ExprKind::And;
  if (!prunes_ || (!isAnd && logical.kind != ExprKind::Or) || logical.children.size() != 2) {
    return part;
  }
  for (const size_t side : {0, 1}) {
    if (isBool(logical.child(side), isAnd)) return {logical.children[1 - side], part.reach};
  }
  return part;
}

Knowledge Folder::knowledgeOf(const Expr& variable) const {
  return known_.empty() ? Knowledge() : known_[variable.slot];
}

Folder::Part Folder::visitVariable(Expr& variable) {
  const Knowledge known = knowledgeOf(variable);
  if (known.state == Knowledge::State::Given) return literal(variable, known.value);
  if (known.state == Knowledge::State::Unknown) return {&variable, kRow};
  Expr* missing = arena_.make<Expr>(variable);
  missing->alwaysFails = true;
  return {missing, kRow};
}

Folder::Part Folder::visitLocal(Expr& local) {
  const Expr* bound = locals_[local.slot];
  if (bound == nullptr) return {&local, local.slot + 1};
  const Part part = literal(local, bound->value);
  if (bound->written != nullptr) part.expr->written = bound->written;
  return part;
}

Folder::Part Folder::visitConstant(Expr& constant) {
  if (constant.children.empty()) return literal(constant, constant.value);
  const Expr* root = &constant.child(0);
  while (root->kind == ExprKind::Select) root = &root->child(0);
  const Knowledge::State state = knowledgeOf(*root).state;
  if (state == Knowledge::State::Given) return standIn(constant, visit(constant.child(0)));
  // Nobody wants `type(1) == int` printed as `int == int`, in case a variable is called `int`.
  const bool isPlainlyConstant = aim_ == Aim::Printing && tree_.variables[root->slot].uses == 0;
  if (state == Knowledge::State::Unknown && !isPlainlyConstant) return {&constant, kRow};
  return literal(constant, constant.value);
}

Folder::Part Folder::visitHas(Expr& has) {
  Expr* operand = &has.child(0);
  if (operand->kind == ExprKind::Constant && !operand->children.empty()) {
    operand = &operand->child(0);
  }
  if (operand->kind == ExprKind::Variable) {
    const Knowledge::State state = knowledgeOf(*operand).state;
    if (state == Knowledge::State::Unknown) return {&has, kRow};
    return literal(has, Value::boolean(state == Knowledge::State::Given));
  }
  if (operand->kind != ExprKind::Select && operand->kind != ExprKind::Call) {
    return literal(has, Value::boolean(true));  // A local or a constant.
  }
  Draft access(arena_, *operand);
  access.set(0, readLiteral(visit(operand->child(0)), asContainer));
  if (operand->kind == ExprKind::Call) access.set(1, visit(operand->child(1)));
  Draft test(arena_, has);
  test.set(0, access.finish());
  return settle(test.finish());
}

// A message belongs to one evaluation. The host's function may run anything, which compiling must
// not, and may be another on the next connection.
bool Folder::mayEvaluate(const Expr& expr) const {
  if (expr.kind != ExprKind::Call) return expr.kind != ExprKind::Message;
  if (mayCallHost(expr)) return aim_ != Aim::Compiling && callTest_ == nullptr;
  return callTest_ == nullptr || callTest_(expr);
}

Folder::Part Folder::visitOperation(Expr& expr) {
  // An unknown function's arguments have not been checked.
  if (expr.kind == ExprKind::Call && expr.overloads.empty()) return {&expr, kRow};
  const Intrinsic intrinsic = intrinsicOf(expr);
  Draft draft(arena_, expr);
  for (size_t i = 0; i < expr.children.size(); ++i) {
    draft.set(i,
              intrinsic == Intrinsic::Not ? visitCondition(expr.child(i)) : visit(expr.child(i)));
  }
  if (expr.kind == ExprKind::Call && draft.finish().reach != kClosed) readArguments(draft);
  if (expr.kind == ExprKind::Select || intrinsic == Intrinsic::Index ||
      intrinsic == Intrinsic::OptionalIndex) {
    draft.set(0, readLiteral(draft.part(0), asContainer));
  }
  if (!mayEvaluate(expr)) return {draft.finish().expr, kRow};
  if (intrinsic == Intrinsic::In && !isLiteral(&draft.child(0))) considerSet(draft, expr.child(1));
  return settle(draft.finish());
}

Folder::Part Folder::visitLogical(Expr& expr) {
  const bool decisive = expr.kind == ExprKind::Or;
  Buffer<Expr*> kept(arena_, expr.children.size());
  Reach reach = kClosed;
  Expr* neutral = nullptr;
  bool isNeutralFirst = false;
  for (Expr* operand : expr.children) {
    const Part part = visitCondition(*operand);
    if (isBool(*part.expr, decisive)) return literal(expr, part.expr->value);
    if (isBool(*part.expr, !decisive)) {
      neutral = part.expr;
      isNeutralFirst = kept.size() == 0;
    } else {
      kept.push(part.expr);
      reach = std::min(reach, part.reach);
    }
  }
  if (kept.size() == 0) return literal(expr, Value::boolean(!decisive));
  if (kept.size() == 1) {
    if (givesBoolOrFails(*kept.items()[0])) return standIn(expr, {kept.items()[0], reach});
    kept.push(neutral);
    if (isNeutralFirst) std::swap(kept.items()[0], kept.items()[1]);
  }
  return settle(rebuilt(expr, kept.items(), reach));
}

Folder::Part Folder::visitConditional(Expr& expr) {
  Buffer<Expr*> kept(arena_, expr.children.size());
  Reach reach = kClosed;
  const auto keep = [&](Part part) {
    kept.push(part.expr);
    reach = std::min(reach, part.reach);
  };
  size_t otherwise = expr.children.size() - 1;
  for (size_t i = 0; i < otherwise; i += 2) {
    const Part condition = visitCondition(expr.child(i));
    if (isBool(*condition.expr, true)) {
      otherwise = i + 1;
    } else if (!isBool(*condition.expr, false)) {
      keep(condition);
      keep(visit(expr.child(i + 1)));
    }
  }
  keep(visit(expr.child(otherwise)));
  if (kept.size() == 1) return standIn(expr, {kept.items()[0], reach});
  const Part part = rebuilt(expr, kept.items(), reach);
  part.expr->isStandIn = part.expr->isStandIn || kept.size() < expr.children.size();
  return settle(part);
}

// While the running value is a literal, each link takes the place of all that is before it.
Folder::Part Folder::visitChain(Expr& chain) {
  Part first = visit(chain.child(0));
  size_t next = 1;
  for (; next < chain.children.size() && isLiteral(first.expr); ++next) {
    locals_[chain.slot] = first.expr;
    first = visit(chain.child(next));
  }
  locals_[chain.slot] = nullptr;
  if (next == chain.children.size()) return standIn(chain, first);
  Expr& rest = next == 1 ? chain : *rebuilt(chain, chain.children.subspan(next - 1), kRow).expr;
  Draft draft(arena_, rest);
  draft.set(0, first);
  for (size_t i = 1; i < rest.children.size(); ++i) draft.set(i, visit(rest.child(i)));
  return settle(draft.finishBinding(chain.slot));
}

// A binding that is a literal stays in the tree, to keep the slots in order, but has no uses left.
Folder::Part Folder::visitLet(Expr& let) {
  Draft draft(arena_, let);
  bool hasOnlyLiterals = true;
  for (size_t i = 0; i < let.names.size(); ++i) {
    const Part value = visit(let.child(i));
    draft.set(i, value);
    locals_[let.slot + i] = isLiteral(value.expr) ? value.expr : nullptr;
    hasOnlyLiterals = hasOnlyLiterals && isLiteral(value.expr);
  }
  const Part result = visit(*let.children.back());
  std::fill_n(&locals_[let.slot], let.names.size(), nullptr);
  if (hasOnlyLiterals || (prunes_ && isLiteral(result.expr))) return standIn(let, result);
  draft.set(let.names.size(), result);
  return settle(draft.finishBinding(let.slot));
}

Folder::Part Folder::visitLoop(Expr& written) {
  const Part range = readLiteral(visit(written.child(0)), asContainer);
  const bool isUnsettled = written.loop == LoopKind::MapOrFilteredList;
  const bool isOnMap = isUnsettled && isLiteral(range.expr) && range.expr->value.is(Kind::Map);
  Expr& loop = isOnMap ? asTransformMap(arena_, written) : written;
  Draft draft(arena_, loop);
  draft.set(0, range);
  // `r.map(k, v, f)` would be read another way if `f` lost its mention of `v`.
  const bool mustKeepMention = aim_ == Aim::Printing && isUnsettled && !isLiteral(range.expr);
  const bool pruned = std::exchange(prunes_, prunes_ && !mustKeepMention);
  const Saved beforeBody = saved_;
  for (size_t i = 1; i < loop.children.size(); ++i) {
    const Part part = visit(loop.child(i));
    draft.set(i, isCondition(loop, i) ? readLiteral(part, asCondition) : part);
  }
  prunes_ = pruned;
  const Part part = draft.finishBinding(loop.slot);
  const Saved afterBody = saved_;
  const Part settled = settle(isUnsettled && isLiteral(range.expr) ? standIn(written, part) : part);
  // A row would have done the body's work in each turn, and a turn takes at least a step.
  const double turns = saved_.steps - afterBody.steps;
  saved_.steps += turns * (afterBody.steps - beforeBody.steps);
  saved_.bytes += turns * (afterBody.bytes - beforeBody.bytes);
  return settled;
}

Folder::Part Folder::literal(const Expr& written, Value value) {
  Expr* literal = arena_.make<Expr>();
  literal->isOptionalItem = written.isOptionalItem;
  literal->isStandIn = true;
  literal->alwaysFails = value.isError();
  literal->begin = written.begin;
  literal->end = written.end;
  literal->offset = written.offset;
  literal->type = written.type;
  literal->value = value;
  hasViews_ = hasViews_ || value.isView();
  literal->written = &written;
  return {literal, kClosed};
}

Folder::Part Folder::standIn(const Expr& original, Part part) {
  Expr* copy = arena_.make<Expr>(*part.expr);
  copy->isOptionalItem = original.isOptionalItem;
  copy->isStandIn = true;
  copy->begin = original.begin;
  copy->type = original.type;
  return {copy, part.reach};
}

Folder::Part Folder::rebuilt(const Expr& original, std::span<Expr*> children, Reach reach) {
  Expr* copy = arena_.make<Expr>(original);
  copy->children = children;
  return {copy, reach};
}

// Runs `work` within what the aim allows, and returns whether it finished.
template <typename Work>
bool Folder::attempt(size_t operandCount, Work work) {
  if (aim_ == Aim::Printing) return work(), true;
  if (aim_ == Aim::Compiling) {
    budget_ = {kSmall.steps + kPerOperand.steps * operandCount,
               kSmall.bytes + kPerOperand.bytes * operandCount};
  }
  if (budget_.steps == 0) return false;
  const Budget before{context_.stepsSpent(), arena_.used()};
  try {
    const Context::Allowance allowance(context_, budget_.steps, budget_.bytes);
    work();
  } catch (const Failure& failure) {
    if (failure.cause() == Failure::Cause::Interrupt) throw;
    budget_ = {};
    return false;
  }
  saved_.steps += static_cast<double>(context_.stepsSpent() - before.steps);
  budget_.steps -= std::min(budget_.steps, context_.stepsSpent() - before.steps);
  budget_.bytes -= std::min(budget_.bytes, arena_.used() - before.bytes);
  return true;
}

// Evaluates the part, if it looks at nothing outside itself.
Folder::Part Folder::settle(Part part) {
  if (part.reach != kClosed) return part;
  const Expr& expr = *part.expr;
  if (aim_ == Aim::Compiling &&
      (expr.kind == ExprKind::Loop ||
       !std::all_of(expr.children.begin(), expr.children.end(), isLiteral))) {
    return part;
  }
  const uint64_t bytesBefore = arena_.used();
  Value value;
  const bool isFinished = attempt(expr.children.size(), [&] {
    value = plan(context_, expr, scope_, {.mode = PlanMode::Plain, .preparing = Preparing::Borrow})
                .run(context_);
  });
  if (!isFinished) return part;
  saved_.bytes += static_cast<double>(arena_.used() - bytesBefore);
  if (!value.isError()) return literal(expr, value);
  Expr* failing = arena_.make<Expr>(expr);
  failing->alwaysFails = true;
  return {failing, kClosed};
}

// A list that is written in place pays for its set in source length. A named or given one may be
// searched in many places, so each set is paid for from the budget.
void Folder::considerSet(Draft& call, const Expr& writtenList) {
  const Expr& list = call.child(1);
  if (!isLiteral(&list) || !list.value.is(Kind::List) || list.isWorthASet) return;
  Value items = list.value;
  const auto pay = [&] {
    items = Value::list(listItems(context_, items));
    context_.spend(items.asItems().size());
    arena_.charge(items.asItems().size() * kSetBytesPerItem);
  };
  if (writtenList.kind != ExprKind::List &&
      (aim_ == Aim::Compiling || aim_ == Aim::Printing || !attempt(0, pay))) {
    return;
  }
  const Part set = withValue(call.part(1), items);
  set.expr->isWorthASet = true;
  call.set(1, set);
}

Folder::Part Folder::withValue(Part literal, Value value) {
  Expr* copy = arena_.make<Expr>(*literal.expr);
  copy->value = value;
  hasViews_ = hasViews_ || value.isView();
  return {copy, kClosed};
}

// Where a stored value's use is plain from the tree, it is read that way now. That spares each row
// the work, and printed text, which cannot mark a value as stored, keeps its meaning.
template <typename Read>
Folder::Part Folder::readLiteral(Part part, Read read) {
  const Expr& expr = *part.expr;
  const bool isChoice = expr.kind == ExprKind::Conditional;
  if (aim_ == Aim::Printing && (isChoice || intrinsicOf(expr) == Intrinsic::OptionalOr)) {
    // It passes on one of its parts, and with it the use.
    context_.spend(expr.children.size());
    Draft draft(arena_, *part.expr);
    for (size_t i = 1; i < expr.children.size(); ++i) {
      if (i % 2 == 1 || i + 1 == expr.children.size())
        draft.set(i, readLiteral(draft.part(i), read));
    }
    return {draft.finish().expr, part.reach};
  }
  if (!isLiteral(&expr) || !expr.value.isStored()) return part;
  Value reading;
  const bool isRead = attempt(0, [&] { reading = read(context_, part.expr->value); });
  if (!isRead || reading.kind() == part.expr->value.kind()) return part;
  return withValue(part, reading);
}

void Folder::readArguments(Draft& call) {
  for (size_t place = 0; place < call.finish().expr->children.size(); ++place) {
    if (!isLiteral(&call.child(place))) continue;
    call.set(place, readLiteral(call.part(place), [&](Context& context, Value stored) {
               return onlyReadingFor(context, *call.finish().expr, place, stored);
             }));
  }
}

// A view is converted anew for each row that walks or searches it, so what is left is converted
// here. Only a literal that this pass made can be a view, so the input is not changed.
void Folder::convertViews(Expr& expr) {
  for (Expr* child : expr.children) convertViews(*child);
  if (!isLiteral(&expr) || !expr.value.isView() || expr.value.isStored()) return;
  attempt(0, [&] { expr.value = converted(context_, expr.value, 0); });
}

}  // namespace cel
