// The scanner on NEON, which every ARM64 processor has.
#if defined(__aarch64__)

#include <arm_neon.h>

#include "engine/json/scanner/algorithm.h"

namespace cel::json::scanning {
namespace {

struct Neon {
  using Mask = uint64x2_t;

  static Rows<Neon> bitPlanes(Rows<Neon> rows) {
    dealByInterleaving(rows);
    transpose<Neon, 1>(rows);
    return rows;
  }
  static Mask interleaveLow(Mask a, Mask b) {
    return vreinterpretq_u64_u8(vzip1q_u8(vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b)));
  }
  static Mask interleaveHigh(Mask a, Mask b) {
    return vreinterpretq_u64_u8(vzip2q_u8(vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b)));
  }

  static Mask lanesBefore(Mask now, Mask before) { return vextq_u64(before, now, 1); }
  static unsigned topBits(Mask mask) {
    return static_cast<unsigned>(vaddvq_u64(vcltzq_s64(vreinterpretq_s64_u64(mask)) & Mask{1, 2}));
  }
  static Mask fillLanes(unsigned bits) { return vtstq_u64(vdupq_n_u64(bits), Mask{1, 2}); }
  static unsigned fullLanes(Mask mask) { return topBits(vceqzq_u64(~mask)); }
  static bool any(Mask mask) { return vmaxvq_u32(vreinterpretq_u32_u64(mask)) != 0; }
  static uint32_t* listOffsets(Mask mask, uint32_t base, uint32_t* out) {
    return listOffsetsByWord<Neon>(mask, base, out);
  }
};

}  // namespace

bool scanWithNeon(Arena& arena, std::string_view text, TextIndex& index) {
  return scanText<Neon>(arena, text, index);
}

}  // namespace cel::json::scanning

#endif
