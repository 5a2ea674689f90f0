// The scanner on AVX-512, as Intel has had it since Ice Lake and AMD since Zen 4.
#if defined(__x86_64__)

// GCC bug 105593: false alarms within the intrinsics.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 13
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include <immintrin.h>

#include <array>

#include "engine/json/scanner/back_end.h"

namespace cel::json::scanning {
namespace {

constexpr std::array<uint8_t, 64> sequence(int first, int step, int flippedBits = 0) {
  std::array<uint8_t, 64> bytes{};
  for (int i = 0; i < 64; ++i) bytes[i] = static_cast<uint8_t>((first + i * step) ^ flippedBits);
  return bytes;
}

alignas(64) constexpr auto kCounting = sequence(0, 1);
alignas(64) constexpr auto kEvenBytes = sequence(0, 2);
alignas(64) constexpr auto kOddBytes = sequence(1, 2);
alignas(64) constexpr auto kLanesReversed = sequence(0, 1, 7);

}  // namespace
}  // namespace cel::json::scanning

CEL_BEGIN_TARGET("avx512bw,avx512dq,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni,vpclmulqdq,bmi")

#include "engine/json/scanner/algorithm.h"

namespace cel::json::scanning {
namespace {

struct Avx512 {
  using Mask [[gnu::vector_size(64)]] = uint64_t;

  static __m512i load(const std::array<uint8_t, 64>& bytes) {
    return _mm512_load_si512(bytes.data());
  }

  // A masked load does not touch the bytes that it leaves out.
  static Rows<Avx512> loadLastStripe(const char* text, size_t size) {
    const Mask ends{64, 128, 192, 256, 320, 384, 448, 512};
    const __m512i lacking = _mm512_max_epi64(__m512i(ends - size), _mm512_setzero_si512());
    uint64_t present[8];
    _mm512_storeu_si512(present, _mm512_srlv_epi64(__m512i(~Mask{}), lacking));
    Rows<Avx512> rows{};
    CEL_UNROLL for (size_t i = 0; i < 8; ++i) {
      rows.at[i] = Mask(_mm512_mask_loadu_epi8(_mm512_set1_epi8(' '), present[i], text + 64 * i));
    }
    return rows;
  }

  // Multiplying by a lane as a matrix of bits transposes it, so that its byte n has bit n of each
  // of its bytes. Three rounds of parting even bytes from odd ones then gather every byte n.
  static Rows<Avx512> bitPlanes(Rows<Avx512> rows) {
    const auto identity = __m512i(Mask{} + 0x8040201008040201U);
    CEL_UNROLL for (Mask& row : rows.at) {
      const __m512i matrices = _mm512_shuffle_epi8(__m512i(row), load(kLanesReversed));
      row = Mask(_mm512_gf2p8affine_epi64_epi8(identity, matrices, 0));
    }
    CEL_UNROLL for (int round = 0; round < 3; ++round) {
      const Rows<Avx512> old = rows;
      CEL_UNROLL for (size_t i = 0; i < 4; ++i) {
        const auto first = __m512i(old.at[2 * i]);
        const auto second = __m512i(old.at[2 * i + 1]);
        rows.at[i] = Mask(_mm512_permutex2var_epi8(first, load(kEvenBytes), second));
        rows.at[i + 4] = Mask(_mm512_permutex2var_epi8(first, load(kOddBytes), second));
      }
    }
    return rows;
  }

  static Mask lanesBefore(Mask now, Mask before) {
    return Mask(_mm512_alignr_epi64(__m512i(now), __m512i(before), 7));
  }
  static unsigned topBits(Mask mask) { return _mm512_movepi64_mask(__m512i(mask)); }
  static Mask fillLanes(unsigned bits) {
    return Mask(_mm512_movm_epi64(static_cast<__mmask8>(bits)));
  }
  static bool any(Mask mask) { return _mm512_test_epi64_mask(__m512i(mask), __m512i(mask)) != 0; }

  template <unsigned Bits>
  static Mask funnelShift(Mask high, Mask low) {
    return Mask(_mm512_shldi_epi64(__m512i(high), __m512i(low), Bits));
  }
  static unsigned fullLanes(Mask mask) {
    return _mm512_cmpeq_epi64_mask(__m512i(mask), __m512i(~Mask{}));
  }
  // Multiplying by all ones, without carries.
  static Mask runningXor(Mask mask) {
    const auto ones = __m512i(~Mask{});
    return Mask(_mm512_unpacklo_epi64(_mm512_clmulepi64_epi128(__m512i(mask), ones, 0),
                                      _mm512_clmulepi64_epi128(__m512i(mask), ones, 1)));
  }

  static uint32_t* listOffsets(Mask mask, uint32_t base, uint32_t* out) {
    using Offsets [[gnu::vector_size(64)]] = uint32_t;
    if (!any(mask)) return out;
    const __m512i counts = _mm512_popcnt_epi64(__m512i(mask));
    if (_mm512_cmpgt_epi64_mask(counts, _mm512_set1_epi64(16)) != 0) [[unlikely]]
      return listOffsetsByWord<Avx512>(mask, base, out);
    uint64_t words[8];
    std::memcpy(words, &mask, sizeof mask);
    CEL_UNROLL for (uint32_t i = 0; i < 8; ++i) {
      const __m512i bits = _mm512_maskz_compress_epi8(words[i], load(kCounting));
      const Offsets offsets =
          Offsets(_mm512_cvtepu8_epi32(_mm512_castsi512_si128(bits))) + (base + 64 * i);
      std::memcpy(out, &offsets, sizeof offsets);
      out += _mm_popcnt_u64(words[i]);
    }
    return out;
  }
};

}  // namespace
}  // namespace cel::json::scanning

CEL_END_TARGET

bool cel::json::scanning::scanWithAvx512(Arena& arena, std::string_view text, TextIndex& index) {
  return scanText<Avx512>(arena, text, index);
}

#endif
