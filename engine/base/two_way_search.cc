// Crochemore and Perrin's search. It cuts the part in two where its greatest suffix starts, as
// "aab" into "aa" and "b", and matches the right half first. A cut there has the property that a
// mismatch after k bytes of the right half rules out the next k places too. A mismatch in the left
// half rules out a whole period of the part.
#include "engine/base/two_way_search.h"

#include <algorithm>

namespace cel {
namespace {

struct Suffix {
  size_t start = 0;
  size_t period = 1;
};

// By the order of bytes, or by its reverse.
Suffix greatestSuffix(std::string_view part, bool isReversed) {
  Suffix best;
  for (size_t rival = 1, same = 0; rival + same < part.size();) {
    const char theirs = part[rival + same];
    const char ours = part[best.start + same];
    if (theirs == ours && ++same < best.period) continue;
    if (theirs == ours) {
      rival += best.period;
    } else if ((theirs < ours) != isReversed) {
      rival += same + 1;
      best.period = rival - best.start;
    } else {
      best = {rival++, 1};
    }
    same = 0;
  }
  return best;
}

}  // namespace

size_t twoWaySearch(std::string_view text, std::string_view part) {
  if (part.size() < 2) return text.find(part);
  const Suffix forward = greatestSuffix(part, false);
  const Suffix backward = greatestSuffix(part, true);
  const auto [cut, period] = forward.start > backward.start ? forward : backward;
  const bool repeats = part.substr(0, cut) == part.substr(period, cut);

  size_t known = 0;  // How many bytes at this place the try before has already matched.
  for (size_t at = 0; at + part.size() <= text.size();) {
    size_t end = std::max(cut, known);
    while (end < part.size() && part[end] == text[at + end]) ++end;
    if (end < part.size()) {
      at += end - cut + 1;
      known = 0;
      continue;
    }
    if (known >= cut || text.substr(at + known).starts_with(part.substr(known, cut - known))) {
      return at;
    }
    at += repeats ? period : std::max(cut, part.size() - cut) + 1;
    known = repeats ? part.size() - period : 0;
  }
  return std::string_view::npos;
}

}  // namespace cel
