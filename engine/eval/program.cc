#include "engine/eval/program.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/eval/folding.h"
#include "engine/syntax/diagnostics.h"
#include "engine/syntax/parser.h"
#include "engine/value/preview.h"

namespace cel {
namespace {

// Beyond this, copying saves little in proportion, and shared constants could multiply.
constexpr uint64_t kLargestCopied = 16384;

// The same type outside any arena, or null if there is none.
const Type* lastingType(const Type& type) {
  constexpr std::array kTypes{&kBoolType,   &kDynType,       &kIntType,     &kDoubleType,
                              &kStringType, &kTimestampType, &kDurationType};
  const auto* found = std::find_if(kTypes.begin(), kTypes.end(),
                                   [&](const Type* known) { return known->is(type.kind); });
  return found == kTypes.end() ? nullptr : *found;
}

bool hasText(Value value) { return value.isText() || value.is(Kind::Type); }

// What a copy takes, which is too much for anything but a scalar, a type or a list of those.
uint64_t bytesToCopy(Value value, bool isItem = false) {
  if (value.isSelfContained()) return 0;
  if (hasText(value)) return value.asText().size();
  if (isItem || !value.is(Kind::List) || value.isView()) return kLargestCopied;
  uint64_t bytes = alignof(Value) + value.asItems().size_bytes();
  for (const Value item : value.asItems()) bytes += bytesToCopy(item, true);
  return bytes;
}

Value copyOf(Arena& arena, Value value) {
  if (value.is(Kind::List)) {
    const std::span<Value> items = arena.copy(value.asItems());
    for (Value& item : items) item = copyOf(arena, item);
    return Value::list(items);
  }
  if (!hasText(value)) return value;
  const std::string_view text = arena.copy(value.asText());
  if (value.is(Kind::Type)) return Value::type(text);
  return value.is(Kind::String) ? Value::string(text) : Value::bytes(text);
}

template <typename Visit>
void forEachConstant(Expr& expr, Visit visit) {
  if (expr.kind == ExprKind::Literal || expr.kind == ExprKind::Constant) visit(expr.value);
  for (Expr* child : expr.children) forEachConstant(*child, visit);
}

}  // namespace

Program::Program(std::string_view source, const Environment& environment, const Limits& limits,
                 PlanMode mode, bool keepsTree) {
  checkSourceLength(source, limits);
  Context context(limitsForCompiling(limits), environment.interruptCheck);
  Arena& arena = context.arena();
  source_ = arena.copy(source);
  tree_ = check(parse(source_, arena), context, environment);
  slotCount_ = static_cast<uint32_t>(tree_.variables.size()) + tree_.localSlotCount;
  type_ = tree_.root->type;
  rootOffset_ = tree_.root->offset;
  isMapLiteral_ = tree_.root->kind == ExprKind::Map;

  if (mode == PlanMode::Optimized) tree_ = foldConstants(context, tree_);
  if (mode != PlanMode::Unplanned) {
    const Scope scope = makeScope(arena, tree_);
    const uint64_t before = arena.used();
    plan_ = cel::plan(context, *tree_.root, scope, {.mode = mode, .schema = &environment.schema});
    if (mode == PlanMode::Optimized && !keepsTree) {
      moveOut(context, scope, environment.schema, arena.used() - before - preparedBytes());
    }
  }
  storage_ = std::move(arena);
}

// The tree and what compiling left behind are several times the size of the nodes, and a cache may
// hold thousands of programs. So the nodes are made again in an arena of just the size that they
// were seen to need, which takes the place of the context's.
void Program::moveOut(Context& context, Scope scope, const Schema& schema, uint64_t nodeBytes) {
  // The nodes may start at another alignment than they did.
  uint64_t bytes = nodeBytes + 2 * alignof(Value) + source_.size() + tree_.variables.size_bytes();
  for (const Variable& variable : tree_.variables) bytes += variable.name.size();
  if (bytes >= kLargestCopied || lastingType(*type_) == nullptr) return;
  forEachConstant(*tree_.root, [&](Value value) {
    if (bytes < kLargestCopied) bytes += bytesToCopy(value);
  });
  if (bytes >= kLargestCopied) return;

  Arena& arena = context.arena();
  const Arena scratch = std::exchange(arena, Arena(Arena::kNoLimit, bytes));
  const std::span<Variable> variables = arena.copy(tree_.variables);
  for (Variable& variable : variables) variable.name = arena.copy(variable.name);
  source_ = arena.copy(source_);
  forEachConstant(*tree_.root, [&](Value& value) { value = copyOf(arena, value); });
  Plan moved = cel::plan(context, *tree_.root, scope,
                         {.schema = &schema, .preparing = Preparing::Borrow, .lender = &plan_});
  moved.prepared = std::move(plan_.prepared);
  plan_ = std::move(moved);
  type_ = lastingType(*type_);
  tree_ = {nullptr, variables, tree_.localSlotCount};
}

size_t Program::preparedBytes() const {
  size_t total = 0;
  for (const Plan::PreparedCall& call : plan_.prepared) total += call.argument->bytes();
  return total;
}

size_t Program::bytes() const { return storage_.reservedBytes() + preparedBytes(); }

std::string Program::describeError(Context& context, Value error) const {
  const std::string message = describe(context, error.asError());
  const uint32_t offset = error.asError().offset;
  return offset == Error::kNoOffset ? message : showAt(source_, offset, message);
}

std::string Program::explain(Context& context, Value result) const {
  const std::string outcome = result.isError()
                                  ? concat("error: ", describe(context, result.asError()))
                                  : preview(context, result);
  return outcome + showTraces(context, source_, plan_.traces);
}

}  // namespace cel
