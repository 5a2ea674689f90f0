// The scanner on AVX2.
#if defined(__x86_64__)

#include <immintrin.h>

#include <array>

#include "engine/json/scanner/back_end.h"

namespace cel::json::scanning {
namespace {

// For each number of four bits, a lane of ones for each bit that is set.
alignas(32) constexpr auto kFilledLanes = [] {
  std::array<std::array<uint64_t, 4>, 16> table{};
  for (size_t bits = 0; bits < 16; ++bits) {
    for (size_t lane = 0; lane < 4; ++lane) table[bits][lane] = 0 - (bits >> lane & 1U);
  }
  return table;
}();

}  // namespace
}  // namespace cel::json::scanning

CEL_BEGIN_TARGET("avx2,bmi,popcnt")

#include "engine/json/scanner/algorithm.h"

namespace cel::json::scanning {
namespace {

struct Avx2 {
  using Mask [[gnu::vector_size(32)]] = uint64_t;

  // Each half of a register is interleaved on its own, so it takes 128 bytes of its own.
  static Rows<Avx2> bitPlanes(const Rows<Avx2>& text) {
    Rows<Avx2> rows{};
    CEL_UNROLL for (size_t i = 0; i < 4; ++i) {
      const auto early = __m256i(text.at[i]);
      const auto late = __m256i(text.at[i + 4]);
      rows.at[2 * i] = Mask(_mm256_permute2x128_si256(early, late, 0x20));
      rows.at[2 * i + 1] = Mask(_mm256_permute2x128_si256(early, late, 0x31));
    }
    dealByInterleaving(rows);
    transpose<Avx2, 1>(rows);
    return rows;
  }
  static Mask interleaveLow(Mask a, Mask b) {
    return Mask(_mm256_unpacklo_epi8(__m256i(a), __m256i(b)));
  }
  static Mask interleaveHigh(Mask a, Mask b) {
    return Mask(_mm256_unpackhi_epi8(__m256i(a), __m256i(b)));
  }

  static Mask lanesBefore(Mask now, Mask before) {
    const __m256i middle = _mm256_permute2x128_si256(__m256i(before), __m256i(now), 0x21);
    return Mask(_mm256_alignr_epi8(__m256i(now), middle, 8));
  }
  static unsigned topBits(Mask mask) { return _mm256_movemask_pd(__m256d(mask)); }
  static Mask fillLanes(unsigned bits) {
    Mask filled;
    std::memcpy(&filled, &kFilledLanes[bits % 16], sizeof filled);
    return filled;
  }
  static bool any(Mask mask) { return _mm256_testz_si256(__m256i(mask), __m256i(mask)) == 0; }
  static unsigned fullLanes(Mask mask) { return topBits(Mask(mask == ~Mask{})); }

  static uint32_t* listOffsets(Mask mask, uint32_t base, uint32_t* out) {
    if (!any(mask)) return out;
    uint64_t words[4];
    std::memcpy(words, &mask, sizeof mask);
    CEL_UNROLL for (uint64_t word : words) {
      uint32_t* const end = out + _mm_popcnt_u64(word);
      do {
        CEL_UNROLL for (int i = 0; i < 6; ++i, word &= word - 1) {
          *out++ = base + static_cast<uint32_t>(_tzcnt_u64(word));
        }
      } while (word != 0);
      out = end;
      base += 64;
    }
    return out;
  }
};

}  // namespace
}  // namespace cel::json::scanning

CEL_END_TARGET

bool cel::json::scanning::scanWithAvx2(Arena& arena, std::string_view text, TextIndex& index) {
  return scanText<Avx2>(arena, text, index);
}

#endif
