// Copies a container of indexed text as minified JSON. See copying.h.
//
// Nothing is written until the output would differ from the text, so a container that needs no
// change is a single copy:
//
//     {"a":1,"b": [2.50,"x"]}
//     ^^^^^^^^^^^ ^    ^^^^^^   are copied; the space is dropped, and 2.50 is written as 2.5
#include <cstring>

#include "engine/json/copying.h"
#include "engine/json/padded_text.h"
#include "engine/json/scalars.h"
#include "engine/json/text_index.h"
#include "engine/json/writer.h"

namespace cel::json {
namespace {

// Each function takes the start of what it copies, and gives the end, or null to give up.
class TextCopier {
 public:
  TextCopier(Context& context, TextBuilder& out, std::string_view text)
      : context_(context), out_(out), unwritten_(text.data()), end_(text.data() + text.size()) {}

  bool run(int depth) {
    context_.spend(static_cast<uint64_t>(end_ - unwritten_) / kBytesScannedPerStep);
    if (copyContainer(unwritten_, depth) == nullptr) return false;
    writeUpTo(end_);
    return true;
  }

 private:
  const char* copyContainer(const char* at, int depth) {
    if (depth >= kMaxValueDepth) return nullptr;
    const bool isObject = *at == '{';
    at = dropSpaces(at + 1);
    if (*at == '}' || *at == ']') return at + 1;
    const size_t firstKey = keys_.openObject();
    for (;; at = dropSpaces(at + 1)) {
      context_.spend(1);
      if (isObject) {
        at = copyKey(at);
        if (at == nullptr) return nullptr;
        at = dropSpaces(dropSpaces(at) + 1);
      }
      at = copyValue(at, depth + 1);
      if (at == nullptr) return nullptr;
      at = dropSpaces(at);
      if (*at != ',') return keys_.closeObject(firstKey) ? at + 1 : nullptr;
    }
  }

  [[gnu::always_inline]] const char* copyValue(const char* at, int depth) {
    if (*at == '"') {
      const char* end = findQuoteOrBackslash(at + 1);
      return *end == '"' ? end + 1 : copyEscaped(at, end);
    }
    if (*at <= '9') return copyNumber(at);
    if (*at == '{' || *at == '[') return copyContainer(at, depth);
    return at + (*at == 'f' ? 5 : 4);
  }

  [[gnu::always_inline]] const char* copyKey(const char* at) {
    const char* end = findQuoteOrBackslash(at + 1);
    if (*end != '"') return respellString(at, /*isKey=*/true);
    return keys_.add({at + 1, end}) ? end + 1 : nullptr;
  }

  [[gnu::noinline]] const char* copyEscaped(const char* at, const char* backslash) {
    for (; *backslash == '\\'; backslash = findQuoteOrBackslash(backslash + 2)) {
      context_.spend(1);
      if (backslash[1] == 'u' || backslash[1] == '/') return respellString(at, /*isKey=*/false);
    }
    return backslash + 1;
  }

  [[gnu::noinline]] const char* respellString(const char* at, bool isKey) {
    const std::string_view content(at + 1, findClosingQuote(at + 1));
    context_.spend(content.size() / kBytesWalkedPerStep);
    writeUpTo(at);
    out_.reserveMore(content.size() + 2);  // It cannot grow, so `out_` stays below the mark.
    const Arena::Mark mark = context_.arena().mark();
    const std::string_view text = unescape(context_.arena(), content).asText();
    if (isKey && !keys_.add(text)) return nullptr;
    writeString(out_, text);
    context_.release(mark);
    return unwritten_ = content.data() + content.size() + 1;
  }

  [[gnu::always_inline]] const char* copyNumber(const char* at) {
    const char* const whole = at + (*at == '-' ? 1 : 0);
    const char* const point = skipDigits(whole);
    const char* const fraction = *point == '.' ? point + 1 : point;
    const char* const end = *point == '.' ? skipDigits(fraction) : point;
    const bool isKept =
        toLower(*end) != 'e' && keepsItsDigits(*at == '-', {whole, point}, {fraction, end});
    return isKept ? end : respellNumber(at);
  }

  [[gnu::noinline]] const char* respellNumber(const char* at) {
    size_t length = 0;
    const Value number = readLeadingNumber({at, end_}, length);
    context_.spend(length / 8);
    writeUpTo(at);
    writeNumber(context_, out_, number);
    return unwritten_ = at + length;
  }

  // Outside strings, no other byte of valid text is this low.
  [[gnu::always_inline]] const char* dropSpaces(const char* at) {
    if (*at > ' ') [[likely]]
      return at;
    writeUpTo(at);
    while (*++at <= ' ') {
    }
    return unwritten_ = at;
  }

  // Text with spaces goes out in short pieces, for which a copy of fixed size beats a call.
  void writeUpTo(const char* end) {
    const auto size = static_cast<size_t>(end - unwritten_);
    out_.reserveMore(size + kTextPadding);
    char* const target = out_.extend(size);
    if (size <= kTextPadding) {
      std::memcpy(target, unwritten_, kTextPadding);
    } else {
      std::memcpy(target, unwritten_, size);
    }
  }

  Context& context_;
  TextBuilder& out_;
  const char* unwritten_;
  const char* const end_;
  KeyChecker keys_;
};

}  // namespace

bool copyIndexedText(Context& context, std::string_view container, int depth, TextBuilder& out) {
  return TextCopier(context, out, container).run(depth);
}

}  // namespace cel::json
