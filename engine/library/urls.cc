// The URL functions of Kubernetes.
#include <algorithm>

#include "engine/base/cursor.h"
#include "engine/base/utf8.h"
#include "engine/library/libraries.h"
#include "engine/library/opaque_values.h"
#include "engine/library/percent_encoding.h"
#include "engine/library/url.h"
#include "engine/value/table.h"

namespace cel {
namespace {

constexpr Cost kReadsUrl{20, kBytesScannedPerStep};
constexpr Cost kGivesPart{4};

// An escape may stand for any byte, as in a query that an old site wrote in Latin-1. That should
// not cost the row its other parts, so such a byte becomes U+FFFD.
Value toString(Context& context, std::string_view bytes) {
  if (utf8::isValid(bytes)) return Value::string(bytes);
  context.spend(bytes.size());
  TextBuilder out(context.arena());
  while (!bytes.empty()) {
    const std::string_view character = bytes.substr(0, utf8::sequenceLength(bytes[0]));
    const bool isValid = utf8::isValid(character);
    out += isValid ? character : "\xEF\xBF\xBD";
    bytes.remove_prefix(isValid ? character.size() : 1);
  }
  return out.toString();
}

Value url(Context& context, Arguments args) { return Url::parse(context, args[0].asText()); }

Value isUrl(Context& context, Arguments args) {
  return Value::boolean(Url::checkRequest(context, args[0].asText()).empty());
}

template <std::string_view (Url::*Part)(Context&) const>
Value getPart(Context& context, Arguments args) {
  return toString(context, (opaqueAs<Url>(args[0]).*Part)(context));
}

// Where the colon before the port is, or else the end.
size_t endOfName(std::string_view host) {
  const size_t last = host.find_last_not_of("0123456789");
  return last != std::string_view::npos && host[last] == ':' ? last : host.size();
}

Value getHostname(Context& context, Arguments args) {
  const std::string_view host = opaqueAs<Url>(args[0]).host(context);
  const std::string_view name = host.substr(0, endOfName(host));
  const bool hasBrackets = name.starts_with('[') && name.ends_with(']');
  return toString(context, hasBrackets ? name.substr(1, name.size() - 2) : name);
}

Value getPort(Context& context, Arguments args) {
  const std::string_view host = opaqueAs<Url>(args[0]).host(context);
  return Value::string(host.substr(std::min(endOfName(host) + 1, host.size())));
}

// As Go does, this passes over a pair with a semicolon or a bad escape.
Value getQuery(Context& context, Arguments args) {
  const std::string_view query = opaqueAs<Url>(args[0]).query();
  context.spend(query.size());
  const auto decode = [&](std::string_view text) {
    return toString(context, percentDecode(context.arena(), text, true));
  };
  Table& places = Table::create(context);  // Of each key's values, in `lists`.
  Buffer<ListBuilder*> lists(context.arena());
  for (Cursor in(query); !in.atEnd(); in.advance()) {
    Cursor pair(in.takeUntil("&"));
    if (pair.atEnd() || pair.rest().find(';') != std::string_view::npos ||
        !findBadEscape(pair.rest()).empty()) {
      continue;
    }
    context.spend(8);
    const Value key = decode(pair.takeUntil("="));
    pair.advance();
    if (places.insert(context, key, Value::uinteger(lists.size()))) {
      lists.push(context.arena().make<ListBuilder>(context.arena()));
    }
    lists.items()[places.find(context, key).asUint()]->push(decode(pair.rest()));
  }
  Table& values = Table::create(context, places.size());
  for (const Entry& entry : places.entries()) {
    values.insert(context, entry.key, lists.items()[entry.value.asUint()]->toList());
  }
  return Value::map(&values);
}

}  // namespace

Library urlFunctions() {
  return {"url",
          {
              {.name = "url",
               .description = "Reads an absolute URL, or a path that starts with a slash.",
               .example = R"(url("HTTPS://example.org/a b"))",
               .result = R"("https://example.org/a%20b")",
               .cost = kReadsUrl,
               .overloads = {{"(string) -> kubernetes.URL", url}}},
              {.name = "isURL",
               .description = "Whether it is an absolute URL, or a path that starts with a slash.",
               .example = R"(isURL("example.org/a"))",
               .result = "false",
               .cost = kReadsUrl,
               .overloads = {{"(string) -> bool", isUrl}}},
              {.name = "getScheme",
               .description = "The scheme, in lower case. Like each part, it is empty if missing.",
               .example = R"(url("ftp://example.org").getScheme())",
               .result = R"("ftp")",
               .cost = kGivesPart,
               .overloads = {{"kubernetes.URL.() -> string", getPart<&Url::scheme>}}},
              {.name = "getHost",
               .description = "The host with its port.",
               .example = R"(url("http://ann@[fd00::1]:8080/").getHost())",
               .result = R"("[fd00::1]:8080")",
               .cost = kGivesPart,
               .overloads = {{"kubernetes.URL.() -> string", getPart<&Url::host>}}},
              {.name = "getHostname",
               .description = "The host without its port or brackets.",
               .example = R"(url("http://ann@[fd00::1]:8080/").getHostname())",
               .result = R"("fd00::1")",
               .cost = kGivesPart,
               .overloads = {{"kubernetes.URL.() -> string", getHostname}}},
              {.name = "getPort",
               .description = "The port, as text.",
               .example = R"(url("http://example.org:8080").getPort())",
               .result = R"("8080")",
               .cost = kGivesPart,
               .overloads = {{"kubernetes.URL.() -> string", getPort}}},
              {.name = "getEscapedPath",
               .description = "The path, with escapes where it needs them.",
               .example = R"(url("/café?x=1").getEscapedPath())",
               .result = R"("/caf%C3%A9")",
               .cost = kGivesPart,
               .overloads = {{"kubernetes.URL.() -> string", getPart<&Url::escapedPath>}}},
              {.name = "getQuery",
               .description = "Each key of the query with all of its values, decoded.",
               .example = R"(url("/?tag=a+b&tag=c&all").getQuery())",
               .result = R"({"tag":["a b","c"],"all":[""]})",
               .cost = kGivesPart,
               .overloads = {{"kubernetes.URL.() -> map(string, list(string))", getQuery}}},
          },
          {"kubernetes.URL"}};
}

}  // namespace cel
