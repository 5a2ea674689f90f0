// The scanner on SSE2, which every x86-64 processor has.
#if defined(__x86_64__)

#include <emmintrin.h>

#include "engine/json/scanner/algorithm.h"

namespace cel::json::scanning {
namespace {

struct Sse {
  using Mask [[gnu::vector_size(16)]] = uint64_t;

  static Rows<Sse> bitPlanes(Rows<Sse> rows) {
    dealByInterleaving(rows);
    transpose<Sse, 1>(rows);
    return rows;
  }
  static Mask interleaveLow(Mask a, Mask b) {
    return Mask(_mm_unpacklo_epi8(__m128i(a), __m128i(b)));
  }
  static Mask interleaveHigh(Mask a, Mask b) {
    return Mask(_mm_unpackhi_epi8(__m128i(a), __m128i(b)));
  }

  static Mask lanesBefore(Mask now, Mask before) {
    return Mask(_mm_shuffle_pd(__m128d(before), __m128d(now), 1));
  }
  static unsigned topBits(Mask mask) { return _mm_movemask_pd(__m128d(mask)); }
  static Mask fillLanes(unsigned bits) {
    constexpr uint64_t kOnes = ~uint64_t{0};
    static constexpr Mask kFilled[] = {{0, 0}, {kOnes, 0}, {0, kOnes}, {kOnes, kOnes}};
    return kFilled[bits % 4];
  }
  static unsigned fullLanes(Mask mask) { return topBits(mask & ~(mask + 1)); }
  static bool any(Mask mask) {
    return _mm_movemask_epi8(_mm_cmpeq_epi8(__m128i(mask), _mm_setzero_si128())) != 0xFFFF;
  }
  static uint32_t* listOffsets(Mask mask, uint32_t base, uint32_t* out) {
    return listOffsetsByWord<Sse>(mask, base, out);
  }
};

}  // namespace

bool scanWithSse(Arena& arena, std::string_view text, TextIndex& index) {
  return scanText<Sse>(arena, text, index);
}

}  // namespace cel::json::scanning

#endif
