// Locales, and what every use of ICU needs.
#pragma once

#include <unicode/brkiter.h>
#include <unicode/bytestream.h>
#include <unicode/coll.h>
#include <unicode/locid.h>

#include <memory>

#include "engine/check/function.h"

namespace cel {

// A language tag such as "tr", "de-CH" or "de_CH". The empty tag is the root locale; the host's own
// locale is never used. ICU's objects are made on first use, and keep state between calls.
class Locale final : public Prepared {
 public:
  Locale(Context& context, std::string_view tag);

  // The argument at `index`, or the root locale if the call leaves it out.
  static const Locale& in(Context& context, Arguments args, size_t index);

  size_t bytes() const override { return size_t{8} << 10U; }
  const char* name() const { return locale_.getName(); }
  icu::BreakIterator& words() const;
  icu::BreakIterator& graphemes() const;
  // Null if the tag asks for a collation that ICU cannot make.
  const icu::Collator* collator() const;

 private:
  icu::Locale locale_;
  mutable std::unique_ptr<icu::BreakIterator> words_;
  mutable std::unique_ptr<icu::BreakIterator> graphemes_;
  mutable std::unique_ptr<icu::Collator> collator_;
};

// Throws if ICU failed, which with valid arguments means that memory or its data is missing.
void checkIcu(UErrorCode status);

// ICU's work on a run of combining marks can be quadratic in the run's length, and one ligature can
// stand for 18 characters, all of which ICU may hold outside the arena.
void chargeForCostlyCharacters(Context& context, std::string_view text);

inline icu::StringPiece toIcu(std::string_view text) {
  return {text.data(), static_cast<int32_t>(text.size())};
}

// The string that `write(sink, status)` produces from a text of `size` bytes. Room is found outside
// ICU, so that a limit never throws through it.
template <typename Write>
Value writeWithIcu(Context& context, size_t size, Write write) {
  for (size_t room = size + size / 8 + 16;;) {
    char* out = context.arena().allocate<char>(room);
    context.spend(room / 2);
    icu::CheckedArrayByteSink sink(out, static_cast<int32_t>(room));
    UErrorCode status = U_ZERO_ERROR;
    write(sink, status);
    checkIcu(status);
    const auto needed = static_cast<size_t>(sink.NumberOfBytesAppended());
    const bool fits = sink.Overflowed() == 0;
    context.arena().shorten(out + room, fits ? room - needed : room);
    if (fits) return Value::string({out, needed});
    room = needed + 1;
  }
}

}  // namespace cel
