// A compiled regular expression that charges for its work. This is the only user of RE2.
// A charge depends on the pattern and the text alone, never on time or on what RE2 has cached.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "engine/check/function.h"

namespace re2 {
class RE2;
}

namespace cel {

class Pattern final : public Prepared {
 public:
  // Each use allows those before it, and holds more memory.
  enum class Use : uint8_t { Test, FindFirst, FindAll };

  Pattern(Context& context, std::string_view source, Use use = Use::FindAll);
  ~Pattern() override;
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;

  // The most that it can grow to, as RE2 builds its automata from the texts that it meets.
  size_t bytes() const override { return bytes_; }
  size_t groupCount() const;

  bool matches(Context& context, std::string_view text) const;

  // The successive matches in a text, none overlapping.
  class Search {
   public:
    // Keeps the first `groups` groups, after the whole match, which is group 0.
    Search(Context& context, const Pattern& pattern, std::string_view text, size_t groups);

    bool next();
    size_t start() const { return static_cast<size_t>(group(0).data() - text_.data()); }
    // Empty if the group took no part in the match.
    std::string_view group(size_t index) const;

   private:
    struct Piece;

    bool matchFrom(size_t offset);
    void chargeForOvershoot();
    bool isOnCharacters() const;

    Context& context_;
    const Pattern& pattern_;
    std::string_view text_;
    Piece* pieces_;
    size_t pieceCount_;
    uint64_t rate_;
    size_t offset_ = 0;
    size_t searchedFrom_ = 0;  // For the latest match.
    size_t previousEnd_ = std::string_view::npos;
  };

 private:
  // The steps to scan eight bytes of `text`.
  uint64_t rateFor(std::string_view text) const;

  bool maySplitCharacters_ = false;
  uint64_t rate_ = 0;
  uint64_t rateBeyondAscii_ = 0;
  std::string prefix_;
  std::unique_ptr<re2::RE2> regex_;
  std::unique_ptr<re2::RE2> gauge_;  // See pattern_gauge.h. Null if not needed, or too large.
  size_t bytes_ = sizeof(Pattern);
  Use use_;
  bool mayOvershoot_ = false;
};

inline constexpr Cost kRunsPattern{8};

template <Pattern::Use How>
std::unique_ptr<Prepared> preparePattern(Context& context, std::string_view source) {
  return std::make_unique<Pattern>(context, source, How);
}
// A function's second argument as a pattern: for matches(), for the first match, and for any use.
inline constexpr PreparedArgument kPatternToTest{1, preparePattern<Pattern::Use::Test>, true};
inline constexpr PreparedArgument kPatternToFind{1, preparePattern<Pattern::Use::FindFirst>, true};
inline constexpr PreparedArgument kPatternArgument{1, preparePattern<Pattern::Use::FindAll>, true};

// The implementation for a string and a pattern.
Value matchesPattern(Context& context, Arguments args);

}  // namespace cel
