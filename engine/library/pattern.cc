#include "engine/library/pattern.h"

#include <re2/re2.h>

#include <ctime>

#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/library/pattern_shape.h"

namespace cel {
namespace {

// RE2 keeps its program and the automaton that grows with use within one budget. Sizing the budget
// to the program makes bytes() a true bound without making small patterns look large.
constexpr int64_t kSmallBudget = int64_t{64} << 10U;
constexpr int kLargestSmallProgram = 64;
constexpr int64_t kBudgetPerInstruction = 512;
constexpr int64_t kLargestBudget = int64_t{24} << 20U;  // Enough for \pL{1000}.
constexpr uint64_t kBudgetBytesPerStep = 2;

constexpr uint64_t kNanosPerStep = 20;
constexpr uint64_t kSlowSearchNanos = 50'000;

uint64_t nanosOn(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<uint64_t>(now.tv_sec) * 1'000'000'000 + static_cast<uint64_t>(now.tv_nsec);
}

std::unique_ptr<RE2> compile(Context& context, std::string_view source, const PatternShape& shape,
                             int64_t budget) {
  context.spend(shape.stepsToCompile);
  RE2::Options options;
  options.set_log_errors(false);
  options.set_max_mem(budget);
  // Go reads (?<name>...), which older versions of RE2 know only as (?P<name>...).
  std::string spelled;
  size_t copied = 0;
  for (const size_t offset : shape.groupNames) {
    spelled.append(source.substr(copied, offset - copied)).append("P");
    copied = offset;
  }
  auto regex = std::make_unique<RE2>(spelled.append(source.substr(copied)), options);
  // The size is known only afterwards, but the budget bounds the time that this has taken.
  if (regex->ok()) context.spend(20 * static_cast<uint64_t>(regex->ProgramSize()));
  if (regex->error_code() == RE2::ErrorPatternTooLarge) {
    context.spend(static_cast<uint64_t>(budget) / kBudgetBytesPerStep);
  }
  return regex;
}

}  // namespace

struct Pattern::Search::Piece : re2::StringPiece {};

Pattern::Pattern(Context& context, std::string_view source) {
  context.spend(source.size() * 16);  // To measure it.
  const PatternShape shape = measurePattern(source);
  regex_ = compile(context, source, shape, kSmallBudget);
  if (regex_->error_code() == RE2::ErrorPatternTooLarge) {
    regex_ = compile(context, source, shape, kLargestBudget);
  }
  if (!regex_->ok()) {
    reject(concat("bad regex ", inQuotes(source), ": ", printable(regex_->error(), 100),
                  regex_->error_code() == RE2::ErrorPatternTooLarge
                      ? "; use smaller counts, and test size(x) for a length"
                      : ""));
    regex_.reset();
    return;
  }
  const int64_t budget = kSmallBudget + kBudgetPerInstruction * regex_->ProgramSize();
  if (regex_->ProgramSize() > kLargestSmallProgram && budget < kLargestBudget) {
    std::unique_ptr<RE2> fitted = compile(context, source, shape, budget);
    if (fitted->ok()) regex_ = std::move(fitted);
  }
  width_ = std::min(shape.width, static_cast<uint64_t>(regex_->ProgramSize()));
  maySplitCharacters_ = source.find("\\B") != std::string_view::npos;
}

Pattern::~Pattern() = default;

size_t Pattern::bytes() const {
  return regex_ == nullptr ? sizeof *this : static_cast<size_t>(regex_->options().max_mem());
}

size_t Pattern::groupCount() const {
  return static_cast<size_t>(regex_->NumberOfCapturingGroups());
}

// At worst RE2 advances every live position of the pattern for every byte. A narrow pattern nearly
// always runs on the much faster automaton, and is charged less.
uint64_t Pattern::stepsToScan(size_t bytes) const {
  constexpr uint64_t kNarrow = 12;
  return bytes * (1 + width_ + 3 * (std::max(width_, kNarrow) - kNarrow)) / 8;
}

bool Pattern::matches(Context& context, std::string_view text) const {
  if (maySplitCharacters_ && !utf8::isAscii(text)) return Search(context, *this, text, 0).next();
  context.spend(stepsToScan(text.size()));
  return RE2::PartialMatch(re2::StringPiece(text.data(), text.size()), *regex_);
}

Pattern::Search::Search(Context& context, const Pattern& pattern, std::string_view text,
                        size_t groups)
    : context_(context),
      pattern_(pattern),
      text_(text.empty() ? "" : text),
      pieces_(context.arena().allocate<Piece>(groups + 1)),
      pieceCount_(groups + 1) {
  static_assert(sizeof(Piece) == sizeof(re2::StringPiece));
  std::uninitialized_value_construct_n(pieces_, pieceCount_);
  // Groups need a slower engine, which copies them as it goes.
  context.spend(pattern.stepsToScan(text.size()) * (groups == 0 ? 1 : 3 + groups / 8) + groups);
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
  const auto match = [&] {
    return pattern_.regex_->Match(re2::StringPiece(text_.data(), text_.size()), offset,
                                  text_.size(), RE2::UNANCHORED, pieces_,
                                  static_cast<int>(pieceCount_));
  };
  if (offset == 0) return match();
  // A search may read to the end before it settles for a short match, as `a.*z|a` does, which makes
  // a series of them quadratic. RE2 does not say how far it read, and charging the worst case would
  // refuse ordinary work, so the time taken lowers that charge.
  const clockid_t clock = hasBeenSlow_ ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
  const uint64_t started = nanosOn(clock);
  const bool matched = match();
  uint64_t taken = nanosOn(clock) - started;
  // The wall clock is cheaper to read, but also runs while the thread waits for a processor.
  if (taken > kSlowSearchNanos && !std::exchange(hasBeenSlow_, true)) taken = kSlowSearchNanos;
  context_.spend(std::min(pattern_.stepsToScan(text_.size() - offset), taken / kNanosPerStep));
  return matched;
}

Value matchesPattern(Context& context, Arguments args) {
  return Value::boolean(args[1].asPrepared<Pattern>().matches(context, args[0].asText()));
}

}  // namespace cel
