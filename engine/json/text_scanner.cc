// Validates JSON 64 bytes at a time. Vector compares turn a block into bit masks, one bit a byte,
// and the grammar is then checked with arithmetic on the masks: adding a mask's bits to the gaps
// between tokens carries each bit on to the next token, so "what follows a key is a colon" is an
// addition and a comparison. Only brackets, escapes, exponents and the words true, false and null
// are visited one by one.
#include "engine/json/text_index.h"

#if defined(__x86_64__)

#include <immintrin.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "engine/base/limits.h"
#include "engine/base/utf8.h"
#include "engine/json/scalars.h"

// Only these functions use the newer instructions, and only after the check in buildTextIndex().
#define CEL_AVX2 [[gnu::target("avx2,bmi,bmi2,pclmul")]]
#define CEL_AVX2_INLINE CEL_AVX2 [[gnu::always_inline]] inline

namespace cel::json {
namespace {

using Mask = uint64_t;

constexpr size_t kBlockBytes = 64;

// Exactly the bytes that the masks take for spaces. JSON5 has more.
bool isStrictSpace(char byte) {
  return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r';
}

// A byte in every lane.
struct alignas(32) Lanes {
  constexpr explicit Lanes(char byte) { bytes.fill(byte); }
  std::array<char, 32> bytes{};
};

struct Constants {
  Lanes quote{'"'}, backslash{'\\'}, comma{','}, colon{':'}, open{'{'}, close{'}'};
  Lanes space{' '}, tab{'\t'}, newline{'\n'}, carriageReturn{'\r'};
  Lanes minus{'-'}, point{'.'}, zero{'0'}, belowDigits{'0' - 1}, highestDigit{'9'};
};

// Hides the values from the compiler, which would otherwise rebuild each in a register for every
// block rather than compare with memory.
const Constants& constants() {
  static constexpr Constants kConstants;
  const Constants* hidden = &kConstants;
  asm("" : "+r"(hidden));
  return *hidden;
}

class Block {
 public:
  CEL_AVX2_INLINE explicit Block(const char* bytes)
      : low_(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes))),
        high_(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes + 32))) {}

  CEL_AVX2_INLINE Mask equalTo(const Lanes& byte) const {
    return topBits(_mm256_cmpeq_epi8(low_, load(byte)), _mm256_cmpeq_epi8(high_, load(byte)));
  }

  // Bytes are signed here, so those beyond ASCII are below everything.
  CEL_AVX2_INLINE Mask below(const Lanes& byte) const {
    return topBits(_mm256_cmpgt_epi8(load(byte), low_), _mm256_cmpgt_epi8(load(byte), high_));
  }

  CEL_AVX2_INLINE Mask within(const Lanes& exclusiveLow, const Lanes& high) const {
    return topBits(_mm256_andnot_si256(_mm256_cmpgt_epi8(low_, load(high)),
                                       _mm256_cmpgt_epi8(low_, load(exclusiveLow))),
                   _mm256_andnot_si256(_mm256_cmpgt_epi8(high_, load(high)),
                                       _mm256_cmpgt_epi8(high_, load(exclusiveLow))));
  }

  CEL_AVX2_INLINE bool hasAnyBelowOrEqualTo(const Lanes& limit, const Lanes& byte) const {
    const __m256i below = _mm256_cmpgt_epi8(load(limit), _mm256_min_epi8(low_, high_));
    const __m256i equal =
        _mm256_or_si256(_mm256_cmpeq_epi8(low_, load(byte)), _mm256_cmpeq_epi8(high_, load(byte)));
    return _mm256_movemask_epi8(_mm256_or_si256(below, equal)) != 0;
  }

  CEL_AVX2_INLINE Mask beyondAscii() const { return topBits(low_, high_); }

  CEL_AVX2_INLINE Block withBitsOf(const Lanes& byte) const {
    return {_mm256_or_si256(low_, load(byte)), _mm256_or_si256(high_, load(byte))};
  }

 private:
  CEL_AVX2_INLINE Block(__m256i low, __m256i high) : low_(low), high_(high) {}

  CEL_AVX2_INLINE static __m256i load(const Lanes& lanes) {
    return _mm256_load_si256(reinterpret_cast<const __m256i*>(lanes.bytes.data()));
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
  CEL_AVX2_INLINE Mask check(const Block& block, const Constants& bytes, const char* text,
                             Mask atoms, Mask& starts) {
    starts = atoms & ~afterAtom_(atoms);
    const Mask digits = block.within(bytes.belowDigits, bytes.highestDigit);
    const Mask beforeDigit = digits >> 1U | Mask{isDigit(text[kBlockBytes]) ? 1U : 0U} << 63U;

    const Mask points = block.equalTo(bytes.point) & atoms;
    Mask errors = points & (starts | ~beforeDigit | afterFraction_(points, ~digits));
    const Mask minuses = block.equalTo(bytes.minus) & atoms;
    const Mask letters = atoms & ~(digits | points | minuses);
    const Mask afterLetter = afterLetter_(letters);
    errors |= minuses & ~(beforeDigit & (starts | afterLetter));
    errors |= block.equalTo(bytes.zero) & beforeDigit & (starts | afterSign_(starts & minuses));

    for (Mask rest = letters & ~afterLetter; rest != 0; rest &= rest - 1) {
      const int at = std::countr_zero(rest);
      const bool isValid = (starts >> at & 1U) != 0 ? isWord(text + at) : isExponent(text + at);
      errors |= isValid ? 0 : 1;
    }
    return errors;
  }

 private:
  static bool endsAtom(char byte) {
    return byte == ',' || byte == '}' || byte == ']' || isStrictSpace(byte);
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
  NextByte afterSign_;
  NextByte afterLetter_;
  NextStop afterFraction_;
};

// Pairs the brackets, and records the containers.
class BracketMatcher {
 public:
  using Stack = std::array<uint32_t, kMaxValueDepth + 1>;

  BracketMatcher(Arena& arena, Stack& stack)
      : arena_(arena), containers_(arena.allocate<TextIndex::Container>(capacity_)), stack_(stack) {
    stack_[0] = 0;
  }

  // Sets `inObject` where the innermost container is an object. A bracket that opens is outside its
  // container, and one that closes is within.
  CEL_AVX2_INLINE bool match(const char* text, uint32_t base, Mask opens, Mask closes,
                             Mask& inObject) {
    if (capacity_ - count_ < kBlockBytes) grow();
    uint32_t current = stack_[depth_];
    inObject = 0 - Mask{current & 1U};
    for (Mask rest = opens | closes; rest != 0;) {
      const uint32_t offset = base + static_cast<uint32_t>(std::countr_zero(rest));
      const Mask upToHere = rest ^ (rest - 1);
      const uint32_t isBrace = static_cast<uint8_t>(text[offset]) >> 5U & 1U;
      if ((opens & rest & upToHere) != 0) {
        if (depth_ == kMaxValueDepth) return false;
        containers_[count_].open = offset;
        current = stack_[++depth_] = count_++ << 1U | isBrace;
      } else {
        if (depth_ == 0 || (current & 1U) != isBrace) return false;
        containers_[current >> 1U].close = offset;
        containers_[current >> 1U].next = count_;
        current = stack_[--depth_];
      }
      inObject = (inObject & upToHere) | ((0 - Mask{current & 1U}) & ~upToHere);
      rest &= ~upToHere;
    }
    return true;
  }

  // Null unless there is a container and all are closed.
  const TextIndex::Container* finish() const {
    return depth_ == 0 && count_ != 0 ? containers_ : nullptr;
  }

 private:
  CEL_AVX2_INLINE void grow() {
    capacity_ *= 2;
    auto* larger = arena_.allocate<TextIndex::Container>(capacity_);
    std::copy_n(std::exchange(containers_, larger), count_, larger);
  }

  Arena& arena_;
  size_t capacity_ = 8 * kBlockBytes;
  TextIndex::Container* containers_;
  uint32_t count_ = 0;
  Stack& stack_;  // Of twice a container's number, plus one for an object.
  size_t depth_ = 0;
};

class Scanner {
 public:
  CEL_AVX2_INLINE Scanner(Arena& arena, BracketMatcher::Stack& stack, TextIndex& index)
      : index_(index),
        brackets_(arena, stack),
        starts_(arena.allocate<Mask>(index.size / kBlockBytes + 2)) {}

  CEL_AVX2_INLINE bool run() {
    index_.starts = reinterpret_cast<const uint8_t*>(starts_);
    const char* text = index_.text;
    const size_t size = index_.size;
    for (uint32_t base = 0; base < size; base += kBlockBytes) {
      if (!scanBlock(text, base)) return false;
    }
    *starts_ = 0;
    index_.containers = brackets_.finish();
    return index_.containers != nullptr && isWholeText(index_.containers[0]) &&
           (unicodeEnd_ == 0 ||
            utf8::isValidBeyondAscii({text + unicodeBegin_, unicodeEnd_ - unicodeBegin_}));
  }

 private:
  // The masks treat the top level as an array, so they let `1,[2]` through.
  bool isWholeText(const TextIndex::Container& root) const {
    return std::all_of(index_.text, index_.text + root.open, isStrictSpace) &&
           root.close + 1 == index_.size;
  }

  CEL_AVX2_INLINE bool scanBlock(const char* text, uint32_t base) {
    const Constants& bytes = constants();
    const Block block(text + base);
    Mask quotes = block.equalTo(bytes.quote);
    Mask spaces = block.equalTo(bytes.space);
    Mask controls = 0;
    Mask backslashes = 0;
    Mask errors = 0;
    if (block.hasAnyBelowOrEqualTo(bytes.space, bytes.backslash) || escapedFirst_ != 0) {
      const Mask beyondAscii = block.beyondAscii();
      if (beyondAscii != 0) noteUnicode(base);
      controls = block.below(bytes.space) & ~beyondAscii;
      if (controls != 0) {
        spaces |= block.equalTo(bytes.newline) | block.equalTo(bytes.carriageReturn) |
                  block.equalTo(bytes.tab);
      }
      backslashes = block.equalTo(bytes.backslash);
      quotes &= ~findEscaped(base, backslashes, errors);
    }
    if (quotes == 0 && inString_ != 0 && !afterKey_.isPending()) {  // All of it is within a value.
      *starts_++ = 0;
      return (errors | controls) == 0;
    }

    const Mask inStrings = between(quotes) ^ inString_;
    inString_ = 0 - (inStrings >> 63U);
    errors |= controls & inStrings;
    const Mask outside = ~(inStrings | quotes);
    const Mask strings = quotes & inStrings;
    // A square bracket differs from its brace only in the bit that a space has.
    const Block braces = block.withBitsOf(bytes.space);
    const Mask opens = braces.equalTo(bytes.open) & outside;
    const Mask closes = braces.equalTo(bytes.close) & outside;
    const Mask commas = block.equalTo(bytes.comma) & outside;
    const Mask colons = block.equalTo(bytes.colon) & outside;
    const Mask punctuation = closes | commas | colons;
    Mask atoms = 0;
    errors |=
        atoms_.check(block, bytes, text + base, outside & ~(punctuation | opens | spaces), atoms);

    const Mask valuesAndKeys = strings | opens | atoms;
    const Mask tokens = valuesAndKeys | punctuation;
    const Mask starts = (afterOpen_(opens, tokens) & ~closes) | afterComma_(commas, tokens);
    errors |= (starts | afterColon_(colons, tokens)) ^ valuesAndKeys;
    *starts_++ = starts;
    Mask inObject = 0;
    if (errors != 0 || !brackets_.match(text, base, opens, closes, inObject)) return false;

    const Mask keys = starts & inObject;
    if (backslashes != 0) noteEscapedKeys(keys, tokens, backslashes);
    return (keys & ~strings) == 0 && afterKey_(keys, tokens) == colons;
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
  Mask* starts_;  // Where the next block's go.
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
  BracketMatcher::Stack stack;  // NOLINT(*-member-init): written before read.
  return Scanner(arena, stack, index).run();
}

}  // namespace

bool buildTextIndex(Arena& arena, std::string_view paddedText, TextIndex& index) {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
      !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("pclmul")) {
    return false;
  }
  while (!paddedText.empty() && isStrictSpace(paddedText.back())) paddedText.remove_suffix(1);
  index = {paddedText.data(), paddedText.size()};
  return scan(arena, index);
}

}  // namespace cel::json

#else

bool cel::json::buildTextIndex(Arena& /*arena*/, std::string_view /*paddedText*/,
                               TextIndex& /*index*/) {
  return false;
}

#endif
