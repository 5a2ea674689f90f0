// The scanner on ordinary 64-bit words.
#include "engine/json/scanner/algorithm.h"

namespace cel::json::scanning {
namespace {

struct Words {
  using Mask = uint64_t;

  static Rows<Words> bitPlanes(Rows<Words> rows) {
    transpose<Words, 8>(rows);
    transpose<Words, 1>(rows);
    return rows;
  }

  static Mask lanesBefore(Mask /*now*/, Mask before) { return before; }
  static unsigned topBits(Mask mask) { return static_cast<unsigned>(mask >> 63U); }
  static Mask fillLanes(unsigned bits) { return 0 - Mask{bits & 1U}; }
  static bool any(Mask mask) { return mask != 0; }
  static uint32_t* listOffsets(Mask mask, uint32_t base, uint32_t* out) {
    return listOffsetsByWord<Words>(mask, base, out);
  }
};

}  // namespace

bool scanWithWords(Arena& arena, std::string_view text, TextIndex& index) {
  return scanText<Words>(arena, text, index);
}

}  // namespace cel::json::scanning
