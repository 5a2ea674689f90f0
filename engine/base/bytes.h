// Comparison and hashing of byte strings, tuned for the short ones that keys and rules hold.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace cel {

template <typename Word>
Word loadUnaligned(const void* source) {
  Word word;
  std::memcpy(&word, source, sizeof word);
  return word;
}

// For at least one word and at most two.
template <typename Word>
[[gnu::always_inline]] inline bool sameEnds(const char* a, const char* b, size_t size) {
  const size_t last = size - sizeof(Word);
  return ((loadUnaligned<Word>(a) ^ loadUnaligned<Word>(b)) |
          (loadUnaligned<Word>(a + last) ^ loadUnaligned<Word>(b + last))) == 0;
}

// Up to 16 bytes are compared as two words that may overlap, which beats a call to memcmp.
[[gnu::always_inline]] inline bool sameBytes(const char* a, const char* b, size_t size) {
  if (size > 16) return std::memcmp(a, b, size) == 0;
  if (size >= 8) return sameEnds<uint64_t>(a, b, size);
  if (size >= 4) return sameEnds<uint32_t>(a, b, size);
  if (size >= 2) return sameEnds<uint16_t>(a, b, size);
  return size == 0 || *a == *b;
}

[[gnu::always_inline]] inline bool sameBytes(std::string_view a, std::string_view b) {
  return a.size() == b.size() && sameBytes(a.data(), b.data(), a.size());
}

constexpr uint64_t inEachByte(uint8_t byte) { return 0x0101010101010101U * byte; }

// Sets the top bit of the lowest byte of `word` that is below `limit`, which is at most 128. Higher
// bytes may be marked too, whatever they are.
constexpr uint64_t markFirstBelow(uint64_t word, uint8_t limit) {
  return (word - inEachByte(limit)) & ~word & inEachByte(0x80);
}
constexpr uint64_t markFirstEqual(uint64_t word, char byte) {
  return markFirstBelow(word ^ inEachByte(static_cast<uint8_t>(byte)), 1);
}

// A word that holds each of fewer than eight bytes at least once, and no other unless there is
// none.
inline uint64_t packShort(std::string_view bytes) {
  const size_t size = bytes.size();
  if (size >= 4) {
    return loadUnaligned<uint32_t>(bytes.data()) |
           uint64_t{loadUnaligned<uint32_t>(bytes.data() + size - 4)} << 32U;
  }
  if (size == 0) return 0;
  const auto at = [&](size_t index) { return uint64_t{static_cast<uint8_t>(bytes[index])}; };
  return at(0) * 0x0101010101010000U | at(size / 2) << 8U | at(size - 1);
}

// Folds `word` into the running hash `seed`.
constexpr uint64_t mixHash(uint64_t seed, uint64_t word) {
  uint64_t mixed = (seed ^ word) * 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ (mixed >> 32U)) * 0x9E3779B97F4A7C15U;
  return mixed ^ (mixed >> 29U);
}

inline uint64_t hashBytes(std::string_view bytes) {
  if (bytes.size() < 8) {
    uint64_t word = 0;
    for (const char byte : bytes) word = word << 8U | static_cast<uint8_t>(byte);
    return mixHash(bytes.size() << 56U, word);
  }
  uint64_t hash = bytes.size();
  for (size_t at = 0; at + 8 < bytes.size(); at += 8) {
    hash = std::rotl((hash ^ loadUnaligned<uint64_t>(&bytes[at])) * 0x9E3779B97F4A7C15U, 29);
  }
  return mixHash(hash, loadUnaligned<uint64_t>(&bytes[bytes.size() - 8]));
}

}  // namespace cel
