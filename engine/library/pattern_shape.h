// Estimates what a regular expression will cost from its source, before RE2 has seen it. The source
// may be malformed.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cel {

struct PatternShape {
  uint64_t stepsToCompile = 0;
  // What RE2 keeps of the source and its syntax tree.
  uint64_t bytesOfSyntax = 0;
  // How many positions in the pattern can be live at once. RE2's own program size is far too high a
  // bound: it counts `\pL` as a thousand.
  uint64_t width = 0;
  // What its classes of hundreds of scattered characters add, for each byte of a text that is not
  // all ASCII. Their automata outgrow any budget, and RE2 then tries their ranges one by one.
  uint64_t stepsPerByteForLongClasses = 0;
  // Whether it has such a class, or one like `\pL`.
  bool hasLargeClass = false;
  // About how many instructions it compiles to, if its automaton has hardly more states than that.
  // Otherwise 0.
  uint64_t sizeIfSimple = 0;
  // Whether a search may read more than a few characters beyond the match that it finds.
  bool mayOvershoot = false;
  // What a text must start with, as "ab" for `^abc?`.
  std::string prefix;
  // The offset of the `<` of each `(?<name>`.
  std::vector<size_t> groupNames;
};

PatternShape measurePattern(std::string_view source);

}  // namespace cel
