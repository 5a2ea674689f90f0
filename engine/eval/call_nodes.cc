// Function calls. The overload is chosen from the kinds of the values, row by row, because data
// from SQL and JSON rarely has a static type.
#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"
#include "engine/stored/fitting.h"
#include "engine/stored/scalars.h"
#include "engine/value/containers.h"
#include "engine/value/preview.h"

namespace cel {
namespace {

// Also converts the list views that will be walked, so that it is done once.
void chargeForArguments(Context& context, Cost cost, std::span<Value> arguments) {
  uint64_t steps = 0;
  for (Value& argument : arguments) {
    if (argument.isText()) {
      steps += argument.asText().size() * cost.stepsPerTextBlock / kBytesScannedPerStep;
    } else if (argument.is(Kind::List) && cost.stepsPerItem != 0) {
      argument = Value::list(listItems(context, argument));
      steps += argument.asItems().size() * cost.stepsPerItem;
    }
  }
  context.spend(steps);
}

// Whether a stored argument is still stored when it is given back, as it is by dyn(x) and
// orValue(x). What string(x) gives back is a string.
bool passesValuesOn(const Overload& overload) {
  return overload.result->is(TypeKind::Parameter) || overload.result->is(TypeKind::Dyn);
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
  const Value result = function.host == nullptr ? overload.run(context, arguments)
                                                : function.host->call(context, arguments);
  return result.isStored() && !passesValuesOn(overload) ? result.unmarked() : result;
}

const Overload* findOverload(const Call& call, std::span<const Value> arguments) {
  for (const Overload* overload : call.overloads()) {
    size_t place = 0;
    while (place < arguments.size() && accepts(*overload, place, arguments[place])) ++place;
    if (place == arguments.size()) return overload;
  }
  return nullptr;
}

// Why a stored value was not read as the time or the number that stands beside it, or nothing.
std::string describeMisfit(Context& context, Value stored, Value other) {
  if (!stored.isStored()) return {};
  if (other.is(Kind::Timestamp) || other.is(Kind::Duration)) {
    const Value time = readAsTimestamp(context, stored);
    return time.isError() ? concat("; as it is stored, ", describe(context, time.asError())) : "";
  }
  const bool wantsNumber = stored.mayBeNumericText() && (other.isNumber() || other.isStored());
  return wantsNumber && !readAsNumber(stored.asText()).isNumber()
             ? concat("; ", preview(context, stored), " is not a number")
             : "";
}

class MismatchExplainer final : public Explainer {
 public:
  explicit MismatchExplainer(const Call& call) : call_(call) {}

  std::string explain(Context& context, std::span<const Value> arguments) const override {
    std::vector<std::string> types;
    for (const Value argument : arguments) types.emplace_back(shortTypeName(argument));
    const Overload& first = *call_.overloads().front();
    std::string message = describeMismatch(first.function->name, first.isMethod, call_.overloads(),
                                           types, wordingFor(arguments));
    if (arguments.size() != 2) return message;
    const std::string misfit = describeMisfit(context, arguments[0], arguments[1]) +
                               describeMisfit(context, arguments[1], arguments[0]);
    // The usual advice is to convert the text, which would fail as well.
    return misfit.empty() ? message : message.substr(0, message.find(';')) + misfit;
  }

 private:
  Call call_;
};

// One row's arguments nearly always have the kinds of the last one's, so the node remembers its
// choice.
template <size_t Count>
class CallNode final : public Node {
 public:
  CallNode(const Call& call, Operands operands, const Prepared* prepared)
      : operands_(operands.data()), call_(call), prepared_(prepared) {}

  Value evaluate(Context& context) const override {
    std::array<Value, Count> arguments;
    uint32_t kinds = 0;
#pragma GCC unroll 3
    for (size_t i = 0; i < Count; ++i) {
      arguments[i] = operands_[i].evaluate(context);
      kinds = kinds << 8U | static_cast<uint32_t>(arguments[i].kind());
    }
    if (kinds != knownKinds_) return chooseAndRun(context, arguments, kinds);
    return locate(direct_ != nullptr ? direct_(context, arguments).unmarked()
                                     : prepareAndRun(context, *known_, arguments, prepared_),
                  call_.offset());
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
                            function.cost.stepsPerTextBlock == 0 &&
                            function.cost.stepsPerItem == 0 && !passesValuesOn(*overload);
      direct_ = isDirect ? overload->run : nullptr;
      known_ = overload;
      knownKinds_ = kinds;
    }
    return dispatch(context, call_, arguments, prepared_);
  }

  const Operand* operands_;
  mutable uint32_t knownKinds_ = UINT32_MAX;
  mutable Implementation direct_ = nullptr;  // Set if the call needs nothing prepared or charged.
  mutable const Overload* known_ = nullptr;
  Call call_;
  const Prepared* prepared_;
};

class LongCallNode final : public Node {
 public:
  LongCallNode(const Call& call, Operands operands, const Prepared* prepared)
      : operands_(operands), call_(call), prepared_(prepared) {}

  Value evaluate(Context& context) const override {
    ListBuilder arguments(context.arena(), operands_.size());
    for (const Operand& operand : operands_) arguments.push(operand.evaluate(context));
    return dispatch(context, call_, arguments.items(), prepared_);
  }

 private:
  Operands operands_;
  Call call_;
  const Prepared* prepared_;
};

// `or` and `orValue` leave their argument unevaluated when the receiver has a value.
class OptionalOrNode final : public Node {
 public:
  OptionalOrNode(const Call& call, Operands operands) : call_(call), operands_(operands) {}

  Value evaluate(Context& context) const override {
    const Value receiver = operands_[0].evaluate(context);
    const bool hasValue = receiver.is(Kind::Optional) && receiver.asOptional() != nullptr;
    std::array arguments{receiver, hasValue ? Value::none() : operands_[1].evaluate(context)};
    return dispatch(context, call_, arguments);
  }

 private:
  Call call_;
  Operands operands_;
};

// Only an unchecked program has these.
class UnknownCallNode final : public Node {
 public:
  UnknownCallNode(std::string_view name, uint32_t offset) : name_(name), offset_(offset) {}

  Value evaluate(Context& context) const override {
    return locate(context.fail("no function '{text}' takes these arguments", Value::string(name_)),
                  offset_);
  }

 private:
  std::string_view name_;
  uint32_t offset_;
};

}  // namespace

Call::Call(Arena& arena, const Expr& call)
    : overloads_(arena.copy(call.overloads).data()),
      count_(static_cast<uint32_t>(call.overloads.size())),
      offset_(call.offset) {
  CEL_REQUIRE(count_ > 0);
}

Value dispatch(Context& context, const Call& call, std::span<Value> arguments,
               const Prepared* prepared) {
  for (const Value argument : arguments) {
    if (argument.isError()) return argument;
  }
  const Overload* overload = findOverload(call, arguments);
  if (overload == nullptr) overload = fitArguments(context, call.overloads(), arguments);
  if (overload == nullptr) return mismatchError(context, call, arguments);
  return locate(prepareAndRun(context, *overload, arguments, prepared), call.offset());
}

Value mismatchError(Context& context, const Call& call, std::span<const Value> arguments) {
  Arena& arena = context.arena();
  return Value::error(arena.make<Error>(Error{.details = arena.copy(arguments),
                                              .offset = call.offset(),
                                              .explainer = arena.make<MismatchExplainer>(call)}));
}

Operand makeCall(Arena& arena, const Expr& expr, Operands arguments, const Prepared* prepared) {
  const Call call(arena, expr);
  switch (arguments.size()) {
    case 1: return makeNode<CallNode<1>>(arena, call, arguments, prepared);
    case 2: return makeNode<CallNode<2>>(arena, call, arguments, prepared);
    case 3: return makeNode<CallNode<3>>(arena, call, arguments, prepared);
    default: return makeNode<LongCallNode>(arena, call, arguments, prepared);
  }
}

Operand makeOptionalOr(Arena& arena, const Expr& call, Operands arguments) {
  return makeNode<OptionalOrNode>(arena, Call(arena, call), arguments);
}

Operand makeUnknownCall(Arena& arena, const Expr& call) {
  return makeNode<UnknownCallNode>(arena, arena.copy(call.name), call.offset);
}

}  // namespace cel
