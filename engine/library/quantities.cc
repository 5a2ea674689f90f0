// The quantity functions of Kubernetes.
#include "engine/library/libraries.h"
#include "engine/library/opaque_values.h"
#include "engine/library/quantity.h"

namespace cel {
namespace {

constexpr Cost kReadsQuantity{10, kWalksText.stepsPerTextBlock};
constexpr Cost kComputes{5};

Value quantity(Context& context, Arguments args) {
  const std::optional<Quantity> amount = Quantity::parse(context, args[0].asText());
  return amount ? makeOpaque(context, *amount)
                : context.fail("{} is not a quantity such as 250m, 1.5Gi or 12e6", args[0]);
}

Value isQuantity(Context& context, Arguments args) {
  return Value::boolean(Quantity::parse(context, args[0].asText()).has_value());
}

Value signOfQuantity(Context& /*context*/, Arguments args) {
  return Value::integer(opaqueAs<Quantity>(args[0]).sign());
}

template <bool Subtracts>
Value add(Context& context, Arguments args) {
  const Quantity other =
      args[1].is(Kind::Int) ? Quantity::of(context, args[1].asInt()) : opaqueAs<Quantity>(args[1]);
  return makeOpaque(context,
                    opaqueAs<Quantity>(args[0]).plus(context, Subtracts ? other.negated() : other));
}

Value isInteger(Context& /*context*/, Arguments args) {
  return Value::boolean(opaqueAs<Quantity>(args[0]).toInt().has_value());
}

Value asInteger(Context& context, Arguments args) {
  const std::optional<int64_t> number = opaqueAs<Quantity>(args[0]).toInt();
  return number
             ? Value::integer(*number)
             : context.fail("cannot convert {} to an integer; test it with isInteger()", args[0]);
}

Value asApproximateFloat(Context& context, Arguments args) {
  return Value::real(opaqueAs<Quantity>(args[0]).toDouble(context));
}

}  // namespace

Library quantityFunctions() {
  return {"quantity",
          {
              {.name = "quantity",
               .description =
                   "Reads an amount exactly. Its suffix is one of n, u, m, k, M, G, T, P and "
                   "E, one of Ki to Ei, or an exponent.",
               .example = R"(quantity("1.5Gi"))",
               .result = R"("1536Mi")",
               .cost = kReadsQuantity,
               .overloads = {{"(string) -> kubernetes.Quantity", quantity}}},
              {.name = "isQuantity",
               .description = "Whether quantity() would read it.",
               .example = R"(isQuantity("2 GB"))",
               .result = "false",
               .cost = kReadsQuantity,
               .overloads = {{"(string) -> bool", isQuantity}}},
              {.name = "sign",
               .description = "-1, 0 or 1.",
               .example = R"(quantity("-3m").sign())",
               .result = "-1",
               .overloads = {{"kubernetes.Quantity.() -> int", signOfQuantity},
                             {"(kubernetes.Quantity) -> int", signOfQuantity}}},
              {.name = "isLessThan",
               .description = "Whether it is the smaller amount.",
               .example = R"(quantity("1G").isLessThan(quantity("1Gi")))",
               .result = "true",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.(kubernetes.Quantity) -> bool",
                              isLessThan<Quantity>}}},
              {.name = "isGreaterThan",
               .description = "Whether it is the larger amount.",
               .example = R"(quantity("900m").isGreaterThan(quantity("1")))",
               .result = "false",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.(kubernetes.Quantity) -> bool",
                              isGreaterThan<Quantity>}}},
              {.name = "compareTo",
               .description = "-1, 0 or 1, as it is smaller, the same or larger.",
               .example = R"(quantity("0.5").compareTo(quantity("500m")))",
               .result = "0",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.(kubernetes.Quantity) -> int",
                              compareTo<Quantity>}}},
              {.name = "add",
               .description = "The exact sum.",
               .example = R"(quantity("0.1").add(quantity("0.2")))",
               .result = R"("300m")",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.(kubernetes.Quantity) -> kubernetes.Quantity",
                              add<false>},
                             {"kubernetes.Quantity.(int) -> kubernetes.Quantity", add<false>}}},
              {.name = "sub",
               .description = "The exact difference.",
               .example = R"(quantity("1Mi").sub(1024))",
               .result = R"("1023Ki")",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.(kubernetes.Quantity) -> kubernetes.Quantity",
                              add<true>},
                             {"kubernetes.Quantity.(int) -> kubernetes.Quantity", add<true>}}},
              {.name = "isInteger",
               .description = "Whether asInteger() would give a result.",
               .example = R"(quantity("1500m").isInteger())",
               .result = "false",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.() -> bool", isInteger}}},
              {.name = "asInteger",
               .description =
                   "The amount as an int. It is an error if it has a fraction or is too large.",
               .example = R"(quantity("2Ki").asInteger())",
               .result = "2048",
               .cost = kComputes,
               .overloads = {{"kubernetes.Quantity.() -> int", asInteger}}},
              {.name = "asApproximateFloat",
               .description = "The nearest double.",
               .example = R"(quantity("250m").asApproximateFloat())",
               .result = "0.25",
               .cost = {15},
               .overloads = {{"kubernetes.Quantity.() -> double", asApproximateFloat}}},
          },
          {"kubernetes.Quantity"}};
}

}  // namespace cel
