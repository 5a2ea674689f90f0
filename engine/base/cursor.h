// A place in a text, for the small parsers that read one from left to right.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "engine/base/ascii.h"

namespace cel {

class Cursor {
 public:
  constexpr explicit Cursor(std::string_view text) : text_(text) {}

  constexpr bool atEnd() const { return at_ == text_.size(); }
  constexpr size_t position() const { return at_; }
  constexpr std::string_view text() const { return text_; }
  constexpr std::string_view rest() const { return {text_.data() + at_, text_.size() - at_}; }
  // What has been passed since the position `start`.
  constexpr std::string_view since(size_t start) const { return text_.substr(start, at_ - start); }

  // Gives '\0' beyond the end. A text may hold that too, so only atEnd() tells where it ends.
  constexpr char peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  constexpr bool isAt(std::string_view prefix) const { return rest().starts_with(prefix); }

  // These two stop at the end.
  constexpr void advance(size_t count = 1) { moveTo(at_ + count); }
  constexpr void moveTo(size_t position) { at_ = std::min(position, text_.size()); }

  // Passes `prefix` if it comes next, and returns whether it did.
  constexpr bool skip(std::string_view prefix) {
    if (!isAt(prefix)) return false;
    at_ += prefix.size();
    return true;
  }
  constexpr bool skip(char symbol) {
    if (atEnd() || text_[at_] != symbol) return false;
    ++at_;
    return true;
  }

  // Passes the characters that satisfy `test`, and gives them.
  template <typename Test>
  constexpr std::string_view takeWhile(Test test) {
    const size_t start = at_;
    while (at_ < text_.size() && test(text_[at_])) ++at_;
    return {text_.data() + start, at_ - start};
  }
  // Passes everything before the first of the characters in `stops`, or else all the rest.
  constexpr std::string_view takeUntil(std::string_view stops) {
    return takeWhile([stops](char next) { return stops.find(next) == std::string_view::npos; });
  }
  constexpr void skipSpaces() { takeWhile(isSpace); }

 private:
  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace cel
