#include "engine/library/pattern_shape.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/value/ascii.h"
#include "engine/value/utf8.h"

namespace cel {
namespace {

// Widths are summed in quarters: a literal character seldom keeps a position live, so it counts
// less.
constexpr uint64_t kLiteral = 1;
constexpr uint64_t kClass = 4;
constexpr uint64_t kCeiling = uint64_t{1} << 32U;

constexpr uint64_t kStepsPerPattern = 500;
constexpr uint64_t kStepsPerByte = 20;
constexpr uint64_t kStepsPerUnicodeClass = 10'000;

uint64_t stepsToParse(std::string_view source) {
  const bool hasFlags = source.find("(?") != std::string_view::npos;
  uint64_t steps = kStepsPerPattern + kStepsPerByte * source.size();
  for (size_t at = 0; at + 1 < source.size(); ++at) {
    const bool isProperty = source[at] == '\\' && toLower(source[at + 1]) == 'p';
    // Ignoring case over a wide range visits the whole table of case pairs.
    const bool isWideRange = hasFlags && source[at] == '-' &&
                             (source[at + 1] == '\\' || utf8::sequenceLength(source[at + 1]) > 1);
    if (isProperty || isWideRange) steps += kStepsPerUnicodeClass;
  }
  return steps;
}

class Measurer {
 public:
  explicit Measurer(std::string_view source) : size_(source.size()), rest_(source) {}

  void run(PatternShape& shape) {
    while (!rest_.empty()) readPiece(take());
    for (const uint64_t outer : enclosing_) sum_ += outer;
    shape.width = (sum_ + kClass - 1) / kClass;
    shape.groupNames = std::move(groupNames_);
    shape.mayRescan = repeatsWithoutBound_ && hasChoice_;
  }

 private:
  char take() {
    if (rest_.empty()) return '\0';
    const char next = rest_[0];
    rest_.remove_prefix(1);
    return next;
  }

  void add(uint64_t width) {
    last_ = width;
    sum_ = std::min(sum_ + width, kCeiling);
  }

  void readPiece(char first) {
    switch (first) {
      case '\\': return readEscape();
      case '[': return readClass();
      case '.': return add(kClass);
      case '{': return readCount();
      case '(': return openGroup();
      case ')': return closeGroup();
      case '|': hasChoice_ = true; return;
      case '*':
      case '+': repeatsWithoutBound_ = true; return;
      case '?': return;
      default: return add(utf8::isContinuation(first) ? 0 : kLiteral);
    }
  }

  void readEscape() {
    const char letter = take();
    if (letter == 'Q') {
      const size_t length = std::min(rest_.find("\\E"), rest_.size());
      sum_ += length * kLiteral;
      rest_.remove_prefix(std::min(length + 2, rest_.size()));
      return add(kLiteral);
    }
    if ((toLower(letter) == 'p' || letter == 'x') && take() == '{') {
      while (!rest_.empty() && take() != '}') {
      }
    }
    add(isLetter(letter) ? kClass : kLiteral);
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
    add(kClass);
  }

  void readCount() {
    uint64_t largest = 0;
    uint64_t number = 0;
    while (!rest_.empty() && (isDigit(rest_[0]) || rest_[0] == ',')) {
      const char next = take();
      number = next == ',' ? 0 : std::min<uint64_t>(number * 10 + hexValue(next), 1000);
      largest = std::max(largest, number);
    }
    repeatsWithoutBound_ = repeatsWithoutBound_ || number == 0;
    sum_ -= std::min(sum_, last_);
    add(std::min(std::max(last_, kLiteral) * std::max<uint64_t>(largest, 1), kCeiling));
    if (rest_.starts_with('}')) take();
  }

  void openGroup() {
    enclosing_.push_back(std::exchange(sum_, 0));
    if (rest_.starts_with("?<") && rest_.size() > 2 && isNamePart(rest_[2]))
      groupNames_.push_back(size_ - rest_.size() + 1);
  }

  void closeGroup() {
    if (enclosing_.empty()) return;
    const uint64_t inner = std::exchange(sum_, enclosing_.back());
    enclosing_.pop_back();
    add(inner);
    if (rest_.substr(0, 1).find_first_of("?*+{") == 0) hasChoice_ = true;
  }

  size_t size_;
  std::string_view rest_;
  std::vector<size_t> groupNames_;
  std::vector<uint64_t> enclosing_;
  uint64_t sum_ = 0;
  uint64_t last_ = 0;
  bool repeatsWithoutBound_ = false;
  bool hasChoice_ = false;
};

}  // namespace

PatternShape measurePattern(std::string_view source) {
  PatternShape shape{stepsToParse(source)};
  Measurer(source).run(shape);
  return shape;
}

}  // namespace cel
