// Semantic versions, as https://semver.org defines them and Kubernetes offers them.
#include <algorithm>
#include <array>
#include <optional>

#include "engine/base/ascii.h"
#include "engine/base/bytes.h"
#include "engine/base/cursor.h"
#include "engine/library/libraries.h"
#include "engine/library/opaque_values.h"
#include "engine/value/builders.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

constexpr Cost kReadsVersion{8, kWalksText.stepsPerTextBlock};
constexpr Cost kCompares{3};

bool isIdentifierPart(char c) { return isLetter(c) || isDigit(c) || c == '-'; }
bool isNumeric(std::string_view word) { return std::all_of(word.begin(), word.end(), isDigit); }

std::optional<uint64_t> readNumber(std::string_view digits) {
  return digits.size() > 1 && digits[0] == '0' ? std::nullopt : parseUint(digits);
}

// Passes identifiers with dots between them, and returns whether they are well formed.
bool skipIdentifiers(Cursor& in, bool areCompared) {
  do {
    const std::string_view word = in.takeWhile(isIdentifierPart);
    if (word.empty() || (areCompared && isNumeric(word) && !readNumber(word))) return false;
  } while (in.skip('.'));
  return true;
}

// Numbers come first, in the order of their values, and then words in that of their characters.
std::strong_ordering compareIdentifiers(std::string_view a, std::string_view b) {
  if (isNumeric(a) != isNumeric(b)) return isNumeric(b) <=> isNumeric(a);
  if (isNumeric(a) && a.size() != b.size()) return a.size() <=> b.size();
  return a.compare(b) <=> 0;
}

class Version final : public Opaque {
 public:
  static std::optional<Version> parse(std::string_view text) {
    Version version;
    version.text_ = text;
    Cursor in(text);
    for (uint64_t& part : version.numbers_) {
      if (in.position() > 0 && !in.skip('.')) return std::nullopt;
      const std::optional<uint64_t> number = readNumber(in.takeWhile(isDigit));
      if (!number) return std::nullopt;
      part = *number;
    }
    if (in.skip('-')) {
      const size_t start = in.position();
      if (!skipIdentifiers(in, true)) return std::nullopt;
      version.prerelease_ = in.since(start);
    }
    if ((in.skip('+') && !skipIdentifiers(in, false)) || !in.atEnd()) return std::nullopt;
    return version;
  }

  uint64_t number(size_t index) const { return numbers_[index]; }

  // What follows a '+' names a build, and does not count.
  std::strong_ordering compare(Context& context, const Version& other) const {
    const auto [mine, theirs] =
        std::mismatch(numbers_.begin(), numbers_.end(), other.numbers_.begin());
    if (mine != numbers_.end()) return *mine <=> *theirs;
    // A release comes after its prereleases.
    if (prerelease_.empty() || other.prerelease_.empty()) {
      return prerelease_.empty() <=> other.prerelease_.empty();
    }
    context.spend((prerelease_.size() + other.prerelease_.size()) / 2);
    Cursor a(prerelease_);
    Cursor b(other.prerelease_);
    for (; !a.atEnd() && !b.atEnd(); a.advance(), b.advance()) {
      const std::strong_ordering order = compareIdentifiers(a.takeUntil("."), b.takeUntil("."));
      if (std::is_neq(order)) return order;
    }
    return a.rest().size() <=> b.rest().size();
  }

  std::string_view typeName() const override { return "kubernetes.Semver"; }
  bool equals(Context& context, const Object& other, int /*depth*/) const override {
    return std::is_eq(compare(context, static_cast<const Version&>(other)));
  }
  uint64_t hash(Context& context, int /*depth*/) const override {
    context.spend(prerelease_.size() / kBytesScannedPerStep);
    uint64_t code = hashBytes(prerelease_);
    for (const uint64_t part : numbers_) code = mixHash(code, part);
    return code;
  }
  std::string_view text(Context& /*context*/) const override { return text_; }

 private:
  std::string_view text_;
  std::array<uint64_t, 3> numbers_{};
  std::string_view prerelease_;
};

// Makes "v1.02" into "1.2.0". What is no version stays none.
std::string_view normalizeVersion(Context& context, std::string_view text) {
  Cursor in(text);
  in.skip('v');
  TextBuilder out(context.arena());
  for (int part = 0; part < 3; ++part) {
    const bool isMissing = part > 0 && in.atEnd();
    if (part > 0 && !isMissing && !in.skip('.')) return {};
    if (part > 0) out += '.';
    while (in.peek() == '0' && isDigit(in.peek(1))) in.advance();
    out += isMissing ? "0" : in.takeWhile(isDigit);
  }
  return (out += in.rest()).toText();
}

std::optional<Version> read(Context& context, Arguments args) {
  const bool normalizes = args.size() == 2 && args[1].asBool();
  return Version::parse(normalizes ? normalizeVersion(context, args[0].asText())
                                   : args[0].asText());
}

Value semver(Context& context, Arguments args) {
  if (const std::optional<Version> version = read(context, args)) {
    return makeOpaque(context, *version);
  }
  const bool isLoose = Version::parse(normalizeVersion(context, args[0].asText())).has_value();
  return context.fail("{} is not a semantic version such as 1.2.3{text}", args[0],
                      Value::string(isLoose ? "; semver(x, true) would read it" : ""));
}

Value isSemver(Context& context, Arguments args) {
  return Value::boolean(read(context, args).has_value());
}

template <size_t Index>
Value numberOf(Context& context, Arguments args) {
  const Value number = Value::uinteger(opaqueAs<Version>(args[0]).number(Index));
  const std::optional<int64_t> exact = exactInt(number);
  return exact ? Value::integer(*exact) : context.fail("{} is out of range for int", number);
}

}  // namespace

Library versionFunctions() {
  return {
      "semver",
      {
          {.name = "semver",
           .description = "Reads a semantic version. With true it also takes a leading v, leading "
                          "zeros, and a missing minor or patch number.",
           .example = R"(semver("v1.02", true))",
           .result = R"("1.2.0")",
           .cost = kReadsVersion,
           .overloads = {{"(string) -> kubernetes.Semver", semver},
                         {"(string, bool) -> kubernetes.Semver", semver}}},
          {.name = "isSemver",
           .description = "Whether semver() would read it.",
           .example = R"(isSemver("2.4"))",
           .result = "false",
           .cost = kReadsVersion,
           .overloads = {{"(string) -> bool", isSemver}, {"(string, bool) -> bool", isSemver}}},
          {.name = "major",
           .description = "The first number.",
           .example = R"(semver("3.40.1").major())",
           .result = "3",
           .overloads = {{"kubernetes.Semver.() -> int", numberOf<0>}}},
          {.name = "minor",
           .description = "The second number.",
           .example = R"(semver("3.40.1").minor())",
           .result = "40",
           .overloads = {{"kubernetes.Semver.() -> int", numberOf<1>}}},
          {.name = "patch",
           .description = "The third number.",
           .example = R"(semver("3.40.1").patch())",
           .result = "1",
           .overloads = {{"kubernetes.Semver.() -> int", numberOf<2>}}},
          {.name = "isLessThan",
           .description = "Whether it is the earlier version.",
           .example = R"(semver("2.0.0-rc.1").isLessThan(semver("2.0.0")))",
           .result = "true",
           .cost = kCompares,
           .overloads = {{"kubernetes.Semver.(kubernetes.Semver) -> bool", isLessThan<Version>}}},
          {.name = "isGreaterThan",
           .description = "Whether it is the later version.",
           .example = R"(semver("1.10.0").isGreaterThan(semver("1.9.0")))",
           .result = "true",
           .cost = kCompares,
           .overloads = {{"kubernetes.Semver.(kubernetes.Semver) -> bool",
                          isGreaterThan<Version>}}},
          {.name = "compareTo",
           .description =
               "-1, 0 or 1, as it is earlier, the same or later. What follows a + does not count.",
           .example = R"(semver("1.0.0+a").compareTo(semver("1.0.0+b")))",
           .result = "0",
           .cost = kCompares,
           .overloads = {{"kubernetes.Semver.(kubernetes.Semver) -> int", compareTo<Version>}}},
      },
      {"kubernetes.Semver"}};
}

}  // namespace cel
