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
  if (WantsEqual && areBoth(Kind::String, a, b) && b.asText().size() <= 16) {
    // With no branch on the sizes, text that cannot be predicted costs one wrong guess and not two.
    const std::string_view wanted = b.asText();
    const size_t isSameSize = a.asText().size() == wanted.size() ? 1 : 0;
    const std::array<const char*, 2> texts{wanted.data(), a.asText().data()};
    const size_t isSameText = sameBytes(texts[isSameSize], wanted.data(), wanted.size()) ? 1 : 0;
    return Value::boolean((isSameSize & isSameText) != 0);
  }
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

// For operands that are in slots from the start, or constant. On doubles and short strings it calls
// nothing, and so has no registers to save. The rest goes to the general node.
template <FastPath Apply, Kind RightKind>
class AtHandNode final : public Node {
 public:
  AtHandNode(Operands operands, Operand general)
      : left_(operands[0].slot()), right_(operands[1]), general_(general.node()) {}

  Value evaluate(Context& context) const override {
    const Value left = context.slot(left_);
    const Value right = RightKind == Kind::Absent ? context.slot(right_.slot())
                                                  : right_.constant().knownToBe(RightKind);
    const bool isQuick = RightKind == Kind::String
                             ? left.is(Kind::String) && right.asText().size() <= 16
                             : areDoubleAndNumber(left, right);
    return isQuick ? Apply(context, left, right) : general_.evaluate(context);
  }

 private:
  size_t left_;
  Operand right_;
  const Node& general_;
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

// `Apply` must take every double and number.
template <FastPath Apply>
Operand makeNumeric(Context& context, const Expr& expr, Operands operands, bool areAtHand) {
  const Operand general = makeBinary<Apply>(context, expr, operands);
  if (!areAtHand || !operands[0].hasSlot()) return general;
  Arena& arena = context.arena();
  if (operands[1].hasSlot())
    return makeNode<AtHandNode<Apply, Kind::Absent>>(arena, operands, general);
  return operands[1].isConstant() && operands[1].constant().is(Kind::Double)
             ? makeNode<AtHandNode<Apply, Kind::Double>>(arena, operands, general)
             : general;
}

template <FastPath Apply>
Operand makeEquality(Context& context, const Expr& expr, Operands operands, bool areAtHand) {
  const Operand general = makeBinary<Apply>(context, expr, operands);
  return areAtHand && operands[0].hasSlot() && operands[1].isConstant() &&
                 operands[1].constant().is(Kind::String)
             ? makeNode<AtHandNode<Apply, Kind::String>>(context.arena(), operands, general)
             : general;
}

}  // namespace

Operand makeOperator(Context& context, const Expr& call, Operands operands, bool areAtHand) {
  switch (call.overloads[0]->function->intrinsic) {
    case Intrinsic::Not: return makeUnary<negate>(context, call, operands);
    case Intrinsic::ToDouble: return makeUnary<toDouble>(context, call, operands);
    case Intrinsic::Add: return makeNumeric<calculate<Add>>(context, call, operands, areAtHand);
    case Intrinsic::Subtract:
      return makeNumeric<calculate<Subtract>>(context, call, operands, areAtHand);
    case Intrinsic::Multiply:
      return makeNumeric<calculate<Multiply>>(context, call, operands, areAtHand);
    case Intrinsic::Divide:
      return makeNumeric<calculate<Divide>>(context, call, operands, areAtHand);
    case Intrinsic::Modulo: return makeBinary<calculate<Modulo>>(context, call, operands);
    case Intrinsic::Equal:
      return makeEquality<testEquality<true>>(context, call, operands, areAtHand);
    case Intrinsic::NotEqual:
      return makeEquality<testEquality<false>>(context, call, operands, areAtHand);
    case Intrinsic::Less:
      return makeNumeric<order<std::less<>>>(context, call, operands, areAtHand);
    case Intrinsic::LessOrEqual:
      return makeNumeric<order<std::less_equal<>>>(context, call, operands, areAtHand);
    case Intrinsic::Greater:
      return makeNumeric<order<std::greater<>>>(context, call, operands, areAtHand);
    case Intrinsic::GreaterOrEqual:
      return makeNumeric<order<std::greater_equal<>>>(context, call, operands, areAtHand);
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
