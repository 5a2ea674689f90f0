#include "engine/syntax/advice.h"

#include <array>
#include <span>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/base/wording.h"

namespace cel {
namespace {

struct Tip {
  std::string_view words;  // Separated by spaces, and matched in any letter case.
  std::string_view text;
};

// The host ends this sentence.
constexpr std::string_view kNoClock = "there is no clock, so ";

constexpr auto kOperators =
    std::to_array<Tip>({{"=", "=="}, {"<>", "!="}, {"and", "&&"}, {"or", "||"}});

constexpr auto kCharacters = std::to_array<Tip>({
    {"\u2018 \u2019 \u201C \u201D \u201E \u00AB \u00BB", "use straight quotes, \" or '"},
    {"\u00A0 \u202F \u3000", "it is a special space, so type an ordinary one"},
    {"\u200B \uFEFF", "it is invisible, so retype this part"},
    {"\u2013 \u2014 \u2212", "use '-'"},
    {"\u2260", "use '!='"},
    {"\u2264", "use '<='"},
    {"\u2265", "use '>='"},
    {"&", "use '&&', or math.bitAnd(a, b)"},
    {"|", "use '||', or math.bitOr(a, b)"},
    {"$ @", "name a key or a named value directly, as in a.b"},
    {"#", "a comment starts with //"},
    {"~", "for a regex use s.matches(pattern)"},
});

constexpr auto kTokens = std::to_array<Tip>({
    {"like ilike glob", "use s.contains(\"x\"), s.startsWith(\"x\") or s.matches(regex)"},
    {"regexp rlike match matches", "use s.matches(regex)"},
    {"contains", "use s.contains(\"x\") for text, or x in list"},
    {"is isnull notnull", "use x == null or x != null, or has(x) for a key that may be missing"},
    {"not", "use '!', as in !(x in list)"},
    {"in", "write x in [1, 2], in lower case and with square brackets"},
    {"between", "write x >= low && x <= high"},
    {"case when then else if", "write condition ? this : that"},
    {"select where", "give only the condition, without SELECT or WHERE"},
    {"as", "convert with int(x), double(x) or string(x)"},
    {"interval", "write duration(\"7d\")"},
    {"->", "select a key with a dot, as in a.b"},
    {";", "only a script, which starts with 'let', has semicolons"},
    {"=", "use '==' to compare"},
});

constexpr auto kFunctions = std::to_array<Tip>({
    {"len char_length json_array_length", "use size(x)"},
    {"count", "use size(list), or size(list.filter(x, condition))"},
    {"coalesce ifnull nvl", "write x != null ? x : other, or m.?key.orValue(other)"},
    {"iif", "write condition ? this : that"},
    {"not", "use '!', as in !(a && b)"},
    {"now getdate", kNoClock},
    {"date datetime", "use timestamp(x)"},
    {"json_extract", "select a key with a dot, as in a.b"},
    {"like glob", "use s.contains(\"x\"), s.startsWith(\"x\") or s.matches(regex)"},
    {"instr", "use s.indexOf(part) or s.contains(part)"},
    {"includes", "use x in list, or s.contains(part)"},
    {"concat", "join text with '+'"},
    {"str tostring", "use string(x)"},
    {"float real", "use double(x)"},
    {"typeof", "use type(x)"},
    {"tolowercase lcase", "use s.lower()"},
    {"touppercase ucase", "use s.upper()"},
    {"any some", "use list.exists(x, condition)"},
    {"every", "use list.all(x, condition)"},
    {"keys", "use m.map(k, k)"},
    {"values", "use m.transformList(k, v, v)"},
});

constexpr auto kVariables = std::to_array<Tip>({
    {"null none nil undefined", "write null, in lower case"},
    {"true", "write true, in lower case"},
    {"false", "write false, in lower case"},
    {"now current_timestamp current_date", kNoClock},
});

std::string_view lookUp(std::span<const Tip> tips, std::string_view word) {
  for (const Tip& tip : tips) {
    for (std::string_view rest = tip.words; !rest.empty();) {
      const size_t length = std::min(rest.find(' '), rest.size());
      if (equalIgnoringCase(rest.substr(0, length), word)) return tip.text;
      rest.remove_prefix(std::min(length + 1, rest.size()));
    }
  }
  return {};
}

std::string clause(std::string_view tip) {
  return tip.empty() ? "" : concat("; ", tip, tip == kNoClock ? wording().passNow : "");
}

}  // namespace

std::string describeStrayCharacter(std::string_view text) {
  const std::string_view character = text.substr(0, utf8::sequenceLength(text[0]));
  std::string_view tip = lookUp(kCharacters, character);
  if (tip.empty() && character.size() > 1) {
    tip = "text needs quotes, and a name with such characters needs backticks";
  }
  return concat("unexpected character ", inQuotes(character), clause(tip));
}

std::string adviceForToken(std::string_view text) { return clause(lookUp(kTokens, text)); }

std::string adviceForFunction(std::string_view name) { return clause(lookUp(kFunctions, name)); }

std::string adviceForVariable(std::string_view name) { return clause(lookUp(kVariables, name)); }

std::string_view equivalentOperator(std::string_view text) { return lookUp(kOperators, text); }

}  // namespace cel
