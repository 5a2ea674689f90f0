// A compiled regular expression that charges for its work. This is the only user of RE2.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "engine/check/function.h"

namespace re2 {
class RE2;
}

namespace cel {

class Pattern final : public Prepared {
 public:
  Pattern(Context& context, std::string_view source);
  ~Pattern() override;
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;

  size_t bytes() const override;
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
    bool isOnCharacters() const;

    Context& context_;
    const Pattern& pattern_;
    std::string_view text_;
    Piece* pieces_;
    size_t pieceCount_;
    size_t offset_ = 0;
    bool hasBeenSlow_ = false;
    size_t previousEnd_ = std::string_view::npos;
  };

 private:
  uint64_t stepsToScan(size_t bytes) const;

  std::unique_ptr<re2::RE2> regex_;
  uint64_t width_ = 0;
  bool maySplitCharacters_ = false;
};

inline constexpr Cost kRunsPattern{8};
inline constexpr PreparedArgument kPatternArgument{1, prepare<Pattern>, true};

// The implementation for a string and a pattern.
Value matchesPattern(Context& context, Arguments args);

}  // namespace cel
