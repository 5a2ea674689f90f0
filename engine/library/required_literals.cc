// Each part of a pattern is known either exactly, as the few strings that it can match, or loosely,
// as a Requirement. Neighbours that are known exactly are multiplied out:
//
//   \.        (csv|tsv)         $
//   {"."}  x  {"csv", "tsv"}  x  {end}   =   {".csv" end, ".tsv" end}
//
// A loose part, such as `\d+`, ends the run, and the strings so far become literals. The anchors
// travel within the strings, as two bytes that UTF-8 never uses.
#include "engine/library/required_literals.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"

namespace cel {
namespace {

using Form = Requirement::Form;
using Strings = std::vector<std::string>;

constexpr char kStart = '\xFE';
constexpr char kEnd = '\xFF';
constexpr size_t kMostStrings = 16;
constexpr size_t kLargestClass = 4;
constexpr int kMaxNesting = 30;

// Loose, unless it has strings.
struct Part {
  Strings strings = {};
  Requirement requirement = {};
};

Part exactly(std::string_view text) { return {{std::string(text)}}; }
bool requiresNothing(const Requirement& requirement) {
  return requirement.form == Form::All && requirement.parts.empty();
}

Requirement join(Form form, std::vector<Requirement> parts) {
  if (form == Form::Any && std::any_of(parts.begin(), parts.end(), requiresNothing)) return {};
  std::erase_if(parts, requiresNothing);
  return parts.size() == 1 ? std::move(parts[0]) : Requirement{form, std::move(parts)};
}

Requirement literalOf(std::string text) {
  const bool isAtStart = text.starts_with(kStart);
  const bool isAtEnd = text.ends_with(kEnd);
  std::erase_if(text, [](char byte) { return byte == kStart || byte == kEnd; });
  if (text.empty() && !(isAtStart && isAtEnd)) return {};
  return {Form::Literal, {}, std::move(text), isAtStart, isAtEnd};
}

Requirement loosen(Part part) {
  if (part.strings.empty()) return std::move(part.requirement);
  std::vector<Requirement> choices;
  for (std::string& text : part.strings) choices.push_back(literalOf(std::move(text)));
  return join(Form::Any, std::move(choices));
}

Part inSequence(std::vector<Part> parts) {
  std::vector<Requirement> all;
  Strings run{""};
  for (Part& part : parts) {
    if (part.strings.empty() || run.size() * part.strings.size() > kMostStrings) {
      all.push_back(loosen({std::exchange(run, {""})}));
    }
    if (part.strings.empty()) {
      all.push_back(std::move(part.requirement));
    } else if (part.strings.size() == 1) {
      for (std::string& head : run) head += part.strings[0];
    } else {
      Strings longer;
      for (const std::string& head : run) {
        for (const std::string& tail : part.strings) longer.push_back(head + tail);
      }
      run = std::move(longer);
    }
  }
  if (all.empty()) return {std::move(run)};
  all.push_back(loosen({std::move(run)}));
  return {{}, join(Form::All, std::move(all))};
}

Part alternate(std::vector<Part> branches) {
  Strings strings;
  bool isExact = true;
  for (const Part& branch : branches) {
    isExact = isExact && !branch.strings.empty() &&
              strings.size() + branch.strings.size() <= kMostStrings;
    if (isExact) strings.insert(strings.end(), branch.strings.begin(), branch.strings.end());
  }
  if (isExact) return {std::move(strings)};
  std::vector<Requirement> choices;
  choices.reserve(branches.size());
  for (Part& branch : branches) choices.push_back(loosen(std::move(branch)));
  return {{}, join(Form::Any, std::move(choices))};
}

// Whether any `(?flags` names the flag. To take it as set throughout the pattern only lets more
// texts through.
bool mentionsFlag(std::string_view pattern, char flag) {
  for (size_t at = pattern.find("(?"); at != std::string_view::npos;
       at = pattern.find("(?", at + 1)) {
    const std::string_view rest = pattern.substr(at + 2);
    if (rest.substr(0, rest.find_first_not_of("imsU-")).find(flag) != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

class Reader {
 public:
  explicit Reader(std::string_view pattern)
      : rest_(pattern),
        ignoresCase_(mentionsFlag(pattern, 'i')),
        isMultiline_(mentionsFlag(pattern, 'm')) {}

  RequiredLiterals read() {
    Part whole = readAlternatives(0);
    if (isInDoubt_ || !rest_.empty()) return {};
    return {loosen(std::move(whole)), ignoresCase_};
  }

 private:
  // For syntax that is malformed, or so rare that it is not worth the risk of misreading.
  void giveUp() {
    isInDoubt_ = true;
    rest_ = {};
  }

  bool accept(std::string_view symbol) {
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  std::string_view takeCharacter() {
    if (rest_.empty()) giveUp();
    const std::string_view character =
        rest_.substr(0, rest_.empty() ? 0 : utf8::sequenceLength(rest_[0]));
    rest_.remove_prefix(character.size());
    return character;
  }

  void skipPast(std::string_view closer) {
    const size_t end = rest_.find(closer);
    if (end == std::string_view::npos) return giveUp();
    rest_.remove_prefix(end + closer.size());
  }

  // The other cases of a character beyond ASCII are for Unicode to say.
  Part literal(std::string_view character) const {
    if (!ignoresCase_) return exactly(character);
    return utf8::isAscii(character) ? exactly(foldAsciiLetters(character)) : Part();
  }

  Part readAlternatives(int depth) {
    if (depth > kMaxNesting) giveUp();
    std::vector<Part> branches;
    do {
      std::vector<Part> sequence;
      while (!rest_.empty() && rest_[0] != '|' && rest_[0] != ')') readInto(sequence, depth);
      branches.push_back(inSequence(std::move(sequence)));
    } while (accept("|"));
    return alternate(std::move(branches));
  }

  void readInto(std::vector<Part>& sequence, int depth) {
    if (const std::optional<Count> count = readCount()) {
      accept("?");  // To be lazy changes which match is found, not whether one is.
      return sequence.empty() ? giveUp() : repeat(sequence.back(), *count);
    }
    if (accept("(")) return readGroup(sequence, depth);
    if (accept("\\Q")) {
      while (!rest_.empty() && !accept("\\E")) sequence.push_back(literal(takeCharacter()));
      return;
    }
    sequence.push_back(readAtom());
  }

  enum class Count : uint8_t { AtMostOne, AtLeastOne, Any };

  std::optional<Count> readCount() {
    if (accept("?")) return Count::AtMostOne;
    if (accept("+")) return Count::AtLeastOne;
    if (accept("*")) return Count::Any;
    if (!rest_.starts_with('{')) return std::nullopt;
    // RE2 takes a brace that does not open a well-formed count for a literal.
    const std::string_view inside = rest_.substr(1, rest_.find_first_not_of("0123456789,", 1) - 1);
    if (inside.empty()) return std::nullopt;
    const size_t comma = std::min(inside.find(','), inside.size());
    const auto isNumber = [](std::string_view digits) {
      return digits.size() < 5 && digits.find(',') == std::string_view::npos &&
             (digits.size() == 1 || !digits.starts_with('0'));
    };
    rest_.remove_prefix(1 + inside.size());
    if (comma == 0 || !isNumber(inside.substr(0, comma)) ||
        !isNumber(inside.substr(std::min(comma + 1, inside.size()))) || !accept("}")) {
      giveUp();
    }
    return inside[0] == '0' ? Count::Any : Count::AtLeastOne;
  }

  static void repeat(Part& part, Count count) {
    if (count == Count::AtLeastOne) {
      part = {{}, loosen(std::move(part))};
    } else if (count == Count::AtMostOne && !part.strings.empty() &&
               part.strings.size() < kMostStrings) {
      part.strings.emplace_back();
    } else {
      part = {};
    }
  }

  void readGroup(std::vector<Part>& sequence, int depth) {
    if (accept("?P<") || accept("?<")) {
      skipPast(">");
    } else if (accept("?")) {
      rest_.remove_prefix(std::min(rest_.find_first_not_of("imsU-"), rest_.size()));
      if (accept(")")) return;  // Only flags, which a count looks past.
      if (!accept(":")) giveUp();
    }
    sequence.push_back(readAlternatives(depth + 1));
    if (!accept(")")) giveUp();
  }

  Part readAtom() {
    if (accept(".")) return {};
    if (accept("^")) return isMultiline_ ? exactly("") : exactly({&kStart, 1});
    if (accept("$")) return isMultiline_ ? exactly("") : exactly({&kEnd, 1});
    if (accept("\\A")) return exactly({&kStart, 1});
    if (accept("\\z")) return exactly({&kEnd, 1});
    if (accept("\\b") || accept("\\B")) return exactly("");
    if (accept("[")) return readClass();
    return readCharacter();
  }

  // One character, or an escape that stands for any of several.
  Part readCharacter() {
    if (!accept("\\")) return literal(takeCharacter());
    const std::string_view escaped = takeCharacter();
    if (escaped.size() != 1) return giveUp(), Part();
    const char letter = escaped[0];
    if (!isLetter(letter) && !isDigit(letter)) return literal(escaped);
    constexpr std::string_view kControls = "afnrtv";
    if (const size_t at = kControls.find(letter); at != std::string_view::npos) {
      return exactly(std::string_view("\a\f\n\r\t\v").substr(at, 1));
    }
    if (letter == 'x' || toLower(letter) == 'p') {
      if (accept("{")) return skipPast("}"), Part();
      takeCharacter();
      if (letter == 'x') takeCharacter();
    } else if (std::string_view("dDsSwWC").find(letter) == std::string_view::npos) {
      giveUp();
    }
    return {};
  }

  Part readClass() {
    bool isSimple = !accept("^");
    std::vector<Part> members;
    do {
      if (rest_.starts_with("-[:")) giveUp();  // The bracket may end a range or start a name.
      if (rest_.starts_with("[:")) {
        const size_t end = rest_.substr(0, 12).find(":]", 2);
        end == std::string_view::npos ? giveUp() : rest_.remove_prefix(end + 2);
        isSimple = false;
      } else {
        isSimple = isSimple && !rest_.starts_with('-') && members.size() < kLargestClass;
        Part member = readCharacter();
        if (isSimple) members.push_back(std::move(member));
      }
    } while (!isInDoubt_ && !accept("]"));
    return isSimple ? alternate(std::move(members)) : Part();
  }

  std::string_view rest_;
  bool ignoresCase_;
  bool isMultiline_;
  bool isInDoubt_ = false;
};

}  // namespace

RequiredLiterals requiredLiterals(std::string_view pattern) { return Reader(pattern).read(); }

std::string foldAsciiLetters(std::string_view text) {
  constexpr std::string_view kKelvinSign = "\xE2\x84\xAA";
  constexpr std::string_view kLongS = "\xC5\xBF";
  std::string folded;
  folded.reserve(text.size());
  while (!text.empty()) {
    if (text.starts_with(kKelvinSign)) {
      folded += 'k';
      text.remove_prefix(kKelvinSign.size());
    } else if (text.starts_with(kLongS)) {
      folded += 's';
      text.remove_prefix(kLongS.size());
    } else {
      folded += toLower(text[0]);
      text.remove_prefix(1);
    }
  }
  return folded;
}

}  // namespace cel
