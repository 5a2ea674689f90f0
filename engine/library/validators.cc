// The functions that protovalidate adds to CEL.
#include <cmath>

#include "engine/library/libraries.h"
#include "engine/library/string_algorithms.h"
#include "engine/library/uri_syntax.h"
#include "engine/stored/readings.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"

namespace cel {
namespace {

constexpr Cost kValidatesText{8, 2 * kWalksText.stepsPerTextBlock};
constexpr Cost kValidatesUri{10, kBytesScannedPerStep};

template <bool (*Test)(std::string_view)>
Value test(Context& /*context*/, Arguments args) {
  return Value::boolean(Test(args[0].asText()));
}

// The int after the receiver, or 0 if the call has none.
int64_t optionalInt(Arguments args) {
  return args.size() > 1 && args[1].is(Kind::Int) ? args[1].asInt() : 0;
}

Value testHostAndPort(Context& /*context*/, Arguments args) {
  return Value::boolean(isHostAndPort(args[0].asText(), args[1].asBool()));
}

Value testIp(Context& /*context*/, Arguments args) {
  return Value::boolean(isIpAddress(args[0].asText(), optionalInt(args)));
}

Value testIpPrefix(Context& /*context*/, Arguments args) {
  return Value::boolean(isIpPrefix(args[0].asText(), optionalInt(args), args.back().isTrue()));
}

template <bool IsReference>
Value testUri(Context& context, Arguments args) {
  return Value::boolean(isUri(context, args[0].asText(), IsReference));
}

Value isNan(Context& /*context*/, Arguments args) {
  return Value::boolean(std::isnan(args[0].toDouble()));
}

Value isInfWithSign(Context& /*context*/, Arguments args) {
  const double number = args[0].toDouble();
  const int64_t sign = optionalInt(args);
  return Value::boolean(std::isinf(number) && (sign == 0 || (sign > 0) == (number > 0)));
}

Value unique(Context& context, Arguments args) {
  Table& seen = Table::create(context, args[0].asItems().size());
  for (const Value item : args[0].asItems()) {
    if (!seen.insert(context, item)) return Value::boolean(false);
  }
  return Value::boolean(true);
}

Value getField(Context& context, Arguments args) {
  const Value holder = asContainer(context, args[0]);
  if (holder.is(Kind::Message)) return holder.asMessage().field(context, args[1].asText());
  if (!holder.is(Kind::Map)) {
    return context.fail("getField() needs a message or a map, not {type}", holder);
  }
  const Value found = findField(context, holder, args[1].asText());
  return found.is(Kind::Absent) ? context.fail("no such key {}", args[1]) : found;
}

}  // namespace

Library validatorFunctions() {
  return {
      "protovalidate",
      {
          {.name = "isEmail",
           .description = "Whether it is an email address, by the rule for a web form's field.",
           .example = R"("Ann <ann@example.org>".isEmail())",
           .result = "false",
           .cost = kValidatesText,
           .overloads = {{"string.() -> bool", test<isEmail>}}},
          {.name = "isHostname",
           .description = "Whether it is a host's name in ASCII, which may end with a dot.",
           .example = R"("db-1.example.org".isHostname())",
           .result = "true",
           .cost = kValidatesText,
           .overloads = {{"string.() -> bool", test<isHostname>}}},
          {.name = "isHostAndPort",
           .description = "Whether it is a host's name or address, and then a port. With false, "
                          "the port may be missing.",
           .example = R"("[::1]:5432".isHostAndPort(true))",
           .result = "true",
           .cost = kValidatesText,
           .overloads = {{"string.(bool) -> bool", testHostAndPort}}},
          {.name = "isIp",
           .description = "Whether it is an IP address, of version 4 or 6 if that is given. Unlike "
                          "isIP(), it takes a zone, and IPv4 written within IPv6.",
           .example = R"("fe80::1%eth0".isIp(6))",
           .result = "true",
           .cost = kValidatesText,
           .overloads = {{"string.() -> bool", testIp}, {"string.(int) -> bool", testIp}}},
          {.name = "isIpPrefix",
           .description = "Whether it is an address and a prefix length, of a version if that is "
                          "given. With true, the bits after the prefix must be clear.",
           .example = R"("10.1.0.0/8".isIpPrefix(4, true))",
           .result = "false",
           .cost = kValidatesText,
           .overloads = {{"string.() -> bool", testIpPrefix},
                         {"string.(int) -> bool", testIpPrefix},
                         {"string.(bool) -> bool", testIpPrefix},
                         {"string.(int, bool) -> bool", testIpPrefix}}},
          {.name = "isUri",
           .description = "Whether it is a URI with a scheme, by the letter of RFC 3986.",
           .example = R"("https://example.org/a b".isUri())",
           .result = "false",
           .cost = kValidatesUri,
           .overloads = {{"string.() -> bool", testUri<false>}}},
          {.name = "isUriRef",
           .description = "Whether it is such a URI, or a reference relative to one.",
           .example = R"("../a?b#c".isUriRef())",
           .result = "true",
           .cost = kValidatesUri,
           .overloads = {{"string.() -> bool", testUri<true>}}},
          {.name = "isNan",
           .description = "Whether it is NaN.",
           .example = "(0.0 / 0.0).isNan()",
           .result = "true",
           .overloads = {{"number.() -> bool", isNan}}},
          {.name = "isInf",
           .description = "Whether it is infinite, and of the argument's sign unless that is 0.",
           .example = "(1.0 / 0.0).isInf(-1)",
           .result = "false",
           .overloads = {{"number.() -> bool", isInfWithSign},
                         {"number.(int) -> bool", isInfWithSign}}},
          {.name = "unique",
           .description = "Whether no two elements are equal.",
           .example = R"(["a", "b", "a"].unique())",
           .result = "false",
           .cost = kWalksList,
           .overloads = {{"list(A).() -> bool", unique}}},
          {.name = "getField",
           .description = "A field of a message or a map, whatever its name.",
           .example = R"(getField({"in": 3}, "in"))",
           .result = "3",
           .cost = {2, 1},
           .overloads = {{"(dyn, string) -> dyn", getField}}},
          {.name = "contains",
           .description = "Whether the bytes contain others.",
           .example = R"(b"\x00\x01\x02".contains(b"\x01"))",
           .result = "true",
           .cost = kWalksText,
           .intrinsic = Intrinsic::Contains,
           .overloads = {{"bytes.(bytes) -> bool", text::contains}}},
          {.name = "startsWith",
           .description = "Whether the bytes start with others.",
           .example = R"(b"\x89PNG".startsWith(b"\x89P"))",
           .result = "true",
           .intrinsic = Intrinsic::StartsWith,
           .overloads = {{"bytes.(bytes) -> bool", text::startsWith}}},
          {.name = "endsWith",
           .description = "Whether the bytes end with others.",
           .example = R"(b"a\n".endsWith(b"\r\n"))",
           .result = "false",
           .intrinsic = Intrinsic::EndsWith,
           .overloads = {{"bytes.(bytes) -> bool", text::endsWith}}},
      }};
}

}  // namespace cel
