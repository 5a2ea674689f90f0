// Finding and replacing with regular expressions.
#include "engine/base/ascii.h"
#include "engine/library/libraries.h"
#include "engine/library/pattern.h"
#include "engine/library/string_algorithms.h"
#include "engine/value/builders.h"

namespace cel {
namespace {

using text::limitIn;

const Pattern& patternIn(Arguments args) { return args[1].asPrepared<Pattern>(); }

// Gives the highest group that the replacement uses, as an int, or an error.
Value checkReplacement(Context& context, Value replacement, const Pattern& pattern) {
  const std::string_view text = replacement.asText();
  int64_t highest = 0;
  for (size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\', at + 2)) {
    const char next = at + 1 < text.size() ? text[at + 1] : ' ';
    if (next == '\\') continue;
    if (!isDigit(next)) {
      return context.fail("bad replacement {}: a backslash needs a digit or another backslash",
                          replacement);
    }
    highest = std::max<int64_t>(highest, next - '0');
  }
  if (static_cast<size_t>(highest) <= pattern.groupCount()) return Value::integer(highest);
  return context.fail("bad replacement {}: the pattern has no group {}", replacement,
                      Value::integer(highest));
}

void expand(Context& context, std::string_view replacement, const Pattern::Search& match,
            TextBuilder& out) {
  context.spend(replacement.size() / 2);
  for (size_t at = 0; at < replacement.size(); ++at) {
    if (replacement[at] != '\\' || replacement[++at] == '\\') {
      out += replacement[at];
    } else {
      const std::string_view group = match.group(hexValue(replacement[at]));
      context.spend(group.size() / kBytesScannedPerStep);
      out += group;
    }
  }
}

Value replace(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  const Value groups = checkReplacement(context, args[2], patternIn(args));
  if (groups.isError()) {  // As in cel-go, that matters only if it would be used.
    return limitIn(args, 3) != 0 && patternIn(args).matches(context, text) ? groups : args[0];
  }
  Pattern::Search search(context, patternIn(args), text, static_cast<size_t>(groups.asInt()));
  TextBuilder out(context.arena(), text.size());
  size_t copied = 0;
  for (uint64_t left = limitIn(args, 3); left > 0 && search.next(); --left) {
    out += text.substr(copied, search.start() - copied);
    expand(context, args[2].asText(), search, out);
    copied = search.start() + search.group(0).size();
  }
  return (out += text.substr(copied)).toString();
}

Value tooManyGroups(Context& context) {
  return context.fail(
      "the pattern may have one capture group at most; write the others as (?:...)");
}

Value extract(Context& context, Arguments args) {
  const size_t groups = patternIn(args).groupCount();
  if (groups > 1) return tooManyGroups(context);
  Pattern::Search search(context, patternIn(args), args[0].asText(), groups);
  if (!search.next() || (groups == 1 && search.group(1).empty())) return Value::none();
  return context.makeOptional(Value::string(search.group(groups)));
}

Value collect(Context& context, Arguments args, size_t group) {
  Pattern::Search search(context, patternIn(args), args[0].asText(), group);
  ListBuilder found(context.arena());
  while (found.size() < limitIn(args, 2) && search.next()) {
    if (group == 0 || !search.group(group).empty()) found.push(Value::string(search.group(group)));
  }
  return found.toList();
}

Value extractAll(Context& context, Arguments args) {
  const size_t groups = patternIn(args).groupCount();
  return groups > 1 ? tooManyGroups(context) : collect(context, args, groups);
}

Value find(Context& context, Arguments args) {
  Pattern::Search search(context, patternIn(args), args[0].asText(), 0);
  return Value::string(search.next() ? search.group(0) : "");
}

Value findAll(Context& context, Arguments args) { return collect(context, args, 0); }

}  // namespace

Library regexFunctions() {
  return {
      "regex",
      {
          {.name = "regex.replace",
           .description =
               R"(Replaces all matches, or the first so many. \1 to \9 stand for groups, and \0 for the match.)",
           .example = R"x(regex.replace("Ada Novak", r"(\w+) (\w+)", r"\2, \1"))x",
           .result = R"("Novak, Ada")",
           .cost = {kRunsPattern.steps, kWalksText.stepsPerTextBlock},
           .prepared = kPatternArgument,
           .overloads = {{"(string, string, string) -> string", replace},
                         {"(string, string, string, int) -> string", replace}}},
          {.name = "regex.extract",
           .description = "The first match, or its one group unless that is empty.",
           .example = R"x(regex.extract("id=42", r"id=(\d+)"))x",
           .result = R"("42")",
           .cost = kRunsPattern,
           .prepared = kPatternToFind,
           .overloads = {{"(string, string) -> optional(string)", extract}}},
          {.name = "regex.extractAll",
           .description = "The same for every match.",
           .example = R"x(regex.extractAll("a=1 b=2", r"=(\d)"))x",
           .result = R"(["1","2"])",
           .cost = kRunsPattern,
           .prepared = kPatternArgument,
           .overloads = {{"(string, string) -> list(string)", extractAll}}},
          {.name = "find",
           .description = "The first match, or an empty string.",
           .example = R"("room 12b".find("[0-9]+"))",
           .result = R"("12")",
           .cost = kRunsPattern,
           .prepared = kPatternToFind,
           .overloads = {{"string.(string) -> string", find}}},
          {.name = "findAll",
           .description = "All matches, or the first so many.",
           .example = R"("1, 22, 333".findAll("[0-9]+", 2))",
           .result = R"(["1","22"])",
           .cost = kRunsPattern,
           .prepared = kPatternArgument,
           .overloads = {{"string.(string) -> list(string)", findAll},
                         {"string.(string, int) -> list(string)", findAll}}},
      }};
}

}  // namespace cel
