// String operations as global functions.
#include "engine/library/formatter.h"
#include "engine/library/letter_case.h"
#include "engine/library/libraries.h"
#include "engine/library/pattern.h"
#include "engine/library/string_algorithms.h"

namespace cel {
namespace {

Value trimPrefix(Context& context, Arguments args) {
  if (!text::startsWith(context, args).asBool()) return args[0];
  return Value::string(args[0].asText().substr(args[1].asText().size()));
}

Value trimSuffix(Context& context, Arguments args) {
  if (!text::endsWith(context, args).asBool()) return args[0];
  const std::string_view text = args[0].asText();
  return Value::string(text.substr(0, text.size() - args[1].asText().size()));
}

Value fillBraces(Context& context, Arguments args) {
  Formatter formatter(context);
  std::string_view rest = args[0].asText();
  for (size_t next = 1;; ++next) {
    const size_t braces = text::find(rest, "{}");
    formatter.writeText(rest.substr(0, braces));
    if (braces == std::string_view::npos) return formatter.finish();
    if (next == args.size())
      return context.fail("the format {} has more placeholders than values", args[0]);
    if (!formatter.write(args[next])) return formatter.finish();
    rest.remove_prefix(braces + 2);
  }
}

Value capture(Context& context, Arguments args) {
  const auto& pattern = args[1].asPrepared<Pattern>();
  Pattern::Search search(context, pattern, args[0].asText(), pattern.groupCount());
  if (!search.next()) return Value::list({});
  ListBuilder groups(context.arena(), pattern.groupCount());
  for (size_t i = 1; i <= pattern.groupCount(); ++i) groups.push(Value::string(search.group(i)));
  return groups.toList();
}

}  // namespace

Library stringGlobals() {
  return {"text",
          {
              {.name = "upper",
               .description = "In upper case, by Unicode's full rules.",
               .example = R"(upper("größe"))",
               .result = R"("GRÖSSE")",
               .cost = kWalksText,
               .overloads = {{"(string) -> string", toUpperCase}}},
              {.name = "lower",
               .description = "In lower case, by Unicode's full rules.",
               .example = R"(lower("ÉTÉ"))",
               .result = R"("été")",
               .cost = kWalksText,
               .overloads = {{"(string) -> string", toLowerCase}}},
              {.name = "trim",
               .description = "The same as s.trim().",
               .example = R"(trim(" tea "))",
               .result = R"("tea")",
               .cost = kWalksText,
               .overloads = {{"(string) -> string", text::trim}}},
              {.name = "trim_prefix",
               .description = "Without the prefix, if it has it.",
               .example = R"(trim_prefix("v1.2", "v"))",
               .result = R"("1.2")",
               .overloads = {{"(string, string) -> string", trimPrefix}}},
              {.name = "trim_suffix",
               .description = "Without the suffix, if it has it.",
               .example = R"(trim_suffix("notes.md", ".md"))",
               .result = R"("notes")",
               .overloads = {{"(string, string) -> string", trimSuffix}}},
              {.name = "replace",
               .description = "The same as s.replace(old, new).",
               .example = R"(replace("a-b-c", "-", "+"))",
               .result = R"("a+b+c")",
               .cost = kWalksText,
               .overloads = {{"(string, string, string) -> string", text::replace}}},
              {.name = "split",
               .description = "The same as s.split(separator).",
               .example = R"(split("x/y", "/"))",
               .result = R"(["x","y"])",
               .cost = kWalksText,
               .overloads = {{"(string, string) -> list(string)", text::split}}},
              {.name = "join",
               .description = "The same as list.join(separator).",
               .example = R"(join(["x", "y"], "/"))",
               .result = R"("x/y")",
               .cost = kWalksList,
               .overloads = {{"(list(string), string) -> string", text::join}}},
              {.name = "starts_with",
               .description = "The same as s.startsWith(prefix).",
               .example = R"(starts_with("teapot", "tea"))",
               .result = "true",
               .intrinsic = Intrinsic::StartsWith,
               .overloads = {{"(string, string) -> bool", text::startsWith}}},
              {.name = "ends_with",
               .description = "The same as s.endsWith(suffix).",
               .example = R"(ends_with("teapot", "pot"))",
               .result = "true",
               .intrinsic = Intrinsic::EndsWith,
               .overloads = {{"(string, string) -> bool", text::endsWith}}},
              {.name = "contains",
               .description = "The same as s.contains(part).",
               .example = R"(contains("teapot", "cup"))",
               .result = "false",
               .cost = kWalksText,
               .intrinsic = Intrinsic::Contains,
               .overloads = {{"(string, string) -> bool", text::contains}}},
              {.name = "length",
               .description = "The number of code points.",
               .example = R"(length("naïve"))",
               .result = "5",
               .overloads = {{"(string) -> int", text::size}}},
              {.name = "substr",
               .description = "The same as s.substring(start, end). Unlike SQL's, it counts from 0 "
                              "and takes an end.",
               .example = R"(substr("teapot", 3, 6))",
               .result = R"("pot")",
               .cost = {4},
               .overloads = {{"(string, int, int) -> string", text::substring}}},
              {.name = "format",
               .description = "Fills each {} with the next value, as %s would.",
               .example = R"(format("{} of {}", 2, "cups"))",
               .result = R"("2 of cups")",
               .cost = kWalksText,
               .overloads = {{"(string) -> string", fillBraces},
                             {"(string, dyn...) -> string", fillBraces}}},
              {.name = "regex_match",
               .description = "The same as s.matches(pattern).",
               .example = R"(regex_match("tea42", r"\d$"))",
               .result = "true",
               .cost = kRunsPattern,
               .prepared = kPatternToTest,
               .intrinsic = Intrinsic::Matches,
               .overloads = {{"(string, string) -> bool", matchesPattern}}},
              {.name = "regex_capture",
               .description = "The groups of the first match, or an empty list.",
               .example = R"x(regex_capture("10:45", r"(\d+):(\d+)"))x",
               .result = R"(["10","45"])",
               .cost = kRunsPattern,
               .prepared = kPatternToFind,
               .overloads = {{"(string, string) -> list(string)", capture}}},
          }};
}

}  // namespace cel
