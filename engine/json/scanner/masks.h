// Masks with a bit for each byte of a stripe, and the arithmetic on them. The lowest bit is the
// first byte. A Mask is one or more 64-bit lanes, on which C++'s operators work lane by lane; what
// crosses lanes comes from the Layer:
//
//   using Mask = ...;
//   static Rows<Layer> bitPlanes(Rows<Layer> text); // Row n has bit n of each byte.
//   static Mask lanesBefore(Mask now, Mask before);  // Each lane's neighbour below.
//   static unsigned topBits(Mask);                   // A bit from each lane,
//   static Mask fillLanes(unsigned bits);            // and a lane from each bit.
//   static unsigned fullLanes(Mask);                 // Those of all ones, if there are several.
//   static bool any(Mask);
//   static uint32_t* listOffsets(Mask, uint32_t base, uint32_t* out);  // See listOffsetsByWord().
//
// A Layer may also have loadLastStripe(), funnelShift() and runningXor(), where it has
// instructions for what is otherwise done here in several steps.
//
// Everything here is a template on the Layer, so that no two instruction sets share a function.
#pragma once

#include "engine/json/scanner/back_end.h"

namespace cel::json::scanning {

template <typename Layer>
constexpr unsigned kLanes = sizeof(typename Layer::Mask) / 8;

template <typename Layer>
struct Rows {
  typename Layer::Mask at[8];
};

template <typename Layer>
Rows<Layer> loadRows(const char* from) {
  Rows<Layer> rows{};
  CEL_UNROLL for (auto& row : rows.at) {
    std::memcpy(&row, from, sizeof row);
    from += sizeof row;
  }
  return rows;
}

template <typename Layer>
void storeRows(const Rows<Layer>& rows, char* to) {
  CEL_UNROLL for (const auto& row : rows.at) {
    std::memcpy(to, &row, sizeof row);
    to += sizeof row;
  }
}

// Copies a stripe and gives it, with spaces for what lies beyond the `size` bytes at `from`.
template <typename Layer>
Rows<Layer> copyStripe(const char* from, size_t size, char* to) {
  Rows<Layer> rows{};
  if (size >= sizeof rows) {
    rows = loadRows<Layer>(from);
  } else if constexpr (requires { Layer::loadLastStripe(from, size); }) {
    rows = Layer::loadLastStripe(from, size);
  } else {
    CEL_UNROLL for (auto& row : rows.at) row += inEachByte(' ');
    storeRows(rows, to);
    std::memcpy(to, from, size);
    return loadRows<Layer>(to);
  }
  storeRows(rows, to);
  return rows;
}

// Transposes squares of 8 by 8 units, which are bits or bytes: unit j of row i changes places with
// unit i of row j. Each round swaps the off-diagonal quarters of squares twice as large.
template <typename Layer, unsigned UnitBits>
void transpose(Rows<Layer>& rows) {
  CEL_UNROLL for (unsigned distance = 1; distance < 8; distance *= 2) {
    const unsigned shift = distance * UnitBits;
    const uint64_t lowHalves = ~uint64_t{0} / ((uint64_t{1} << shift) + 1);
    CEL_UNROLL for (unsigned row = 0; row < 8; ++row) {
      if ((row & distance) != 0) continue;
      const auto difference = (rows.at[row] >> shift ^ rows.at[row + distance]) & lowHalves;
      rows.at[row] ^= difference << shift;
      rows.at[row + distance] ^= difference;
    }
  }
}

// Deals out 8 rows of 16 bytes like cards, so that row n gets every eighth byte from byte n on.
// Interleaving the two halves rotates the 7 bits of each byte's position by one, and four such
// rounds bring the lowest three to the top.
template <typename Layer>
void dealByInterleaving(Rows<Layer>& rows) {
  CEL_UNROLL for (int round = 0; round < 4; ++round) {
    const Rows<Layer> old = rows;
    CEL_UNROLL for (size_t row = 0; row < 4; ++row) {
      rows.at[2 * row] = Layer::interleaveLow(old.at[row], old.at[row + 4]);
      rows.at[2 * row + 1] = Layer::interleaveHigh(old.at[row], old.at[row + 4]);
    }
  }
}

// Appends `base` plus the number of each bit that is set. May write kListSlack entries too many,
// since that is cheaper than a branch that cannot be predicted.
template <typename Layer>
uint32_t* listOffsetsByWord(typename Layer::Mask mask, uint32_t base, uint32_t* out) {
  uint64_t words[kLanes<Layer>];
  std::memcpy(words, &mask, sizeof mask);
  if (!Layer::any(mask)) return out;
  CEL_UNROLL for (uint64_t word : words) {
    do {
      CEL_UNROLL for (int i = 0; i < 4; ++i) {
        *out = base + static_cast<uint32_t>(std::countr_zero(word | uint64_t{1} << 63U));
        out += word != 0 ? 1 : 0;
        word &= word - 1;
      }
    } while (word != 0);
    base += 64;
  }
  return out;
}

// The bytes of a stripe, as eight masks. Any class of bytes is a few ANDs of them, and the compiler
// shares the ones that classes have in common.
template <typename Layer>
struct Stripe {
  using Mask = typename Layer::Mask;

  Mask matching(BytePattern pattern) const {
    return (pairAt(6, pattern) & pairAt(4, pattern)) & (pairAt(2, pattern) & pairAt(0, pattern));
  }

  template <size_t Size>
  Mask anyOf(const char (&bytes)[Size]) const {
    Mask found{};
    CEL_UNROLL for (size_t i = 0; i < Size - 1; ++i) found |= matching(BytePattern(bytes[i]));
    return found;
  }

  Mask digits() const { return matching("00110...") | matching("0011100."); }

  Mask pairAt(unsigned bit, BytePattern pattern) const {
    return bitAt(bit, pattern) & bitAt(bit + 1, pattern);
  }
  Mask bitAt(unsigned bit, BytePattern pattern) const {
    if ((pattern.ones >> bit & 1U) != 0) return planes.at[bit];
    return (pattern.zeros >> bit & 1U) != 0 ? ~planes.at[bit] : ~Mask{};
  }

  Rows<Layer> planes;
};

// A mask with what came just before each of its lanes, ready to be moved on by some bytes.
template <typename Layer>
struct Movable {
  typename Layer::Mask marks, below;
};

template <unsigned Bytes, typename Layer>
typename Layer::Mask moved(const Movable<Layer>& mask) {
  if constexpr (requires { Layer::template funnelShift<Bytes>(mask.marks, mask.below); }) {
    return Layer::template funnelShift<Bytes>(mask.marks, mask.below);
  } else {
    return mask.marks << Bytes | mask.below >> (64 - Bytes);
  }
}

// Each class below is called once for each stripe, and carries what it must into the next.

// Moves each bit on to the next byte.
template <typename Layer>
class NextByte {
 public:
  using Mask = typename Layer::Mask;

  Mask operator()(Mask marks) { return moved<1>(movable(marks)); }

  Movable<Layer> movable(Mask marks) {
    const Mask below = Layer::lanesBefore(marks, before_);
    before_ = marks;
    return {marks, below};
  }

 private:
  Mask before_{};
};

// Adds masks as if each were one long number. `marks` must be among the bits of `runs`.
template <typename Layer>
class Adder {
 public:
  using Mask = typename Layer::Mask;

  explicit Adder(bool hasCarry = false) : carry_(hasCarry ? 1 : 0) {}

  Mask operator()(Mask runs, Mask marks) {
    const Mask sum = runs + marks;
    if constexpr (kLanes<Layer> == 1) {
      const Mask total = sum + carry_;
      carry_ = Layer::topBits(marks | (runs & ~total));
      return total;
    } else {
      // A carry passes through the lanes that are all ones, which is again an addition.
      const unsigned overflowed = Layer::topBits(marks | (runs & ~sum));
      const unsigned full = Layer::fullLanes(sum);
      const unsigned carries = 2 * overflowed + carry_ + full;
      carry_ = carries >> kLanes<Layer>;
      return sum - Layer::fillLanes(carries ^ full);
    }
  }
  bool hasCarry() const { return carry_ != 0; }

 private:
  unsigned carry_;
};

// Moves each bit on to the next bit of `stops`, however far that is. The gaps between stops are
// runs of ones, so a mark that is added to them carries to the end of its gap.
//
//     marks           ..1.........1...
//     stops           ..1....1..1.1..1
//     ~stops | marks  1111111.11.1111.
//     plus marks      11.....111.1...1
//     and stops       .......1.......1
template <typename Layer>
class NextStop {
 public:
  using Mask = typename Layer::Mask;

  NextStop() = default;
  explicit NextStop(bool startsMarked) : add_(startsMarked) {}

  Mask operator()(Mask marks, Mask stops) { return add_(~stops | marks, marks) & stops; }
  bool isPending() const { return add_.hasCarry(); }

 private:
  Adder<Layer> add_;
};

// Sets the bits from the first mark up to the second, from the third up to the fourth, and so on.
template <typename Layer>
class Between {
 public:
  using Mask = typename Layer::Mask;

  Mask operator()(Mask marks) {
    if constexpr (requires { Layer::runningXor(marks); }) {
      marks = Layer::runningXor(marks);
    } else {
      CEL_UNROLL for (unsigned shift = 1; shift < 64; shift *= 2) marks ^= marks << shift;
    }
    unsigned endsInside = Layer::topBits(marks) ^ isInside_;
    CEL_UNROLL for (unsigned shift = 1; shift < kLanes<Layer>; shift *= 2) {
      endsInside ^= endsInside << shift;
    }
    const unsigned startsInside = 2 * endsInside + isInside_;
    isInside_ = startsInside >> kLanes<Layer> & 1U;
    return marks ^ Layer::fillLanes(startsInside);
  }

 private:
  unsigned isInside_ = 0;
};

}  // namespace cel::json::scanning
