// Values that may be missing.
#include "engine/library/libraries.h"
#include "engine/syntax/ast.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"
#include "engine/value/time.h"

namespace cel {
namespace {

bool isZero(Context& context, Value value) {
  switch (value.kind()) {
    case Kind::Null:
    case Kind::Bool:
    case Kind::Int:
    case Kind::Uint:
    case Kind::Duration: return value.bits() == 0;
    case Kind::Double: return value.asDouble() == 0;
    case Kind::String:
    case Kind::Bytes: return value.asText().empty();
    case Kind::Timestamp: return value.asTimestamp() == Timestamp{kMinTimestampSeconds, 0};
    case Kind::List: return listSize(context, value) == 0;
    case Kind::Map: return mapTable(context, value).size() == 0;
    case Kind::Message: return value.asMessage().isEmpty(context);
    default: return false;
  }
}

Value of(Context& context, Arguments args) { return context.makeOptional(args[0]); }

Value ofNonZeroValue(Context& context, Arguments args) {
  return isZero(context, args[0]) ? Value::none() : context.makeOptional(args[0]);
}

Value none(Context& /*context*/, Arguments /*args*/) { return Value::none(); }

Value hasValue(Context& /*context*/, Arguments args) {
  return Value::boolean(args[0].asOptional() != nullptr);
}

Value valueOf(Context& context, Arguments args) {
  const Value* content = args[0].asOptional();
  return content != nullptr ? *content : context.fail("the optional has no value; use orValue(x)");
}

Value orOptional(Context& /*context*/, Arguments args) {
  return args[0].asOptional() != nullptr ? args[0] : args[1];
}

Value orValue(Context& /*context*/, Arguments args) {
  return args[0].asOptional() != nullptr ? *args[0].asOptional() : args[1];
}

Value unwrap(Context& context, Arguments args) {
  ListBuilder values(context.arena());
  for (const Value item : args[0].asItems()) {
    if (!item.is(Kind::Optional)) return context.fail("expected an optional, not {type}", item);
    if (item.asOptional() != nullptr) values.push(*item.asOptional());
  }
  return values.toList();
}

Value first(Context& context, Arguments args) {
  const std::span<const Value> items = listItems(context, args[0]);
  return items.empty() ? Value::none() : Value::optional(&items.front());
}

Value last(Context& context, Arguments args) {
  const std::span<const Value> items = listItems(context, args[0]);
  return items.empty() ? Value::none() : Value::optional(&items.back());
}

}  // namespace

Library optionalFunctions() {
  return {"optional",
          {
              {.name = kOptionalIndexOperator,
               .description = "An element or a key that may be missing.",
               .example = "[1, 2][?5].orValue(0)",
               .result = "0",
               .intrinsic = Intrinsic::OptionalIndex,
               .leniency = Leniency::Values,
               // The evaluator has a node for it.
               .overloads = {{"(list(A), number) -> optional(A)", nullptr},
                             {"(map(K, V), K) -> optional(V)", nullptr},
                             {"(optional(list(A)), number) -> optional(A)", nullptr},
                             {"(optional(map(K, V)), K) -> optional(V)", nullptr}}},
              {.name = "optional.of",
               .description = "An optional that holds the value.",
               .example = "optional.of(0).hasValue()",
               .result = "true",
               .overloads = {{"(A) -> optional(A)", of}}},
              {.name = "optional.ofNonZeroValue",
               .description =
                   "The same, but empty for null, false, zero, or an empty string, list or map.",
               .example = R"(optional.ofNonZeroValue("").orValue("n/a"))",
               .result = R"("n/a")",
               .overloads = {{"(A) -> optional(A)", ofNonZeroValue}}},
              {.name = "optional.none",
               .description =
                   "An empty optional. In a literal, an item marked ? is left out if it is empty.",
               .example = "[1, ?optional.none()]",
               .result = "[1]",
               .overloads = {{"() -> optional(A)", none}}},
              {.name = "hasValue",
               .description = "Whether the optional holds a value.",
               .example = R"({"a": 1}.?b.hasValue())",
               .result = "false",
               .overloads = {{"optional(A).() -> bool", hasValue}}},
              {.name = "value",
               .description = "The value. An empty optional is an error.",
               .example = R"({"a": 1}.?a.value())",
               .result = "1",
               .overloads = {{"optional(A).() -> A", valueOf}}},
              {.name = "or",
               .description = "This optional if it holds a value, or else the other.",
               .example = "[7][?1].or([7][?0])",
               .result = "7",
               .intrinsic = Intrinsic::OptionalOr,
               .leniency = Leniency::Values,
               .overloads = {{"optional(A).(optional(A)) -> optional(A)", orOptional}}},
              {.name = "orValue",
               .description = "The value, or else the argument.",
               .example = R"({"a": 1}.?b.orValue(-1))",
               .result = "-1",
               .intrinsic = Intrinsic::OptionalOr,
               .leniency = Leniency::Values,
               .overloads = {{"optional(A).(A) -> A", orValue}}},
              {.name = "optional.unwrap",
               .description = "The values of those optionals that hold one.",
               .example = "optional.unwrap([optional.of(1), optional.none()])",
               .result = "[1]",
               .cost = kWalksList,
               .overloads = {{"(list(optional(A))) -> list(A)", unwrap}}},
              {.name = "unwrapOpt",
               .description = "The same as optional.unwrap.",
               .example = R"([{"a": 1}, {}].map(m, m.?a).unwrapOpt())",
               .result = "[1]",
               .cost = kWalksList,
               .overloads = {{"list(optional(A)).() -> list(A)", unwrap}}},
              {.name = "first",
               .description = "The first element, if there is one.",
               .example = "[4, 5].first().value()",
               .result = "4",
               .overloads = {{"list(A).() -> optional(A)", first}}},
              {.name = "last",
               .description = "The last element, if there is one.",
               .example = "[4, 5].last().value()",
               .result = "5",
               .overloads = {{"list(A).() -> optional(A)", last}}},
          }};
}

}  // namespace cel
