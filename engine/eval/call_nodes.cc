// Function calls. The overload is chosen from the kinds of the values, row by row, because data
// from SQL and JSON rarely has a static type.
#include <array>

#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

template <size_t Count>
bool accepts(const Overload& overload, std::span<Value, Count> arguments) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    const size_t parameter = overload.parameterFor(i);
    const Kind kind = arguments[i].kind();
    if ((overload.kindMasks[parameter] >> static_cast<uint32_t>(kind) & 1U) == 0) return false;
    if (kind != Kind::Opaque) continue;
    const Type& wanted = *overload.parameters[parameter];
    if (wanted.is(TypeKind::Opaque) && wanted.name != typeName(arguments[i])) return false;
  }
  return true;
}

// Also converts the list views that will be walked, so that it is done once.
void chargeForArguments(Context& context, Cost cost, std::span<Value> arguments) {
  uint64_t steps = 0;
  for (Value& argument : arguments) {
    if (argument.is(Kind::String) || argument.is(Kind::Bytes)) {
      steps += argument.asText().size() * cost.stepsPerTextBlock / kBytesScannedPerStep;
    } else if (argument.is(Kind::List) && cost.stepsPerItem != 0) {
      argument = Value::list(listItems(context, argument));
      steps += argument.asItems().size() * cost.stepsPerItem;
    }
  }
  context.spend(steps);
}

Value prepareAndRun(Context& context, const Overload& overload, std::span<Value> arguments,
                    const Prepared* prepared) {
  const Function& function = *overload.function;
  if (function.prepared.preparer != nullptr && function.prepared.index < arguments.size()) {
    Value& argument = arguments[function.prepared.index];
    if (prepared == nullptr) {
      prepared =
          &context.preparedCache().get(context, function.prepared.preparer, argument.asText());
    }
    if (!prepared->problem().empty()) {
      return context.fail("{text}", context.makeString(prepared->problem()));
    }
    argument = Value::prepared(prepared);
  }
  chargeForArguments(context, function.cost, arguments);
  return overload.run(context, arguments);
}

template <size_t Count>
Value callOverload(Context& context, const Expr& call, std::span<Value, Count> arguments,
                   const Prepared* prepared) {
  for (const Overload* overload : call.overloads) {
    if (!accepts(*overload, arguments)) continue;
    const Function& function = *overload->function;
    const bool isSimple =
        function.prepared.preparer == nullptr && function.cost.stepsPerTextBlock == 0;
    return locate(isSimple ? overload->run(context, arguments)
                           : prepareAndRun(context, *overload, arguments, prepared),
                  call.offset);
  }
  return mismatchError(context, call, arguments);
}

// The first detail holds the address of the call's Expr.
std::string describeCall(Context& /*context*/, std::span<const Value> details) {
  const Expr& call = *reinterpret_cast<const Expr*>(details[0].asText().data());
  std::vector<std::string> types;
  for (const Value argument : details.subspan(1)) types.emplace_back(shortTypeName(argument));
  return describeMismatch(call.name, call.isMethod, call.overloads, types);
}

template <size_t Count>
class CallNode final : public Node {
 public:
  CallNode(const Expr& call, Operands operands, const Prepared* prepared)
      : call_(call), operands_(operands), prepared_(prepared) {}

  Value evaluate(Context& context) const override {
    if constexpr (Count == std::dynamic_extent) {
      return call(context, {context.arena().allocate<Value>(operands_.size()), operands_.size()});
    } else {
      std::array<Value, Count> arguments;
      return call(context, arguments);
    }
  }

 private:
  Value call(Context& context, std::span<Value, Count> arguments) const {
    for (size_t i = 0; i < arguments.size(); ++i) {
      arguments[i] = operands_[i].evaluate(context);
      if (arguments[i].isError()) return arguments[i];
    }
    return callOverload(context, call_, arguments, prepared_);
  }

  const Expr& call_;
  Operands operands_;
  const Prepared* prepared_;
};

// `or` and `orValue` leave their argument unevaluated when the receiver has a value.
class OptionalOrNode final : public Node {
 public:
  OptionalOrNode(const Expr& call, Operands operands) : call_(call), operands_(operands) {}

  Value evaluate(Context& context) const override {
    const Value receiver = operands_[0].evaluate(context);
    const bool hasValue = receiver.is(Kind::Optional) && receiver.asOptional() != nullptr;
    std::array arguments{receiver, hasValue ? Value::none() : operands_[1].evaluate(context)};
    return dispatch(context, call_, arguments);
  }

 private:
  const Expr& call_;
  Operands operands_;
};

// Only an unchecked program has these.
class UnknownCallNode final : public Node {
 public:
  explicit UnknownCallNode(const Expr& call) : call_(call) {}

  Value evaluate(Context& context) const override {
    return locate(
        context.fail("no function '{text}' takes these arguments", Value::string(call_.name)),
        call_.offset);
  }

 private:
  const Expr& call_;
};

}  // namespace

Value dispatch(Context& context, const Expr& call, std::span<Value> arguments) {
  for (const Value argument : arguments) {
    if (argument.isError()) return argument;
  }
  return callOverload(context, call, arguments, nullptr);
}

Value mismatchError(Context& context, const Expr& call, std::span<const Value> arguments) {
  ListBuilder details(context.arena(), arguments.size() + 1);
  details.push(Value::bytes({reinterpret_cast<const char*>(&call), sizeof call}));
  details.append(arguments);
  return locate(context.makeError(describeCall, details.items()), call.offset);
}

Operand makeCall(Arena& arena, const Expr& call, Operands arguments, const Prepared* prepared) {
  switch (arguments.size()) {
    case 1: return makeNode<CallNode<1>>(arena, call, arguments, prepared);
    case 2: return makeNode<CallNode<2>>(arena, call, arguments, prepared);
    case 3: return makeNode<CallNode<3>>(arena, call, arguments, prepared);
    default: return makeNode<CallNode<std::dynamic_extent>>(arena, call, arguments, prepared);
  }
}

Operand makeOptionalOr(Arena& arena, const Expr& call, Operands arguments) {
  return makeNode<OptionalOrNode>(arena, call, arguments);
}

Operand makeUnknownCall(Arena& arena, const Expr& call) {
  return makeNode<UnknownCallNode>(arena, call);
}

}  // namespace cel
