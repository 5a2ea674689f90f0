// `&&`, `||`, `?:` and bindings.
#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"

namespace cel {
namespace {

std::string describeNotBoolValue(Context& /*context*/, std::span<const Value> details) {
  return describeNotBool(details[0].asText(), shortTypeName(details[1]));
}

// An operand that decides the result does so wherever it stands, and absorbs any error.
template <bool Decisive>
class LogicalNode final : public Node {
 public:
  LogicalNode(const Expr& expr, Operands operands) : expr_(expr), operands_(operands) {}

  Value evaluate(Context& context) const override {
    for (const Operand& operand : operands_) {
      const Value value = operand.evaluate(context);
      if (!value.is(Kind::Bool)) return evaluateRest(context, operand, value);
      if (value.asBool() == Decisive) return value;
    }
    return Value::boolean(!Decisive);
  }

 private:
  [[gnu::noinline]] Value evaluateRest(Context& context, const Operand& culprit,
                                       Value notBool) const {
    const auto index = static_cast<size_t>(&culprit - operands_.data());
    for (const Operand& operand : operands_.subspan(index + 1)) {
      const Value value = operand.evaluate(context);
      if (value.is(Kind::Bool) && value.asBool() == Decisive) return value;
    }
    return notBoolError(context, Decisive ? "'||'" : "'&&'", notBool, expr_.child(index).begin);
  }

  const Expr& expr_;
  Operands operands_;
};

class ConditionalNode final : public Node {
 public:
  ConditionalNode(std::span<Expr* const> parts, Operands operands)
      : parts_(parts), operands_(operands) {}

  Value evaluate(Context& context) const override {
    for (size_t i = 0; i + 1 < operands_.size(); i += 2) {
      const Value condition = operands_[i].evaluate(context);
      if (!condition.is(Kind::Bool))
        return notBoolError(context, "'?'", condition, parts_[i]->begin);
      if (condition.asBool()) return operands_[i + 1].evaluate(context);
    }
    return operands_.back().evaluate(context);
  }

 private:
  std::span<Expr* const> parts_;
  Operands operands_;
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

Value notBoolError(Context& context, std::string_view subject, Value value, uint32_t offset) {
  if (value.isError()) return value;
  return locate(context.fail(describeNotBoolValue, Value::string(subject), value), offset);
}

Operand makeLogical(Arena& arena, const Expr& expr, Operands operands) {
  if (expr.kind == ExprKind::Or) return makeNode<LogicalNode<true>>(arena, expr, operands);
  return makeNode<LogicalNode<false>>(arena, expr, operands);
}

Operand makeConditional(Arena& arena, std::span<Expr* const> parts, Operands operands) {
  return makeNode<ConditionalNode>(arena, parts, operands);
}

Operand makeLet(Arena& arena, std::span<const Assignment> assignments, Operand result) {
  return assignments.empty() ? result : makeNode<LetNode>(arena, assignments, result);
}

}  // namespace cel
