// The string methods of cel-go's strings extension. format() is in format.cc.
#include "engine/base/utf8.h"
#include "engine/library/libraries.h"
#include "engine/library/string_algorithms.h"
#include "engine/value/builders.h"

namespace cel {
namespace {

constexpr size_t kNoOffset = std::string_view::npos;

Value indexAt(std::string_view text, size_t offset) {
  if (offset == kNoOffset) return Value::integer(-1);
  return Value::integer(static_cast<int64_t>(utf8::countPoints(text.substr(0, offset))));
}

std::string_view reversedBytes(Context& context, std::string_view text) {
  char* reversed = context.arena().allocate<char>(text.size());
  std::reverse_copy(text.begin(), text.end(), reversed);
  return {reversed, text.size()};
}

// The standard search compares the whole of `part` at each position, so a long one goes through the
// linear forward search.
size_t findLast(Context& context, std::string_view text, std::string_view part) {
  if (part.size() <= 16) {
    context.spend(text.size() / kBytesWalkedPerStep);
    return text.rfind(part);
  }
  const size_t found = text::find(reversedBytes(context, text), reversedBytes(context, part));
  return found == kNoOffset ? kNoOffset : text.size() - found - part.size();
}

Value charAt(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  const size_t offset = text::offsetOf(context, text, args[1].asInt());
  if (offset == kNoOffset) return text::indexError(context, args[0], args[1]);
  if (offset == text.size()) return Value::string("");
  return Value::string(text.substr(offset, utf8::sequenceLength(text[offset])));
}

Value indexOf(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  const size_t start = args.size() == 2 ? 0 : text::offsetOf(context, text, args[2].asInt());
  if (start == kNoOffset) return text::indexError(context, args[0], args[2]);
  const size_t found = text::find(text.substr(start), args[1].asText());
  return indexAt(text, found == kNoOffset ? kNoOffset : start + found);
}

Value lastIndexOf(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  const std::string_view part = args[1].asText();
  const size_t start =
      args.size() == 2 ? text.size() : text::offsetOf(context, text, args[2].asInt());
  if (start == kNoOffset) return text::indexError(context, args[0], args[2]);
  return indexAt(text, findLast(context, text.substr(0, start + part.size()), part));
}

Value reverse(Context& context, Arguments args) {
  std::string_view rest = args[0].asText();
  char* reversed = context.arena().allocate<char>(rest.size());
  while (!rest.empty()) {
    const size_t length = utf8::sequenceLength(rest[0]);
    std::copy_n(rest.begin(), length, reversed + rest.size() - length);
    rest.remove_prefix(length);
  }
  return Value::string({reversed, args[0].asText().size()});
}

Value quote(Context& context, Arguments args) {
  constexpr std::string_view kEscaped = "\a\b\t\n\v\f\r\\\"";
  constexpr std::string_view kLetters = "abtnvfr\\\"";
  TextBuilder out(context.arena(), args[0].asText().size() + 2);
  out += '"';
  for (const char byte : args[0].asText()) {
    if ((byte >= '\a' && byte <= '\r') || byte == '\\' || byte == '"') {
      out += '\\';
      out += kLetters[kEscaped.find(byte)];
    } else {
      out += byte;
    }
  }
  return (out += '"').toString();
}

}  // namespace

Library stringMethods() {
  return {
      "strings",
      {
          {.name = "charAt",
           .description = "The character at an index, or an empty string just past the end.",
           .example = R"("naïve".charAt(2))",
           .result = R"("ï")",
           .cost = {3},
           .overloads = {{"string.(int) -> string", charAt}}},
          {.name = "indexOf",
           .description = "Where a string first occurs, at or after an index; -1 if it does not.",
           .example = R"("banana".indexOf("an", 2))",
           .result = "3",
           .cost = kWalksText,
           .overloads = {{"string.(string) -> int", indexOf},
                         {"string.(string, int) -> int", indexOf}}},
          {.name = "lastIndexOf",
           .description = "Where a string last occurs, at or before an index; -1 if it does not.",
           .example = R"("banana".lastIndexOf("an"))",
           .result = "3",
           .cost = kWalksText,
           .overloads = {{"string.(string) -> int", lastIndexOf},
                         {"string.(string, int) -> int", lastIndexOf}}},
          {.name = "lowerAscii",
           .description = "Lowers A to Z, and nothing else.",
           .example = R"("ÉTÉ".lowerAscii())",
           .result = R"("ÉtÉ")",
           .cost = kWalksText,
           .overloads = {{"string.() -> string", text::lowerAscii}}},
          {.name = "upperAscii",
           .description = "Raises a to z, and nothing else.",
           .example = R"("été".upperAscii())",
           .result = R"("éTé")",
           .cost = kWalksText,
           .overloads = {{"string.() -> string", text::upperAscii}}},
          {.name = "replace",
           .description = "Replaces every occurrence, or the first so many.",
           .example = R"("a-b-c".replace("-", "+", 1))",
           .result = R"("a+b-c")",
           .cost = kWalksText,
           .overloads = {{"string.(string, string) -> string", text::replace},
                         {"string.(string, string, int) -> string", text::replace}}},
          {.name = "split",
           .description = "The parts between separators, or at most so many. An empty separator "
                          "gives the characters.",
           .example = R"("k=v=w".split("=", 2))",
           .result = R"(["k","v=w"])",
           .cost = kWalksText,
           .overloads = {{"string.(string) -> list(string)", text::split},
                         {"string.(string, int) -> list(string)", text::split}}},
          {.name = "join",
           .description = "The strings as one, with a separator between them.",
           .example = R"(["x", "y"].join(", "))",
           .result = R"("x, y")",
           .cost = kWalksList,
           .overloads = {{"list(string).() -> string", text::join},
                         {"list(string).(string) -> string", text::join}}},
          {.name = "substring",
           .description = "From one index up to, but not including, another.",
           .example = R"("teapot".substring(3, 5))",
           .result = R"("po")",
           .cost = {4},
           .overloads = {{"string.(int) -> string", text::substring},
                         {"string.(int, int) -> string", text::substring}}},
          {.name = "trim",
           .description = "Without the Unicode white space at either end.",
           .example = R"(" tea\n".trim())",
           .result = R"("tea")",
           .cost = kWalksText,
           .overloads = {{"string.() -> string", text::trim}}},
          {.name = "reverse",
           .description = "The code points in reverse order.",
           .example = R"("café".reverse())",
           .result = R"("éfac")",
           .cost = kWalksText,
           .overloads = {{"string.() -> string", reverse}}},
          {.name = "strings.quote",
           .description = "The string as a CEL literal.",
           .example = R"(strings.quote("a\tb"))",
           .result = R"("\"a\\tb\"")",
           .cost = kWalksText,
           .overloads = {{"(string) -> string", quote}}},
      }};
}

}  // namespace cel
