// `&&`, `||`, `?:` and bindings.
#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"
#include "engine/stored/readings.h"

namespace cel {
namespace {

std::string describeNotBoolValue(Context& /*context*/, std::span<const Value> details) {
  return describeNotBool(details[0].asText(), shortTypeName(details[1]));
}

// Where each of every `stride` parts begins in the source.
const uint32_t* copyOffsets(Arena& arena, std::span<Expr* const> parts, size_t stride) {
  auto* offsets = arena.allocate<uint32_t>((parts.size() + stride - 1) / stride);
  for (size_t i = 0; i < parts.size(); i += stride) offsets[i / stride] = parts[i]->begin;
  return offsets;
}

// An operand that decides the result does so wherever it stands, and absorbs any error.
template <bool Decisive>
class LogicalNode final : public Node {
 public:
  LogicalNode(Operands operands, const uint32_t* offsets)
      : first_(operands.data()), last_(&operands.back()), offsets_(offsets) {}

  Value evaluate(Context& context) const override {
    for (const Operand* operand = first_;; ++operand) {
      const Value value = operand->evaluate(context);
      if (!value.is(Kind::Bool)) return evaluateRest(context, *operand, value);
      if (value.asBool() == Decisive || operand == last_) return value;
    }
  }

 private:
  [[gnu::noinline]] Value evaluateRest(Context& context, const Operand& odd, Value value) const {
    Value culprit = Value::absent();
    size_t culpritIndex = 0;
    for (auto i = static_cast<size_t>(&odd - first_);;) {
      value = asCondition(context, value);
      if (value.is(Kind::Bool)) {
        if (value.asBool() == Decisive) return value;
      } else if (culprit.is(Kind::Absent)) {
        culprit = value;
        culpritIndex = i;
      }
      if (first_ + i == last_) break;
      value = first_[++i].evaluate(context);
    }
    if (culprit.is(Kind::Absent)) return Value::boolean(!Decisive);
    return toCondition(context, Decisive ? "'||'" : "'&&'", culprit, offsets_[culpritIndex]);
  }

  const Operand* first_;
  const Operand* last_;
  const uint32_t* offsets_;
};

class ConditionalNode final : public Node {
 public:
  ConditionalNode(Operands operands, const uint32_t* offsets)
      : operands_(operands), offsets_(offsets) {}

  Value evaluate(Context& context) const override {
    for (size_t i = 0; i + 1 < operands_.size(); i += 2) {
      Value condition = operands_[i].evaluate(context);
      if (!condition.is(Kind::Bool)) {
        condition = toCondition(context, "'?'", condition, offsets_[i / 2]);
        if (condition.isError()) return condition;
      }
      if (condition.asBool()) return operands_[i + 1].evaluate(context);
    }
    return operands_.back().evaluate(context);
  }

 private:
  Operands operands_;
  const uint32_t* offsets_;  // Of the conditions.
};

// A binding that fails holds its error, which matters only if the name is used.
class LetNode final : public Node {
 public:
  LetNode(std::span<const Assignment> assignments, Operand result)
      : assignments_(assignments), result_(result) {}

  Value evaluate(Context& context) const override {
    for (const Assignment& assignment : assignments_) {
      context.slot(assignment.slot) = assignment.value.evaluate(context);
    }
    return result_.evaluate(context);
  }

 private:
  std::span<const Assignment> assignments_;
  Operand result_;
};

}  // namespace

Value toCondition(Context& context, std::string_view subject, Value value, uint32_t offset) {
  value = asCondition(context, value);
  if (value.isError() || value.is(Kind::Bool)) return value;
  return locate(context.fail(describeNotBoolValue, Value::string(subject), value), offset);
}

Operand makeLogical(Arena& arena, const Expr& expr, Operands operands) {
  const uint32_t* offsets = copyOffsets(arena, expr.children, 1);
  if (expr.kind == ExprKind::Or) return makeNode<LogicalNode<true>>(arena, operands, offsets);
  return makeNode<LogicalNode<false>>(arena, operands, offsets);
}

Operand makeConditional(Arena& arena, std::span<Expr* const> parts, Operands operands) {
  return makeNode<ConditionalNode>(arena, operands, copyOffsets(arena, parts, 2));
}

Operand makeLet(Arena& arena, std::span<const Assignment> assignments, Operand result) {
  return assignments.empty() ? result : makeNode<LetNode>(arena, assignments, result);
}

}  // namespace cel
