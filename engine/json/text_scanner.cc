// Validates JSON 64 bytes at a time. Vector compares turn a block into bit masks, one bit a byte,
// and the grammar is then checked with arithmetic on the masks: adding a mask's bits to the gaps
// between tokens carries each bit on to the next token, so "what follows a key is a colon" is an
// addition and a comparison. Only brackets, escapes, exponents and the words true, false and null
// are visited one by one.
#include "engine/json/text_index.h"

#if defined(__x86_64__)

#include <immintrin.h>

#include <array>
#include <bit>

#include "engine/json/scalars.h"
#include "engine/value/buffer.h"
#include "engine/value/limits.h"
#include "engine/value/utf8.h"

// Only these functions use the newer instructions, and only after the check in buildTextIndex().
#define CEL_AVX2 [[gnu::target("avx2,bmi,bmi2,pclmul")]]
#define CEL_AVX2_INLINE CEL_AVX2 [[gnu::always_inline]] inline

namespace cel::json {
namespace {

using Mask = uint64_t;

constexpr size_t kBlockBytes = 64;

class Block {
 public:
  CEL_AVX2_INLINE explicit Block(const char* bytes)
      : low_(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes))),
        high_(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes + 32))) {}

  CEL_AVX2_INLINE Mask equalTo(char byte) const {
    const __m256i wanted = _mm256_set1_epi8(byte);
    return topBits(_mm256_cmpeq_epi8(low_, wanted), _mm256_cmpeq_epi8(high_, wanted));
  }

  // A brace, or the square bracket that differs from it only in bit 5.
  CEL_AVX2_INLINE Mask bracketsLike(char brace) const {
    const __m256i bit = _mm256_set1_epi8(0x20);
    const __m256i wanted = _mm256_set1_epi8(brace);
    return topBits(_mm256_cmpeq_epi8(_mm256_or_si256(low_, bit), wanted),
                   _mm256_cmpeq_epi8(_mm256_or_si256(high_, bit), wanted));
  }

  // Bytes are signed here, so those beyond ASCII are below everything.
  CEL_AVX2_INLINE Mask below(char byte) const {
    const __m256i limit = _mm256_set1_epi8(byte);
    return topBits(_mm256_cmpgt_epi8(limit, low_), _mm256_cmpgt_epi8(limit, high_));
  }

  CEL_AVX2_INLINE Mask digits() const { return topBits(digitsIn(low_), digitsIn(high_)); }
  CEL_AVX2_INLINE Mask beyondAscii() const { return topBits(low_, high_); }

 private:
  CEL_AVX2_INLINE static __m256i digitsIn(__m256i bytes) {
    return _mm256_and_si256(_mm256_cmpgt_epi8(bytes, _mm256_set1_epi8('0' - 1)),
                            _mm256_cmpgt_epi8(_mm256_set1_epi8('9' + 1), bytes));
  }

  CEL_AVX2_INLINE static Mask topBits(__m256i low, __m256i high) {
    return static_cast<uint32_t>(_mm256_movemask_epi8(low)) |
           Mask{static_cast<uint32_t>(_mm256_movemask_epi8(high))} << 32U;
  }

  __m256i low_;
  __m256i high_;
};

// Sets each bit from an odd-numbered bit of `marks` up to the next one.
CEL_AVX2_INLINE Mask between(Mask marks) {
  const __m128i product =
      _mm_clmulepi64_si128(_mm_cvtsi64_si128(static_cast<int64_t>(marks)), _mm_set1_epi8(-1), 0);
  return static_cast<Mask>(_mm_cvtsi128_si64(product));
}

// Moves each bit on to the next byte, from block to block.
class NextByte {
 public:
  Mask operator()(Mask marks) { return marks << 1U | std::exchange(carry_, marks >> 63U); }

 private:
  Mask carry_ = 0;
};

// Moves each bit on to the next bit of `stops`, from block to block. Marks must be stops
// themselves.
class NextStop {
 public:
  explicit NextStop(bool startsMarked = false) : carry_(startsMarked ? 1 : 0) {}

  CEL_AVX2_INLINE Mask operator()(Mask marks, Mask stops) {
    unsigned long long sum = 0;
    carry_ = _addcarry_u64(carry_, ~stops | marks, marks, &sum);
    return sum & stops;
  }
  bool isPending() const { return carry_ != 0; }

 private:
  uint8_t carry_;
};

// Checks the bare words and numbers.
class AtomChecker {
 public:
  // Sets `starts` to the atoms' first bytes, and returns the errors.
  CEL_AVX2_INLINE Mask check(const Block& block, const char* text, Mask atoms, Mask& starts) {
    const Mask digits = block.digits() & atoms;
    const Mask points = block.equalTo('.') & atoms;
    const Mask minuses = block.equalTo('-') & atoms;
    const Mask letters = atoms & ~(digits | points | minuses);
    const Mask afterDigit = afterDigit_(digits);
    starts = atoms & ~afterAtom_(atoms);

    const Mask firstDigits = starts | afterSign_(starts & minuses);
    Mask errors = afterLeadingZero_(firstDigits & block.equalTo('0') & atoms) & digits;
    errors |= afterPointOrMinus_(points | minuses) & ~digits;
    errors |= (points & ~afterDigit) | (minuses & afterDigit);
    errors |= afterFraction_(points, ~digits) & points;

    for (Mask rest = letters & ~afterLetter_(letters); rest != 0; rest &= rest - 1) {
      const int at = std::countr_zero(rest);
      const bool isValid = (starts >> at & 1U) != 0 ? isWord(text + at) : isExponent(text + at);
      errors |= isValid ? 0 : 1;
    }
    return errors;
  }

 private:
  static bool endsAtom(char byte) {
    return byte == ',' || byte == '}' || byte == ']' || isSpace(byte);
  }

  static bool isWord(const char* text) {
    const bool isFalse = text[0] == 'f';
    const auto word = loadUnaligned<uint32_t>(text + (isFalse ? 1 : 0));
    const char* spelling = text[0] == 't' ? "true" : "null";
    return word == loadUnaligned<uint32_t>(isFalse ? "alse" : spelling) &&
           endsAtom(text[isFalse ? 5 : 4]);
  }

  static bool isExponent(const char* text) {
    if (toLower(text[0]) != 'e' || !isDigit(text[-1])) return false;
    text += text[1] == '+' || text[1] == '-' ? 2 : 1;
    if (!isDigit(*text)) return false;
    while (isDigit(*text)) ++text;
    return endsAtom(*text);
  }

  NextByte afterAtom_;
  NextByte afterDigit_;
  NextByte afterSign_;
  NextByte afterLeadingZero_;
  NextByte afterPointOrMinus_;
  NextByte afterLetter_;
  NextStop afterFraction_;
};

// Pairs the brackets, and records the containers.
class BracketMatcher {
 public:
  // `open` has room for the deepest nesting allowed, and one more.
  BracketMatcher(Arena& arena, uint32_t* open) : containers_(arena), open_(open) { open_[0] = 0; }

  // Sets `inObject` where the innermost container is an object. A bracket that opens is outside its
  // container, and one that closes is within.
  CEL_AVX2_INLINE bool match(const char* text, uint32_t base, Mask opens, Mask closes,
                             Mask& inObject) {
    if (containers_.size() < count_ + kBlockBytes)
      containers_.extend(containers_.size() + 2 * kBlockBytes);
    TextIndex::Container* containers = containers_.items().data();
    uint32_t current = open_[depth_];
    inObject = 0 - Mask{current & 1U};
    for (Mask rest = opens | closes; rest != 0; rest &= rest - 1) {
      const auto at = static_cast<uint32_t>(std::countr_zero(rest));
      const uint32_t isBrace = static_cast<uint8_t>(text[at]) >> 5U & 1U;
      const uint32_t previous = current;
      if ((opens >> at & 1U) != 0) {
        if (depth_ == kMaxValueDepth) return false;
        containers[count_].open = base + at;
        current = open_[++depth_] = count_++ << 1U | isBrace;
      } else {
        if (depth_ == 0 || (current & 1U) != isBrace) return false;
        containers[current >> 1U].close = base + at;
        containers[current >> 1U].next = count_;
        current = open_[--depth_];
      }
      inObject ^= (0 - Mask{(current ^ previous) & 1U}) & (~Mask{1} << at);
    }
    return true;
  }

  // Null unless there is a container and all are closed.
  const TextIndex::Container* finish() const {
    return depth_ == 0 && count_ != 0 ? containers_.items().data() : nullptr;
  }

 private:
  Buffer<TextIndex::Container> containers_;
  uint32_t count_ = 0;
  uint32_t* open_;  // A stack of twice a container's number, plus one for an object.
  int depth_ = 0;
};

class Scanner {
 public:
  Scanner(Arena& arena, uint32_t* stack, TextIndex& index)
      : index_(index),
        brackets_(arena, stack),
        starts_(arena.allocate<Mask>(index.size / kBlockBytes + 2)) {}

  CEL_AVX2_INLINE bool run() {
    size_t base = 0;
    for (; base < index_.size; base += kBlockBytes) {
      if (!scanBlock(static_cast<uint32_t>(base))) return false;
    }
    starts_[base / kBlockBytes] = 0;
    index_.starts = reinterpret_cast<const uint8_t*>(starts_);
    index_.containers = brackets_.finish();
    return index_.containers != nullptr && index_.containers[0].close + 1 == index_.size &&
           (unicodeEnd_ == 0 ||
            utf8::isValidBeyondAscii({index_.text + unicodeBegin_, unicodeEnd_ - unicodeBegin_}));
  }

 private:
  CEL_AVX2_INLINE bool scanBlock(uint32_t base) {
    const char* text = index_.text + base;
    const Block block(text);
    Mask quotes = block.equalTo('"');
    Mask spaces = block.equalTo(' ');
    Mask controls = block.below(' ');
    const Mask backslashes = block.equalTo('\\');
    Mask errors = 0;
    if ((controls | backslashes | escapedFirst_) != 0) {
      const Mask beyondAscii = block.beyondAscii();
      if (beyondAscii != 0) noteUnicode(base);
      controls &= ~beyondAscii;
      if (controls != 0) spaces |= block.equalTo('\n') | block.equalTo('\r') | block.equalTo('\t');
      quotes &= ~findEscaped(base, backslashes, errors);
    }

    const Mask inStrings = between(quotes) ^ inString_;
    inString_ = 0 - (inStrings >> 63U);
    errors |= controls & inStrings;
    const Mask outside = ~(inStrings | quotes);
    const Mask strings = quotes & inStrings;
    const Mask opens = block.bracketsLike('{') & outside;
    const Mask closes = block.bracketsLike('}') & outside;
    const Mask commas = block.equalTo(',') & outside;
    const Mask colons = block.equalTo(':') & outside;
    const Mask punctuation = closes | commas | colons;
    Mask atoms = 0;
    errors |= atoms_.check(block, text, outside & ~(punctuation | opens | spaces), atoms);
    Mask inObject = 0;
    if (!brackets_.match(text, base, opens, closes, inObject)) return false;

    const Mask valuesAndKeys = strings | opens | atoms;
    const Mask tokens = valuesAndKeys | punctuation;
    const Mask starts = (afterOpen_(opens, tokens) & ~closes) | afterComma_(commas, tokens);
    const Mask keys = starts & inObject;
    if (backslashes != 0 && (keys != 0 || afterKey_.isPending())) {
      noteEscapedKeys(keys, tokens, backslashes);
    }
    errors |= keys & ~strings;
    errors |= afterKey_(keys, tokens) ^ colons;
    errors |= (starts | afterColon_(colons, tokens)) ^ valuesAndKeys;
    starts_[base / kBlockBytes] = starts;
    return errors == 0;
  }

  // Returns the bytes that a backslash escapes.
  CEL_AVX2_INLINE Mask findEscaped(uint32_t base, Mask backslashes, Mask& errors) {
    Mask escaped = std::exchange(escapedFirst_, 0);
    for (Mask rest = backslashes & ~escaped; rest != 0;) {
      const auto at = static_cast<uint32_t>(std::countr_zero(rest));
      errors |= escapeLength({index_.text + base + at, kTextPadding}) == 0 ? 1 : 0;
      escaped |= Mask{2} << at;
      escapedFirst_ = at == kBlockBytes - 1 ? 1 : 0;
      rest &= ~(Mask{3} << at);
    }
    return escaped;
  }

  CEL_AVX2_INLINE void noteEscapedKeys(Mask keys, Mask tokens, Mask backslashes) {
    NextStop lookahead = afterKey_;
    if ((lookahead(keys, tokens | backslashes) & backslashes) != 0) index_.hasEscapedKeys = true;
  }

  void noteUnicode(size_t base) {
    if (unicodeEnd_ == 0) unicodeBegin_ = base;
    unicodeEnd_ = base + kBlockBytes;
  }

  TextIndex& index_;
  BracketMatcher brackets_;
  Mask* starts_;
  AtomChecker atoms_;
  Mask inString_ = 0;      // All ones if the last block ended within a string.
  Mask escapedFirst_ = 0;  // One if it ended with a backslash that starts an escape.
  NextStop afterOpen_;
  NextStop afterComma_;
  NextStop afterKey_;
  NextStop afterColon_{true};  // The document, too, starts with a value.
  size_t unicodeBegin_ = 0;    // The blocks that span all bytes beyond ASCII.
  size_t unicodeEnd_ = 0;
};

CEL_AVX2 bool scan(Arena& arena, TextIndex& index) {
  std::array<uint32_t, kMaxValueDepth + 1> stack;  // NOLINT(*-member-init): written before read.
  return Scanner(arena, stack.data(), index).run();
}

}  // namespace

bool buildTextIndex(Arena& arena, std::string_view paddedText, TextIndex& index) {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return false;
  index = {paddedText.data(), paddedText.find_last_not_of(" \t\r\n") + 1};
  return scan(arena, index);
}

}  // namespace cel::json

#else

bool cel::json::buildTextIndex(Arena& /*arena*/, std::string_view /*paddedText*/,
                               TextIndex& /*index*/) {
  return false;
}

#endif
