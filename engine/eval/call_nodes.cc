// Function calls. The overload is chosen from the kinds of the values, row by row, because data
// from SQL and JSON rarely has a static type.
#include <array>

#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

bool accepts(const Overload& overload, std::span<const Value> arguments) {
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
  return function.host == nullptr ? overload.run(context, arguments)
                                  : function.host->call(context, arguments);
}

const Overload* findOverload(const Expr& call, std::span<const Value> arguments) {
  const auto found =
      std::find_if(call.overloads.begin(), call.overloads.end(),
                   [&](const Overload* overload) { return accepts(*overload, arguments); });
  return found == call.overloads.end() ? nullptr : *found;
}

// The first detail holds the address of the call's Expr.
std::string describeCall(Context& /*context*/, std::span<const Value> details) {
  const Expr& call = *reinterpret_cast<const Expr*>(details[0].asText().data());
  std::vector<std::string> types;
  for (const Value argument : details.subspan(1)) types.emplace_back(shortTypeName(argument));
  return describeMismatch(call.name, call.isMethod, call.overloads, types);
}

// One row's arguments nearly always have the kinds of the last one's, so the node remembers its
// choice.
template <size_t Count>
class CallNode final : public Node {
 public:
  CallNode(const Expr& call, Operands operands, const Prepared* prepared)
      : operands_(operands), call_(call), prepared_(prepared) {}

  Value evaluate(Context& context) const override {
    std::array<Value, Count> arguments;
    uint32_t kinds = 0;
#pragma GCC unroll 3
    for (size_t i = 0; i < Count; ++i) {
      arguments[i] = operands_[i].evaluate(context);
      kinds = kinds << 8U | static_cast<uint32_t>(arguments[i].kind());
    }
    if (kinds != knownKinds_) return chooseAndRun(context, arguments, kinds);
    return locate(direct_ != nullptr ? direct_(context, arguments)
                                     : prepareAndRun(context, *known_, arguments, prepared_),
                  call_.offset);
  }

 private:
  [[gnu::noinline]] Value chooseAndRun(Context& context, std::span<Value> arguments,
                                       uint32_t kinds) const {
    // An opaque value's kind does not tell its type.
    const bool isSettledByKinds = std::none_of(
        arguments.begin(), arguments.end(),
        [](Value argument) { return argument.is(Kind::Opaque) || argument.isError(); });
    if (const Overload* overload = isSettledByKinds ? findOverload(call_, arguments) : nullptr) {
      const Function& function = *overload->function;
      const bool isDirect = function.host == nullptr && function.prepared.preparer == nullptr &&
                            function.cost.stepsPerTextBlock == 0 && function.cost.stepsPerItem == 0;
      direct_ = isDirect ? overload->run : nullptr;
      known_ = overload;
      knownKinds_ = kinds;
    }
    return dispatch(context, call_, arguments, prepared_);
  }

  Operands operands_;
  mutable uint32_t knownKinds_ = UINT32_MAX;
  mutable Implementation direct_ = nullptr;  // Set if the call needs nothing prepared or charged.
  mutable const Overload* known_ = nullptr;
  const Expr& call_;
  const Prepared* prepared_;
};

class LongCallNode final : public Node {
 public:
  LongCallNode(const Expr& call, Operands operands, const Prepared* prepared)
      : operands_(operands), call_(call), prepared_(prepared) {}

  Value evaluate(Context& context) const override {
    ListBuilder arguments(context.arena(), operands_.size());
    for (const Operand& operand : operands_) arguments.push(operand.evaluate(context));
    return dispatch(context, call_, arguments.items(), prepared_);
  }

 private:
  Operands operands_;
  const Expr& call_;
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

Value dispatch(Context& context, const Expr& call, std::span<Value> arguments,
               const Prepared* prepared) {
  for (const Value argument : arguments) {
    if (argument.isError()) return argument;
  }
  const Overload* overload = findOverload(call, arguments);
  if (overload == nullptr) return mismatchError(context, call, arguments);
  return locate(prepareAndRun(context, *overload, arguments, prepared), call.offset);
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
    default: return makeNode<LongCallNode>(arena, call, arguments, prepared);
  }
}

Operand makeOptionalOr(Arena& arena, const Expr& call, Operands arguments) {
  return makeNode<OptionalOrNode>(arena, call, arguments);
}

Operand makeUnknownCall(Arena& arena, const Expr& call) {
  return makeNode<UnknownCallNode>(arena, call);
}

}  // namespace cel
