#include "engine/library/pattern.h"

#include <re2/re2.h>

#include <algorithm>
#include <string>
#include <utility>

#include "engine/base/concat.h"
#include "engine/base/precondition.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/library/pattern_gauge.h"
#include "engine/library/pattern_shape.h"

namespace cel {
namespace {

// RE2 keeps a program, and the three automata that grow with use, within one budget, of which each
// automaton may take a third. It cannot say how much it has used. So we size the budget to the
// pattern, and count the thirds that its use can touch.
constexpr uint64_t kAutomata = 3;
// RE2 does without an automaton, and is far slower, unless there is room for 20 of the largest
// states.
constexpr uint64_t kSimpleAutomaton = 2048;
constexpr uint64_t kSimpleAutomatonPerInstruction = 400;
constexpr uint64_t kSmallBudget = uint64_t{64} << 10U;
constexpr uint64_t kLargestSmallProgram = 64;
constexpr uint64_t kBudgetPerInstruction = 512;
// Read backwards, as it is to find where a match starts, `\pL` has many more states.
constexpr uint64_t kBudgetPerInstructionBackwards = 1536;
constexpr uint64_t kMostBudgetBackwards = uint64_t{2} << 20U;
constexpr uint64_t kLargestBudget = uint64_t{24} << 20U;  // Enough for \pL{1000}.
constexpr uint64_t kBytesPerInstruction = 64;  // With the tables that are built beside the program.
constexpr uint64_t kBudgetBytesPerStep = 2;

uint64_t sizeOf(const RE2& regex) { return static_cast<uint64_t>(regex.ProgramSize()); }
bool isTooLarge(const RE2& regex) { return regex.error_code() == RE2::ErrorPatternTooLarge; }

std::unique_ptr<RE2> compile(Context& context, const std::string& source, uint64_t steps,
                             uint64_t budget) {
  context.spend(steps);
  RE2::Options options;
  options.set_log_errors(false);
  options.set_max_mem(static_cast<int64_t>(budget));
  auto regex = std::make_unique<RE2>(source, options);
  // The size is known only afterwards, but the budget bounds the time that this has taken.
  if (regex->ok()) context.spend(20 * sizeOf(*regex));
  if (isTooLarge(*regex)) context.spend(budget / kBudgetBytesPerStep);
  return regex;
}

std::unique_ptr<RE2> compileToFit(Context& context, const std::string& source,
                                  const PatternShape& shape, bool readsBackwards) {
  const uint64_t steps = shape.stepsToCompile;
  const uint64_t tight =
      kAutomata * (kSimpleAutomaton + kSimpleAutomatonPerInstruction * shape.sizeIfSimple);
  if (shape.sizeIfSimple != 0 && tight < kSmallBudget) {
    std::unique_ptr<RE2> regex = compile(context, source, steps, tight);
    if (regex->ok() ? sizeOf(*regex) <= shape.sizeIfSimple : !isTooLarge(*regex)) return regex;
  }
  std::unique_ptr<RE2> regex = compile(context, source, steps, kSmallBudget);
  if (isTooLarge(*regex)) regex = compile(context, source, steps, kLargestBudget);
  if (!regex->ok() || sizeOf(*regex) <= kLargestSmallProgram) return regex;
  uint64_t budget = kSmallBudget + kBudgetPerInstruction * sizeOf(*regex);
  if (readsBackwards && shape.hasLargeClass) {
    budget += std::min(kBudgetPerInstructionBackwards * sizeOf(*regex), kMostBudgetBackwards);
  }
  if (budget >= kLargestBudget) return regex;
  std::unique_ptr<RE2> fitted = compile(context, source, steps, budget);
  return fitted->ok() ? std::move(fitted) : std::move(regex);
}

// The gauge adds a branch and a test to each of the pattern's parts.
std::unique_ptr<RE2> compileGauge(Context& context, std::string_view source,
                                  const PatternShape& shape, const RE2& regex) {
  const uint64_t budget =
      kSmallBudget + kBudgetPerInstruction * (sizeOf(regex) + 2 * shape.width + source.size());
  std::unique_ptr<RE2> gauge =
      compile(context, gaugeFor(source), shape.stepsToCompile, std::min(budget, kLargestBudget));
  return gauge->ok() ? std::move(gauge) : nullptr;
}

size_t bytesOf(const RE2& regex, uint64_t automata) {
  const auto budget = static_cast<uint64_t>(regex.options().max_mem());
  return static_cast<size_t>(
      std::min(budget, budget / kAutomata * automata + kBytesPerInstruction * sizeOf(regex)));
}

// Go reads (?<name>...), which older versions of RE2 know only as (?P<name>...).
std::string spellForRe2(std::string_view source, const PatternShape& shape) {
  std::string spelled;
  size_t copied = 0;
  for (const size_t offset : shape.groupNames) {
    spelled.append(source.substr(copied, offset - copied)).append("P");
    copied = offset;
  }
  return spelled.append(source.substr(copied));
}

// At worst RE2 advances every live position of the pattern for every byte. A narrow pattern nearly
// always runs on the much faster automaton, and is charged less.
uint64_t rateOfWidth(uint64_t width) {
  constexpr uint64_t kNarrow = 12;
  return 1 + width + 3 * (std::max(width, kNarrow) - kNarrow);
}

uint64_t stepsToScan(uint64_t rate, size_t bytes) { return rate * bytes / 8; }

}  // namespace

struct Pattern::Search::Piece : re2::StringPiece {};

Pattern::Pattern(Context& context, std::string_view source, Use use) : use_(use) {
  context.spend(source.size() * 16);  // To measure it.
  const PatternShape shape = measurePattern(source);
  maySplitCharacters_ = source.find("\\B") != std::string_view::npos;
  // A match within a character is passed over, which takes a series of searches.
  if (maySplitCharacters_ || source.find("\\C") != std::string_view::npos) use_ = Use::FindAll;
  const bool isAnchoredOnlyAtEnd =
      !source.starts_with('^') && (source.ends_with('$') || source.ends_with("\\z"));
  regex_ = compileToFit(context, spellForRe2(source, shape), shape,
                        use_ != Use::Test || isAnchoredOnlyAtEnd);
  if (!regex_->ok()) {
    reject(
        concat("bad regex ", inQuotes(source), ": ", printable(regex_->error(), 100),
               isTooLarge(*regex_) ? "; use smaller counts, and test size(x) for a length" : ""));
    regex_.reset();
    return;
  }
  rate_ = rateOfWidth(std::min(shape.width, sizeOf(*regex_)));
  rateBeyondAscii_ = 8 * std::min(shape.stepsPerByteForLongClasses, sizeOf(*regex_));
  bytes_ += shape.bytesOfSyntax + bytesOf(*regex_, use_ == Use::Test ? 1 : kAutomata);
  prefix_ = shape.prefix;
  mayOvershoot_ = shape.mayOvershoot;
  if (mayOvershoot_ && use_ == Use::FindAll) gauge_ = compileGauge(context, source, shape, *regex_);
  if (gauge_ != nullptr) {
    constexpr uint64_t kBytesPerSourceByte =
        320;  // Each may have become a group with two branches.
    bytes_ += shape.bytesOfSyntax + kBytesPerSourceByte * source.size() + bytesOf(*gauge_, 1);
  }
}

Pattern::~Pattern() = default;

size_t Pattern::groupCount() const {
  return static_cast<size_t>(regex_->NumberOfCapturingGroups());
}

uint64_t Pattern::rateFor(std::string_view text) const {
  return rateBeyondAscii_ == 0 || utf8::isAscii(text) ? rate_ : rate_ + rateBeyondAscii_;
}

bool Pattern::matches(Context& context, std::string_view text) const {
  if (maySplitCharacters_ && !utf8::isAscii(text)) return Search(context, *this, text, 0).next();
  context.spend(stepsToScan(rateFor(text), text.size()));
  // Most of many rules fail here, without fetching RE2's several objects from memory.
  if (!text.starts_with(prefix_)) return false;
  return regex_->Match(re2::StringPiece(text.data(), text.size()), 0, text.size(), RE2::UNANCHORED,
                       nullptr, 0);
}

Pattern::Search::Search(Context& context, const Pattern& pattern, std::string_view text,
                        size_t groups)
    : context_(context),
      pattern_(pattern),
      text_(text.empty() ? "" : text),
      pieces_(context.arena().allocate<Piece>(groups + 1)),
      pieceCount_(groups + 1),
      rate_(pattern.rateFor(text)) {
  static_assert(sizeof(Piece) == sizeof(re2::StringPiece));
  CEL_REQUIRE(pattern.use_ != Use::Test);
  std::uninitialized_value_construct_n(pieces_, pieceCount_);
  // This pays to read the text once. Groups need a slower engine, which copies them as it goes.
  context.spend(stepsToScan(rate_, text.size()) * (groups == 0 ? 1 : 3 + groups / 8) + groups);
}

bool Pattern::Search::next() {
  while (offset_ <= text_.size() && matchFrom(offset_)) {
    const size_t end = start() + group(0).size();
    offset_ = end;
    if (start() == end) offset_ += end == text_.size() ? 1 : utf8::sequenceLength(text_[end]);
    if (!isOnCharacters()) continue;
    // As in Go, an empty match directly after another match does not count.
    if (std::exchange(previousEnd_, end) != end) return true;
  }
  return false;
}

// `\B` can match within a character, and `\C` a part of one, but a string must stay valid UTF-8.
bool Pattern::Search::isOnCharacters() const {
  const auto isBoundary = [&](const char* at) {
    return at == nullptr || at == text_.data() + text_.size() || !utf8::isContinuation(*at);
  };
  return std::all_of(pieces_, pieces_ + pieceCount_, [&](const Piece& piece) {
    return isBoundary(piece.data()) && isBoundary(piece.data() + piece.size());
  });
}

std::string_view Pattern::Search::group(size_t index) const {
  return {pieces_[index].data(), pieces_[index].size()};
}

bool Pattern::Search::matchFrom(size_t offset) {
  context_.spend(kRunsPattern.steps + pieceCount_);
  if (offset != 0) chargeForOvershoot();
  searchedFrom_ = offset;
  return pattern_.regex_->Match(re2::StringPiece(text_.data(), text_.size()), offset, text_.size(),
                                RE2::UNANCHORED, pieces_, static_cast<int>(pieceCount_));
}

// What the last search read beyond its match, the next will read again.
void Pattern::Search::chargeForOvershoot() {
  constexpr size_t kFirstWindow = 8;
  constexpr uint64_t kStepsToGauge = 4;
  constexpr uint64_t kInstructionsSetUpPerStep = 512;
  context_.spend(sizeOf(*pattern_.regex_) / kInstructionsSetUpPerStep + 4 * (pieceCount_ - 1));
  const size_t end = start() + group(0).size();
  const size_t rest = text_.size() - end;
  if (!pattern_.mayOvershoot_)
    return context_.spend(stepsToScan(rate_, std::min(rest, kFirstWindow) / 2));
  size_t window = pattern_.gauge_ == nullptr ? rest : kFirstWindow;
  // Near the end of the text it is cheaper to assume the worst.
  while (window < rest / 4) {
    size_t cut = end + window;
    while (cut < text_.size() && utf8::isContinuation(text_[cut])) ++cut;
    context_.spend(kStepsToGauge + stepsToScan(rate_, cut - searchedFrom_) / 4);
    re2::StringPiece match;
    const bool matched = pattern_.gauge_->Match(re2::StringPiece(text_.data(), cut), searchedFrom_,
                                                cut, RE2::ANCHOR_START, &match, 1);
    if (matched && searchedFrom_ + match.size() == end) {
      return context_.spend(stepsToScan(rate_, window) / 2);
    }
    window *= 4;
  }
  context_.spend(stepsToScan(rate_, rest));
}

Value matchesPattern(Context& context, Arguments args) {
  return Value::boolean(args[1].asPrepared<Pattern>().matches(context, args[0].asText()));
}

}  // namespace cel
