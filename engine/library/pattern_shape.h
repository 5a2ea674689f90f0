// Estimates what a regular expression will cost from its source, before RE2 has seen it. The source
// may be malformed.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace cel {

struct PatternShape {
  uint64_t stepsToCompile = 0;
  // How many positions in the pattern can be live at once. RE2's own program size is far too high a
  // bound: it counts `\pL` as a thousand.
  uint64_t width = 0;
  // The offset of the `<` of each `(?<name>`.
  std::vector<size_t> groupNames;
};

PatternShape measurePattern(std::string_view source);

}  // namespace cel
