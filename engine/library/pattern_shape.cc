#include "engine/library/pattern_shape.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"

namespace cel {
namespace {

constexpr uint64_t kCeiling = uint64_t{1} << 30U;
constexpr uint64_t kLargestCount = 1000;  // RE2 refuses more.

constexpr uint64_t kStepsPerPattern = 500;
constexpr uint64_t kStepsPerAtom = 20;
constexpr uint64_t kStepsPerUnicodeClass = 10'000;

uint64_t stepsToParse(std::string_view source) {
  const bool hasFlags = source.find("(?") != std::string_view::npos;
  uint64_t steps = kStepsPerPattern + kStepsPerAtom * source.size();
  for (size_t at = 0; at + 1 < source.size(); ++at) {
    const bool isProperty = source[at] == '\\' && toLower(source[at + 1]) == 'p';
    // Ignoring case over a wide range visits the whole table of case pairs.
    const bool isWideRange = hasFlags && source[at] == '-' &&
                             (source[at + 1] == '\\' || utf8::sequenceLength(source[at + 1]) > 1);
    if (isProperty || isWideRange) steps += kStepsPerUnicodeClass;
    // RE2 searches the rest of the pattern for the `:]`.
    if (source[at] == '[' && source[at + 1] == ':') steps += (source.size() - at) / 16;
  }
  return steps;
}

// Counts the parts of a pattern with every `{n}` written out.
class Measurer {
 public:
  explicit Measurer(std::string_view source) : size_(source.size()), rest_(source) {}

  void run(PatternShape& shape) {
    while (!rest_.empty()) readPiece(take());
    // RE2 takes time quadratic in a run of optional parts.
    shape.stepsToCompile += kStepsPerAtom * total_.atoms + total_.branches * total_.branches / 8;
    // Every live literal has just matched the same character.
    shape.width = total_.atoms - literals_ + total_.branches / 2 +
                  *std::max_element(repeats_.begin(), repeats_.end());
    shape.groupNames = std::move(groupNames_);
  }

 private:
  struct Counts {
    uint64_t atoms = 0;
    uint64_t branches = 0;
  };

  char take() {
    if (rest_.empty()) return '\0';
    const char next = rest_[0];
    rest_.remove_prefix(1);
    return next;
  }

  void addAtom() {
    beforeLast_ = total_;
    ++total_.atoms;
  }

  void addLiteral(char byte) {
    if (utf8::isContinuation(byte)) return;
    addAtom();
    ++literals_;
    ++repeats_[static_cast<uint8_t>(toLower(byte))];
  }

  void readPiece(char first) {
    switch (first) {
      case '\\': return readEscape();
      case '[': return readClass();
      case '.': return addAtom();
      case '{': return readCount();
      case '(': return openGroup();
      case ')': return closeGroup();
      case '|':
      case '*':
      case '+':
      case '?': ++total_.branches; return;
      default: return addLiteral(first);
    }
  }

  void readEscape() {
    const char letter = take();
    if (letter == 'Q') {
      while (!rest_.empty() && !rest_.starts_with("\\E")) addLiteral(take());
      return rest_.remove_prefix(std::min<size_t>(2, rest_.size()));
    }
    if (!isNamePart(letter)) return addLiteral(letter);
    if ((toLower(letter) == 'p' || letter == 'x') && take() == '{') {
      rest_.remove_prefix(std::min(rest_.find('}'), rest_.size()));
      take();
    }
    // A count after `\x41` or `\101` repeats the last digit here, which comes to the same.
    addAtom();
  }

  void readClass() {
    if (rest_.starts_with('^')) take();
    do {
      if (rest_.starts_with("[:")) {
        const size_t end = rest_.substr(0, 12).find(":]");
        if (end != std::string_view::npos) rest_.remove_prefix(end + 1);
      }
      if (take() == '\\') take();
    } while (!rest_.empty() && rest_[0] != ']');
    take();
    addAtom();
  }

  uint64_t readNumber() {
    uint64_t number = 0;
    while (!rest_.empty() && isDigit(rest_[0]))
      number = std::min(number * 10 + hexValue(take()), kLargestCount);
    return number;
  }

  void readCount() {
    const uint64_t least = readNumber();
    const uint64_t most =
        rest_.starts_with(',') && take() == ',' ? std::max(least, readNumber()) : least;
    if (!rest_.starts_with('}')) return addAtom();
    take();
    const uint64_t copies = std::max<uint64_t>(most, 1) - 1;
    total_.atoms =
        std::min(total_.atoms + copies * (total_.atoms - std::min(total_.atoms, beforeLast_.atoms)),
                 kCeiling);
    total_.branches =
        std::min(total_.branches +
                     copies * (total_.branches - std::min(total_.branches, beforeLast_.branches)) +
                     most - least,
                 kCeiling);
  }

  void openGroup() {
    if (rest_.starts_with("?<") && rest_.size() > 2 && isNamePart(rest_[2]))
      groupNames_.push_back(size_ - rest_.size() + 1);
    if (rest_.starts_with('?')) {
      const size_t end = std::min(rest_.find_first_of(":>)"), rest_.size() - 1);
      const char last = rest_[end];
      rest_.remove_prefix(end + 1);
      if (last == ')') return;  // Only flags, which a count looks past.
    }
    enclosing_.push_back(total_);
    addAtom();
  }

  void closeGroup() {
    if (enclosing_.empty()) return;
    beforeLast_ = enclosing_.back();
    enclosing_.pop_back();
  }

  size_t size_;
  std::string_view rest_;
  Counts total_;
  Counts beforeLast_;  // The total before what a count would repeat.
  std::vector<Counts> enclosing_;
  uint64_t literals_ = 0;  // As written, so their copies count as classes do.
  std::array<uint64_t, 256> repeats_{};
  std::vector<size_t> groupNames_;
};

}  // namespace

PatternShape measurePattern(std::string_view source) {
  PatternShape shape;
  shape.stepsToCompile = stepsToParse(source);
  Measurer(source).run(shape);
  return shape;
}

}  // namespace cel
