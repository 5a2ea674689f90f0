// The formats that Kubernetes has names for. What validate() says is a result that people's rules
// compare and show, so it is in Kubernetes' words exactly.
#include <cctz/civil_time.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/ascii.h"
#include "engine/base/bytes.h"
#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/base/quoting.h"
#include "engine/library/libraries.h"
#include "engine/library/opaque_values.h"
#include "engine/library/url.h"
#include "engine/value/builders.h"

namespace cel {
namespace {

using Problems = std::vector<std::string>;

constexpr size_t kLongestWord = 63;
constexpr size_t kLongestSubdomain = 253;

constexpr std::string_view kNotLabel =
    "a lowercase RFC 1123 label must consist of lower case alphanumeric characters or '-', and "
    "must start and end with an alphanumeric character (e.g. 'my-name',  or '123-abc', regex used "
    "for validation is '[a-z0-9]([-a-z0-9]*[a-z0-9])?')";
constexpr std::string_view kNotSubdomain =
    "a lowercase RFC 1123 subdomain must consist of lower case alphanumeric characters, '-' or "
    "'.', and must start and end with an alphanumeric character (e.g. 'example.com', regex used "
    R"(for validation is '[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*'))";
constexpr std::string_view kNot1035Label =
    "a DNS-1035 label must consist of lower case alphanumeric characters or '-', start with an "
    "alphabetic character, and end with an alphanumeric character (e.g. 'my-name',  or 'abc-123', "
    "regex used for validation is '[a-z]([-a-z0-9]*[a-z0-9])?')";
constexpr std::string_view kNotName =
    "must consist of alphanumeric characters, '-', '_' or '.', and must start and end with an "
    "alphanumeric character (e.g. 'MyName',  or 'my.name',  or '123-abc', regex used for "
    "validation is '([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9]')";
constexpr std::string_view kNotLabelValue =
    "a valid label must be an empty string or consist of alphanumeric characters, '-', '_' or '.', "
    "and must start and end with an alphanumeric character (e.g. 'MyValue',  or 'my_value',  or "
    "'12345', regex used for validation is '(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])?')";

bool isAlphanumeric(char c) { return isLetter(c) || isDigit(c); }
bool isSmallOrDigit(char c) { return isAlphanumeric(c) && c == toLower(c); }

// Whether it starts and ends with what `isPlain` takes, and has only that and `joiners` between.
bool isWord(std::string_view text, bool (*isPlain)(char), std::string_view joiners) {
  return !text.empty() && isPlain(text[0]) && isPlain(text.back()) &&
         std::all_of(text.begin(), text.end(), [&](char c) {
           return isPlain(c) || joiners.find(c) != std::string_view::npos;
         });
}

bool isLabel(std::string_view text) { return isWord(text, isSmallOrDigit, "-"); }
bool isName(std::string_view text) { return isWord(text, isAlphanumeric, "-_."); }

bool isSubdomain(std::string_view text) {
  Cursor in(text);
  do {
    if (!isLabel(in.takeUntil("."))) return false;
  } while (in.skip('.'));
  return true;
}

// Kubernetes counts bytes, whichever `unit` it names.
Problems checkWord(std::string_view text, size_t longest, std::string_view unit, bool isWellFormed,
                   std::string_view otherwise) {
  Problems problems;
  if (text.size() > longest)
    problems.push_back(concat("must be no more than ", longest, " ", unit));
  if (!isWellFormed) problems.emplace_back(otherwise);
  return problems;
}

Problems checkLabel(Context& /*context*/, std::string_view text) {
  return checkWord(text, kLongestWord, "characters", isLabel(text),
                   isSubdomain(text) ? "must not contain dots" : kNotLabel);
}

Problems checkSubdomain(Context& /*context*/, std::string_view text) {
  return checkWord(text, kLongestSubdomain, "characters", isSubdomain(text), kNotSubdomain);
}

Problems check1035Label(Context& /*context*/, std::string_view text) {
  return checkWord(text, kLongestWord, "characters", isLabel(text) && isLetter(text[0]),
                   kNot1035Label);
}

// The start of a name may end with a hyphen. Kubernetes puts one letter in place of that and of the
// character before it.
template <Problems (*Check)(Context&, std::string_view)>
Problems checkPrefix(Context& context, std::string_view text) {
  if (text.size() < 2 || !text.ends_with('-')) return Check(context, text);
  TextBuilder masked(context.arena(), text.size());
  return Check(context, ((masked += text.substr(0, text.size() - 2)) += 'a').toText());
}

Problems checkLabelValue(Context& /*context*/, std::string_view text) {
  return checkWord(text, kLongestWord, "bytes", text.empty() || isName(text), kNotLabelValue);
}

Problems checkQualifiedName(Context& /*context*/, std::string_view text) {
  const size_t slash = text.find('/');
  if (slash != text.rfind('/')) {
    return {concat("a valid label key ", kNotName,
                   " with an optional DNS subdomain prefix and '/' (e.g. 'example.com/MyName')")};
  }
  Problems problems;
  const std::string_view name = text.substr(slash == std::string_view::npos ? 0 : slash + 1);
  if (slash == 0) {
    problems.emplace_back("prefix part must be non-empty");
  } else if (slash != std::string_view::npos) {
    const std::string_view prefix = text.substr(0, slash);
    problems = checkWord(prefix, kLongestSubdomain, "bytes", isSubdomain(prefix), kNotSubdomain);
    for (std::string& problem : problems) problem.insert(0, "prefix part ");
  }
  if (name.empty()) problems.emplace_back("name part must be non-empty");
  for (const std::string& problem :
       checkWord(name, kLongestWord, "bytes", isName(name), kNotName)) {
    problems.push_back("name part " + problem);
  }
  return problems;
}

Problems checkUri(Context& context, std::string_view text) {
  const std::string problem = Url::checkRequest(context, text);
  if (problem.empty()) return {};
  constexpr size_t kLongestShown = 2048;
  return {concat("parse \"", printable(text, kLongestShown), "\": ", problem)};
}

// Passes `count` characters that satisfy `test`, and returns whether there were so many.
bool skipExactly(Cursor& in, size_t count, bool (*test)(char)) {
  for (; count > 0 && test(in.peek()); --count) in.advance();
  return count == 0;
}

// A number of `width` digits, or -1.
int readField(Cursor& in, size_t width) {
  int number = 0;
  for (; width > 0 && isDigit(in.peek()); --width, in.advance()) {
    number = 10 * number + (in.peek() - '0');
  }
  return width == 0 ? number : -1;
}

Problems checkUuid(Context& /*context*/, std::string_view text) {
  Cursor in(text);
  bool isValid = skipExactly(in, 8, isHexDigit);
  for (const size_t count : {4U, 4U, 4U, 12U}) {
    in.skip('-');
    isValid = isValid && skipExactly(in, count, isHexDigit);
  }
  return isValid && in.atEnd() ? Problems() : Problems{"does not match the UUID format"};
}

Problems checkBase64(Context& /*context*/, std::string_view text) {
  Cursor in(text);
  in.takeWhile([](char c) { return isAlphanumeric(c) || c == '+' || c == '/'; });
  const bool isValid = !text.empty() && text.size() % 4 == 0 &&
                       (in.atEnd() || in.rest() == "=" || in.rest() == "==");
  return isValid ? Problems() : Problems{"invalid base64"};
}

bool skipDate(Cursor& in) {
  const int year = readField(in, 4);
  const int month = in.skip('-') ? readField(in, 2) : -1;
  const int day = in.skip('-') ? readField(in, 2) : -1;
  const cctz::civil_day date(year, month, day);  // It carries a field that is out of range.
  return year >= 0 && date.month() == month && date.day() == day;
}

bool skipTime(Cursor& in) {
  for (const int greatest : {23, 59, 59}) {
    const int number = greatest == 23 || in.skip(':') ? readField(in, 2) : -1;
    if (number < 0 || number > greatest) return false;
  }
  if ((in.skip('.') || in.skip(',')) && in.takeWhile(isDigit).empty()) return false;
  if (in.skip('Z') || in.skip('z')) return true;
  return (in.skip('+') || in.skip('-')) && readField(in, 2) >= 0 && in.skip(':') &&
         readField(in, 2) >= 0;
}

Problems checkDate(Context& /*context*/, std::string_view text) {
  Cursor in(text);
  return skipDate(in) && in.atEnd() ? Problems() : Problems{"invalid date"};
}

Problems checkDateTime(Context& /*context*/, std::string_view text) {
  Cursor in(text);
  const bool isValid = skipDate(in) && (in.skip('T') || in.skip('t')) && skipTime(in) && in.atEnd();
  return isValid ? Problems() : Problems{"invalid datetime"};
}

struct FormatRow {
  std::string_view function;
  std::string_view description;
  std::string_view example;  // Each gives true.
  Problems (*check)(Context& context, std::string_view text);

  std::string_view name() const { return function.substr(function.find('.') + 1); }
};

constexpr std::array<FormatRow, 13> kFormats{{
    {"format.dns1123Label", "Up to 63 small letters, digits and inner hyphens.",
     R"(format.dns1123Label().validate("Web").hasValue())", checkLabel},
    {"format.dns1123Subdomain", "Such labels with dots between them, up to 253 characters in all.",
     R"(format.dns1123Subdomain().validate("a..b").hasValue())", checkSubdomain},
    {"format.dns1035Label", "Such a label that starts with a letter.",
     R"(format.dns1035Label().validate("1st").hasValue())", check1035Label},
    {"format.dns1123LabelPrefix", "As dns1123Label, but it may end with a hyphen.",
     R"(!format.dns1123LabelPrefix().validate("web-").hasValue())", checkPrefix<checkLabel>},
    {"format.dns1123SubdomainPrefix", "As dns1123Subdomain, but it may end with a hyphen.",
     R"(!format.dns1123SubdomainPrefix().validate("a.web-").hasValue())",
     checkPrefix<checkSubdomain>},
    {"format.dns1035LabelPrefix", "As dns1035Label, but it may end with a hyphen.",
     R"(!format.dns1035LabelPrefix().validate("web-").hasValue())", checkPrefix<check1035Label>},
    {"format.labelValue", "Up to 63 letters and digits with -, _ or . within them, or nothing.",
     R"(format.labelValue().validate("a b").hasValue())", checkLabelValue},
    {"format.qualifiedName",
     "Such a value that is not empty, perhaps after a subdomain and a slash.",
     R"(!format.qualifiedName().validate("example.org/Tier").hasValue())", checkQualifiedName},
    {"format.uri", "What isURL() takes.", R"(format.uri().validate("a/b").hasValue())", checkUri},
    {"format.uuid", "A UUID, with or without its hyphens.",
     R"(format.uuid().validate("1234").hasValue())", checkUuid},
    {"format.byte", "Base64 with its padding.", R"(format.byte().validate("YQ").hasValue())",
     checkBase64},
    {"format.date", "A date such as 2026-03-02.",
     R"(format.date().validate("2026-02-29").hasValue())", checkDate},
    {"format.datetime", "A date and a time with its zone, as in RFC 3339.",
     R"(format.datetime().validate("2026-03-02 10:00").hasValue())", checkDateTime},
}};

class NamedFormat final : public Opaque {
 public:
  explicit NamedFormat(const FormatRow& row) : row_(&row) {}

  const FormatRow& row() const { return *row_; }

  std::string_view typeName() const override { return "kubernetes.NamedFormat"; }
  bool equals(Context& /*context*/, const Object& other, int /*depth*/) const override {
    return row_ == static_cast<const NamedFormat&>(other).row_;
  }
  uint64_t hash(Context& /*context*/, int /*depth*/) const override {
    return hashBytes(row_->function);
  }
  std::string_view text(Context& /*context*/) const override { return row_->name(); }

 private:
  const FormatRow* row_;
};

template <size_t Index>
Value formatAt(Context& context, Arguments /*args*/) {
  return makeOpaque(context, NamedFormat(kFormats[Index]));
}

template <size_t... Indexes>
constexpr std::array<Implementation, sizeof...(Indexes)> constructors(
    std::index_sequence<Indexes...> /*unused*/) {
  return {formatAt<Indexes>...};
}

Value named(Context& context, Arguments args) {
  for (const FormatRow& row : kFormats) {
    if (row.name() == args[0].asText()) {
      return context.makeOptional(makeOpaque(context, NamedFormat(row)));
    }
  }
  return Value::none();
}

Value validate(Context& context, Arguments args) {
  const Problems problems = opaqueAs<NamedFormat>(args[0]).row().check(context, args[1].asText());
  if (problems.empty()) return Value::none();
  ListBuilder list(context.arena(), problems.size());
  for (const std::string& problem : problems) list.push(context.makeString(problem));
  return context.makeOptional(list.toList());
}

}  // namespace

Library namedFormatFunctions() {
  Library library{
      "format",
      {
          {.name = "validate",
           .description = "What is wrong with the string. The optional is empty if nothing is.",
           .example = R"(format.date().validate("2 March"))",
           .result = R"(["invalid date"])",
           .cost = {20, kBytesScannedPerStep},
           .overloads = {{"kubernetes.NamedFormat.(string) -> optional(list(string))", validate}}},
          {.name = "format.named",
           .description = "The format of that name, among those below.",
           .example = R"(format.named("uuid").value() == format.uuid())",
           .result = "true",
           .cost = {4},
           .overloads = {{"(string) -> optional(kubernetes.NamedFormat)", named}}},
      },
      {"kubernetes.NamedFormat"}};
  constexpr auto kConstructors = constructors(std::make_index_sequence<kFormats.size()>());
  for (size_t i = 0; i < kFormats.size(); ++i) {
    library.functions.push_back(
        {.name = kFormats[i].function,
         .description = kFormats[i].description,
         .example = kFormats[i].example,
         .result = "true",
         .overloads = {{"() -> kubernetes.NamedFormat", kConstructors[i]}}});
  }
  return library;
}

}  // namespace cel
