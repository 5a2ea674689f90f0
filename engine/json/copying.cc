#include "engine/json/copying.h"

#include <algorithm>
#include <bit>

namespace cel::json {

bool KeyChecker::areDistinct(size_t first, size_t end) const {
  // NOLINTNEXTLINE(*-member-init): only those used are cleared.
  std::array<uint16_t, 4 * kMostKeys> places;
  const size_t size = std::bit_ceil(4 * (end - first));
  std::fill_n(places.begin(), size, uint16_t{0});
  size_t probesLeft = size;  // Against keys that were chosen to collide.
  for (size_t key = first; key < end; ++key) {
    size_t at = hashes_[key] & (size - 1);
    for (; places[at] != 0; at = (at + 1) & (size - 1)) {
      if (hashes_[places[at] - 1] == hashes_[key] || --probesLeft == 0) return false;
    }
    places[at] = static_cast<uint16_t>(key + 1);
  }
  return true;
}

}  // namespace cel::json
