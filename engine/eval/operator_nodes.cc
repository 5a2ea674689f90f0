// Fast paths for the commonest operators on the commonest operands. Whatever a node does not handle
// itself goes to the operator's declared overloads.
#include <array>
#include <functional>

#include "engine/eval/nodes.h"
#include "engine/stored/equality.h"
#include "engine/value/arithmetic.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

bool areBoth(Kind kind, Value a, Value b) { return a.is(kind) && b.is(kind); }

bool areDoubleAndNumber(Value a, Value b) {
  return (a.is(Kind::Double) && b.isNumber()) || (b.is(Kind::Double) && a.isNumber());
}

// Each gives the result, or absent to leave the operands to the overloads.

template <typename Operation>
[[gnu::always_inline]] inline Value calculate(Context& context, Value a, Value b) {
  if constexpr (requires { Operation::doubles; }) {
    if (areBoth(Kind::Double, a, b))
      return Value::real(Operation::doubles(a.asDouble(), b.asDouble()));
    if (areDoubleAndNumber(a, b))
      return Value::real(Operation::doubles(a.toDouble(), b.toDouble()));
  }
  if (areBoth(Kind::Int, a, b)) return Operation::integers(context, a.asInt(), b.asInt());
  return Value::absent();
}

template <typename Holds>
[[gnu::always_inline]] inline Value order(Context& context, Value a, Value b) {
  if (areBoth(Kind::Double, a, b)) return Value::boolean(Holds{}(a.asDouble(), b.asDouble()));
  if (areBoth(Kind::Int, a, b)) return Value::boolean(Holds{}(a.asInt(), b.asInt()));
  if (areDoubleAndNumber(a, b)) return Value::boolean(Holds{}(a.toDouble(), b.toDouble()));
  if (areBoth(Kind::Timestamp, a, b))
    return Value::boolean(Holds{}(a.asTimestamp(), b.asTimestamp()));
  if (areBoth(Kind::String, a, b)) {
    context.spend(std::min(a.asText().size(), b.asText().size()) / kBytesScannedPerStep);
    return Value::boolean(Holds{}(a.asText(), b.asText()));
  }
  return Value::absent();
}

template <bool WantsEqual>
[[gnu::always_inline]] inline Value testEquality(Context& context, Value a, Value b) {
  if (a.isError() || b.isError()) return Value::absent();
  return Value::boolean(equalAsUsed(context, a, b) == WantsEqual);
}

using FastPath = Value (*)(Context&, Value, Value);

[[gnu::noinline]] Value slowPath(Context& context, const Call& call, Value left, Value right,
                                 Value result) {
  if (result.isError()) return locate(result, call.offset());
  std::array arguments{left, right};
  return dispatch(context, call, arguments);
}

template <FastPath Apply>
class BinaryNode final : public Node {
 public:
  BinaryNode(const Call& call, Operands operands)
      : left_(operands[0]), right_(operands[1]), call_(call) {}

  Value evaluate(Context& context) const override {
    const Value left = left_.evaluate(context);
    const Value right = right_.evaluate(context);
    const Value result = Apply(context, left, right);
    return result.isProper() ? result : slowPath(context, call_, left, right, result);
  }

 private:
  Operand left_;
  Operand right_;
  Call call_;
};

// Knowing the kind of a constant on the right, the compiler drops the tests for the other kinds.
template <FastPath Apply, Kind RightKind>
class WithConstantNode final : public Node {
 public:
  WithConstantNode(const Call& call, Operands operands)
      : left_(operands[0]), right_(operands[1].constant()), call_(call) {}

  Value evaluate(Context& context) const override {
    const Value left = left_.evaluate(context);
    const Value result = Apply(context, left, right_.knownToBe(RightKind));
    return result.isProper() ? result : slowPath(context, call_, left, right_, result);
  }

 private:
  Operand left_;
  Value right_;
  Call call_;
};

Value negate(Value value) {
  return value.is(Kind::Bool) ? Value::boolean(!value.asBool()) : Value::absent();
}

Value toDouble(Value value) {
  return value.isNumber() ? Value::real(value.toDouble()) : Value::absent();
}

template <Value (*Apply)(Value)>
class UnaryNode final : public Node {
 public:
  UnaryNode(const Call& call, Operands operands) : operand_(operands[0]), call_(call) {}

  // With no call in it, the usual way saves no registers.
  Value evaluate(Context& context) const override {
    const Value result = Apply(operand_.ifAtHand(context));
    return result.is(Kind::Absent) ? evaluateInFull(context) : result;
  }

 private:
  [[gnu::noinline]] Value evaluateInFull(Context& context) const {
    Value operand = operand_.evaluate(context);
    const Value result = Apply(operand);
    return result.is(Kind::Absent) ? dispatch(context, call_, {&operand, 1}) : result;
  }

  Operand operand_;
  Call call_;
};

class InSetNode final : public Node {
 public:
  InSetNode(Operand item, ScalarSet set) : item_(item), set_(set) {}

  Value evaluate(Context& context) const override {
    const Value item = item_.evaluate(context);
    return item.isError() ? item : Value::boolean(set_.contains(context, item));
  }

 private:
  Operand item_;
  ScalarSet set_;
};

bool canBeSet(const Operand& operand) {
  return operand.isConstant() && operand.constant().is(Kind::List) &&
         !operand.constant().isView() && ScalarSet::canHold(operand.constant().asItems());
}

template <Value (*Apply)(Value)>
Operand makeUnary(Context& context, const Expr& expr, Operands operands) {
  return makeNode<UnaryNode<Apply>>(context.arena(), Call(context.arena(), expr), operands);
}

template <FastPath Apply>
Operand makeBinary(Context& context, const Expr& expr, Operands operands) {
  Arena& arena = context.arena();
  const Call call(arena, expr);
  switch (operands[1].isConstant() ? operands[1].constant().kind() : Kind::Absent) {
    case Kind::Int: return makeNode<WithConstantNode<Apply, Kind::Int>>(arena, call, operands);
    case Kind::Double:
      return makeNode<WithConstantNode<Apply, Kind::Double>>(arena, call, operands);
    case Kind::String:
      return makeNode<WithConstantNode<Apply, Kind::String>>(arena, call, operands);
    default: return makeNode<BinaryNode<Apply>>(arena, call, operands);
  }
}

}  // namespace

Operand makeOperator(Context& context, const Expr& call, Operands operands) {
  switch (call.overloads[0]->function->intrinsic) {
    case Intrinsic::Not: return makeUnary<negate>(context, call, operands);
    case Intrinsic::ToDouble: return makeUnary<toDouble>(context, call, operands);
    case Intrinsic::Add: return makeBinary<calculate<Add>>(context, call, operands);
    case Intrinsic::Subtract: return makeBinary<calculate<Subtract>>(context, call, operands);
    case Intrinsic::Multiply: return makeBinary<calculate<Multiply>>(context, call, operands);
    case Intrinsic::Divide: return makeBinary<calculate<Divide>>(context, call, operands);
    case Intrinsic::Modulo: return makeBinary<calculate<Modulo>>(context, call, operands);
    case Intrinsic::Equal: return makeBinary<testEquality<true>>(context, call, operands);
    case Intrinsic::NotEqual: return makeBinary<testEquality<false>>(context, call, operands);
    case Intrinsic::Less: return makeBinary<order<std::less<>>>(context, call, operands);
    case Intrinsic::LessOrEqual:
      return makeBinary<order<std::less_equal<>>>(context, call, operands);
    case Intrinsic::Greater: return makeBinary<order<std::greater<>>>(context, call, operands);
    case Intrinsic::GreaterOrEqual:
      return makeBinary<order<std::greater_equal<>>>(context, call, operands);
    case Intrinsic::In:
      if (call.child(1).isWorthASet && canBeSet(operands[1])) {
        return makeNode<InSetNode>(context.arena(), operands[0],
                                   ScalarSet(context, operands[1].constant().asItems()));
      }
      [[fallthrough]];
    default: return makeCall(context.arena(), call, operands, nullptr);
  }
}

}  // namespace cel
