// The IP and CIDR functions of Kubernetes.
#include "engine/library/ip_address.h"
#include "engine/library/libraries.h"
#include "engine/library/opaque_values.h"

namespace cel {
namespace {

constexpr Cost kReadsAddress{5, 1};

const IpAddress& addressOf(Value value) { return opaqueAs<IpAddress>(value); }

Value ip(Context& context, Arguments args) {
  const std::optional<IpAddress> address = IpAddress::parse(args[0].asText());
  return address ? makeOpaque(context, *address) : context.fail("{} is not an IP address", args[0]);
}

Value cidr(Context& context, Arguments args) {
  const std::optional<IpAddress> range = IpAddress::parseRange(args[0].asText());
  return range ? makeOpaque(context, *range)
               : context.fail("{} is not a CIDR range such as 10.0.0.0/8", args[0]);
}

template <std::optional<IpAddress> (*Parse)(std::string_view)>
Value parses(Context& /*context*/, Arguments args) {
  return Value::boolean(Parse(args[0].asText()).has_value());
}

Value isCanonical(Context& context, Arguments args) {
  const Value address = ip(context, args);
  return address.isError() ? address
                           : Value::boolean(addressOf(address).text(context) == args[0].asText());
}

Value toText(Context& context, Arguments args) {
  return Value::string(args[0].asOpaque().text(context));
}

bool isUnspecified(const IpAddress& address) { return address.isFilledWith(0, 0); }

bool isLoopback(const IpAddress& address) {
  return address.isV4() ? address.byte(0) == 127 : address.isFilledWith(0, 1);
}

bool isLinkLocalUnicast(const IpAddress& address) {
  if (address.isV4()) return address.byte(0) == 169 && address.byte(1) == 254;
  return address.byte(0) == 0xFE && (address.byte(1) & 0xC0U) == 0x80;
}

bool isLinkLocalMulticast(const IpAddress& address) {
  if (address.isV4()) return address.byte(0) == 224 && address.byte(1) == 0 && address.byte(2) == 0;
  return address.byte(0) == 0xFF && (address.byte(1) & 0x0FU) == 2;
}

bool isGlobalUnicast(const IpAddress& address) {
  const bool isMulticast =
      address.isV4() ? (address.byte(0) & 0xF0U) == 0xE0 : address.byte(0) == 0xFF;
  const bool isBroadcast = address.isV4() && address.isFilledWith(0xFF, 0xFF);
  return !isMulticast && !isBroadcast && !isUnspecified(address) && !isLoopback(address) &&
         !isLinkLocalUnicast(address);
}

bool isMask(const IpAddress& range) { return range == range.masked(); }

template <bool (*Test)(const IpAddress&)>
Value testAddress(Context& /*context*/, Arguments args) {
  return Value::boolean(Test(addressOf(args[0])));
}

Value family(Context& /*context*/, Arguments args) {
  return Value::integer(addressOf(args[0]).isV4() ? 4 : 6);
}

template <Implementation Parse>
Value rangeContains(Context& context, Arguments args) {
  const Value other = args[1].is(Kind::String) ? Parse(context, args.subspan(1)) : args[1];
  return other.isError() ? other : Value::boolean(addressOf(args[0]).contains(addressOf(other)));
}

Value ipOfRange(Context& context, Arguments args) {
  return makeOpaque(context, addressOf(args[0]).withoutPrefix());
}

Value masked(Context& context, Arguments args) {
  return makeOpaque(context, addressOf(args[0]).masked());
}

Value prefixLength(Context& /*context*/, Arguments args) {
  return Value::integer(addressOf(args[0]).prefixLength());
}

}  // namespace

Library networkFunctions() {
  return {"network",
          {
              {.name = "ip",
               .description = "Reads an IPv4 or IPv6 address.",
               .example = R"(ip("2001:DB8:0::1"))",
               .result = R"("2001:db8::1")",
               .cost = kReadsAddress,
               .overloads = {{"(string) -> net.IP", ip}}},
              {.name = "cidr",
               .description = "Reads a range of addresses.",
               .example = R"(cidr("10.1.0.0/16"))",
               .result = R"("10.1.0.0/16")",
               .cost = kReadsAddress,
               .overloads = {{"(string) -> net.CIDR", cidr}}},
              {.name = "isIP",
               .description = "Whether ip() would read it.",
               .example = R"(isIP("10.0.0.256"))",
               .result = "false",
               .cost = kReadsAddress,
               .overloads = {{"(string) -> bool", parses<IpAddress::parse>}}},
              {.name = "isCIDR",
               .description = "Whether cidr() would read it.",
               .example = R"(isCIDR("10.0.0.0/8"))",
               .result = "true",
               .cost = kReadsAddress,
               .overloads = {{"(string) -> bool", parses<IpAddress::parseRange>}}},
              {.name = "ip.isCanonical",
               .description = "Whether an address is written as string() would write it.",
               .example = R"(ip.isCanonical("2001:DB8::1"))",
               .result = "false",
               .cost = kReadsAddress,
               .overloads = {{"(string) -> bool", isCanonical}}},
              {.name = "string",
               .description = "The canonical text of an address or range.",
               .example = R"(string(ip("0:0::1")))",
               .result = R"("::1")",
               .overloads = {{"(net.IP) -> string", toText}, {"(net.CIDR) -> string", toText}}},
              {.name = "family",
               .description = "4 or 6.",
               .example = R"(ip("10.0.0.1").family())",
               .result = "4",
               .overloads = {{"net.IP.() -> int", family}}},
              {.name = "isUnspecified",
               .description = "Whether it is 0.0.0.0 or ::.",
               .example = R"(ip("::").isUnspecified())",
               .result = "true",
               .overloads = {{"net.IP.() -> bool", testAddress<isUnspecified>}}},
              {.name = "isLoopback",
               .description = "Whether it is ::1, or in 127.0.0.0/8.",
               .example = R"(ip("127.0.0.2").isLoopback())",
               .result = "true",
               .overloads = {{"net.IP.() -> bool", testAddress<isLoopback>}}},
              {.name = "isLinkLocalUnicast",
               .description = "Whether it is in 169.254.0.0/16 or fe80::/10.",
               .example = R"(ip("fe80::7").isLinkLocalUnicast())",
               .result = "true",
               .overloads = {{"net.IP.() -> bool", testAddress<isLinkLocalUnicast>}}},
              {.name = "isLinkLocalMulticast",
               .description = "Whether it is in 224.0.0.0/24, or IPv6 multicast of link scope.",
               .example = R"(ip("224.0.0.251").isLinkLocalMulticast())",
               .result = "true",
               .overloads = {{"net.IP.() -> bool", testAddress<isLinkLocalMulticast>}}},
              {.name = "isGlobalUnicast",
               .description = "Whether it is none of those, nor multicast or broadcast. Private "
                              "ranges count as global.",
               .example = R"(ip("10.0.0.1").isGlobalUnicast())",
               .result = "true",
               .overloads = {{"net.IP.() -> bool", testAddress<isGlobalUnicast>}}},
              {.name = "containsIP",
               .description = "Whether the range holds the address.",
               .example = R"(cidr("10.0.0.0/8").containsIP("10.9.8.7"))",
               .result = "true",
               .cost = kReadsAddress,
               .overloads = {{"net.CIDR.(net.IP) -> bool", rangeContains<ip>},
                             {"net.CIDR.(string) -> bool", rangeContains<ip>}}},
              {.name = "containsCIDR",
               .description = "Whether the range holds all of another.",
               .example = R"(cidr("10.0.0.0/16").containsCIDR("10.0.0.0/8"))",
               .result = "false",
               .cost = kReadsAddress,
               .overloads = {{"net.CIDR.(net.CIDR) -> bool", rangeContains<cidr>},
                             {"net.CIDR.(string) -> bool", rangeContains<cidr>}}},
              {.name = "ip",
               .description = "The address as the range was written.",
               .example = R"(cidr("10.1.2.3/8").ip())",
               .result = R"("10.1.2.3")",
               .overloads = {{"net.CIDR.() -> net.IP", ipOfRange}}},
              {.name = "masked",
               .description = "The range with the bits after its prefix cleared.",
               .example = R"(cidr("10.1.2.3/8").masked())",
               .result = R"("10.0.0.0/8")",
               .overloads = {{"net.CIDR.() -> net.CIDR", masked}}},
              {.name = "isMask",
               .description = "Whether the bits after its prefix are clear.",
               .example = R"(cidr("10.1.2.3/8").isMask())",
               .result = "false",
               .overloads = {{"net.CIDR.() -> bool", testAddress<isMask>}}},
              {.name = "prefixLength",
               .description = "The number after the slash.",
               .example = R"(cidr("fd00::/48").prefixLength())",
               .result = "48",
               .overloads = {{"net.CIDR.() -> int", prefixLength}}},
          },
          {"net.IP", "net.CIDR"}};
}

}  // namespace cel
