#include "engine/library/pattern_shape.h"

#include <algorithm>
#include <array>
#include <optional>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"
#include "engine/library/pattern_reader.h"

namespace cel {
namespace {

using PieceKind = PatternPiece::Kind;

constexpr uint64_t kCeiling = uint64_t{1} << 30U;
constexpr uint64_t kLargestCount = 1000;  // RE2 refuses more.

constexpr uint64_t kStepsPerPattern = 500;
constexpr uint64_t kStepsPerAtom = 20;
constexpr uint64_t kStepsPerUnicodeClass = 10'000;

constexpr uint64_t kBytesPerPattern = 1024;
constexpr uint64_t kBytesPerSourceByte = 16;
constexpr uint64_t kBytesPerPiece = 64;
constexpr uint64_t kBytesPerUnicodeClass = 8192;

// A class costs a step a byte for each so many members beyond ASCII, up to a limit that the 64 ways
// to go on from a byte of UTF-8 set.
constexpr uint64_t kMembersPerStep = 256;
constexpr uint64_t kMostStepsPerClass = 24;

// Each set can double the automaton's states.
constexpr uint64_t kMostSetsIfSimple = 4;
constexpr uint64_t kFewAtoms = 8;

void measureParsing(std::string_view source, PatternShape& shape) {
  const bool hasFlags = source.find("(?") != std::string_view::npos;
  shape.stepsToCompile = kStepsPerPattern + kStepsPerAtom * source.size();
  shape.bytesOfSyntax = kBytesPerPattern + kBytesPerSourceByte * source.size();
  for (size_t at = 0; at + 1 < source.size(); ++at) {
    const bool isProperty = source[at] == '\\' && toLower(source[at + 1]) == 'p';
    // Ignoring case over a wide range visits the whole table of case pairs.
    const bool isWideRange = hasFlags && source[at] == '-' &&
                             (source[at + 1] == '\\' || utf8::sequenceLength(source[at + 1]) > 1);
    if (isProperty || isWideRange) {
      shape.stepsToCompile += kStepsPerUnicodeClass;
      shape.bytesOfSyntax += kBytesPerUnicodeClass;
    }
    shape.hasLargeClass = shape.hasLargeClass || isProperty;
    // RE2 searches the rest of the pattern for the `:]`.
    if (source[at] == '[' && source[at + 1] == ':') {
      shape.stepsToCompile += (source.size() - at) / 16;
    }
  }
}

uint64_t membersBeyondAscii(std::string_view set) {
  uint64_t members = 0;
  for (; !set.empty(); set.remove_prefix(1)) {
    if (utf8::sequenceLength(set[0]) > 1 || set.starts_with("\\x{")) ++members;
  }
  return members;
}

// One for each range of bytes.
uint64_t instructionsFor(std::string_view set) {
  constexpr uint64_t kForAllOfUtf8 = 8;
  const bool isComplement = set == "." || set.find('^') != std::string_view::npos ||
                            (set[0] == '\\' && set.find_first_of("DSW") == 1);
  const auto escapes = static_cast<uint64_t>(std::count(set.begin(), set.end(), '\\'));
  return (isComplement ? kForAllOfUtf8 : 0) + 1 + set.size() / 2 + 2 * escapes;
}

// Counts the parts of a pattern with every `{n}` written out.
class Measurer {
 public:
  Measurer(std::string_view source, PatternShape& shape) : source_(source), shape_(shape) {}

  void run() {
    PatternReader reader(source_);
    while (const std::optional<PatternPiece> piece = reader.next()) add(*piece);
    // RE2 takes time quadratic in a run of optional parts.
    shape_.stepsToCompile += kStepsPerAtom * total_.atoms + total_.branches * total_.branches / 8;
    // Every live literal has just matched the same character.
    shape_.width = total_.atoms - literals_ + total_.branches / 2 +
                   *std::max_element(repeats_.begin(), repeats_.end());
    shape_.stepsPerByteForLongClasses = total_.classSteps;
    shape_.hasLargeClass = shape_.hasLargeClass || total_.classSteps != 0;
    if (total_.sets <= kMostSetsIfSimple && !shape_.hasLargeClass) {
      constexpr uint64_t kInEveryProgram = 5;
      shape_.sizeIfSimple = kInEveryProgram + total_.instructions + total_.branches;
    }
    shape_.mayOvershoot = shape_.mayOvershoot || total_.atoms > kFewAtoms;
  }

 private:
  struct Counts {
    uint64_t atoms = 0;
    uint64_t branches = 0;
    uint64_t sets = 0;
    uint64_t instructions = 0;
    uint64_t classSteps = 0;
  };

  void add(const PatternPiece& piece) {
    // Whatever gets into a loop on the last character, as in `#\w+`, has matched. After any other
    // loop there is more to match, which a long run may turn out to lack.
    if (hasLooped_ && piece.kind != PieceKind::Close) shape_.mayOvershoot = true;
    if (piece.kind != PieceKind::Literal) shape_.bytesOfSyntax += kBytesPerPiece;
    if (piece.kind != PieceKind::Literal) endPrefix(piece);
    switch (piece.kind) {
      case PieceKind::Literal: addLiteral(piece.text); break;
      case PieceKind::Set: addSet(piece.text); break;
      case PieceKind::Assertion: addAssertion(piece.text); break;
      case PieceKind::Open: openGroup(piece.text); break;
      case PieceKind::Close: closeGroup(); break;
      case PieceKind::Flags: return;
      case PieceKind::Or: ++total_.branches; break;
      case PieceKind::Repeat: repeat(piece); break;
    }
    previous_ = piece.kind;
  }

  void endPrefix(const PatternPiece& piece) {
    const bool mayRepeatLast = piece.kind == PieceKind::Repeat || piece.kind == PieceKind::Flags;
    if (isInPrefix_ && mayRepeatLast) shape_.prefix.resize(lastInPrefix_);
    if (piece.kind == PieceKind::Or && enclosing_.empty()) shape_.prefix.clear();
    isInPrefix_ = piece.text.data() == source_.data() && piece.text == "^";
  }

  void addAtom(uint64_t instructions) {
    beforeLast_ = total_;
    ++total_.atoms;
    total_.instructions += instructions;
  }

  void addLiteral(std::string_view character) {
    if (isInPrefix_) {
      lastInPrefix_ = shape_.prefix.size();
      shape_.prefix += character;
    }
    countLiteral(character);
  }

  void countLiteral(std::string_view character) {
    // Of ASCII, only k and s have a third case, which takes instructions of its own.
    const char lower = toLower(character[0]);
    const bool hasFarCases =
        mayIgnoreCase_ && (character.size() > 1 || lower == 'k' || lower == 's');
    // RE2 compares a prefix by itself, and compiles only the rest.
    addAtom(isInPrefix_ ? 0 : character.size() + (hasFarCases ? 3 : 0));
    ++literals_;
    ++repeats_[static_cast<uint8_t>(lower)];
  }

  void addAssertion(std::string_view text) {
    if (text.size() == 1) return countLiteral(text);
    addAtom(1);
  }

  void addSet(std::string_view set) {
    addAtom(instructionsFor(set));
    ++total_.sets;
    total_.classSteps += std::min(membersBeyondAscii(set) / kMembersPerStep, kMostStepsPerClass);
  }

  void repeat(const PatternPiece& piece) {
    const bool loops = piece.most == PatternPiece::kUnbounded;
    const uint64_t least = std::min(piece.least, kLargestCount);
    const uint64_t most = loops ? least : std::clamp(piece.most, least, kLargestCount);
    const uint64_t copies = std::max<uint64_t>(most, 1) - 1;
    for (const auto count : {&Counts::atoms, &Counts::branches, &Counts::sets,
                             &Counts::instructions, &Counts::classSteps}) {
      const uint64_t each = total_.*count - std::min(total_.*count, beforeLast_.*count);
      total_.*count = std::min(total_.*count + copies * each, kCeiling);
    }
    total_.branches += loops ? 1 : most - least;
    hasLooped_ = hasLooped_ || loops;
    if (loops && previous_ != PieceKind::Literal && previous_ != PieceKind::Set) {
      shape_.mayOvershoot = true;
    }
  }

  void openGroup(std::string_view opening) {
    if (opening.starts_with("(?<") && opening.size() > 3 && isNamePart(opening[3])) {
      shape_.groupNames.push_back(static_cast<size_t>(opening.data() - source_.data()) + 2);
    }
    enclosing_.push_back(total_);
    addAtom(2);
  }

  void closeGroup() {
    if (enclosing_.empty()) return;
    beforeLast_ = enclosing_.back();
    enclosing_.pop_back();
  }

  std::string_view source_;
  PatternShape& shape_;
  bool mayIgnoreCase_ = source_.find("(?i") != std::string_view::npos;
  Counts total_;
  Counts beforeLast_;  // The total before what a count would repeat.
  std::vector<Counts> enclosing_;
  uint64_t literals_ = 0;  // As written, so their copies count as classes do.
  std::array<uint64_t, 256> repeats_{};
  PieceKind previous_ = PieceKind::Open;
  bool isInPrefix_ = false;
  size_t lastInPrefix_ = 0;  // Where its last character starts.
  bool hasLooped_ = false;
};

}  // namespace

PatternShape measurePattern(std::string_view source) {
  PatternShape shape;
  measureParsing(source, shape);
  Measurer(source, shape).run();
  return shape;
}

}  // namespace cel
