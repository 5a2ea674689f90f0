// How far did a search read? Often further than its match: to find "a" in "aaaa", `a.*z|a` reads to
// the end in the hope of a "z". It does so again for each of the other matches, so findAll takes
// quadratic time. To charge every pattern for that would refuse ordinary work, RE2 does not say how
// far it read, and a clock would make the outcome vary from run to run.
//
// So we ask a second regex, the gauge. It is the pattern with "or the end of the text" added to
// every part that can fail:
//
//   pattern   a        .*          z         |  a
//   gauge     (a|\z)   (.|\z)*     (z|\z)    |  (a|\z)
//
// Cut the text off a little after the match, and run the gauge on that. An attempt that the search
// preferred to its match, and was still pursuing at the cut, now succeeds there:
//
//   "aaaa" cut to "aaa"      The gauge matches up to the cut, so the search read on past it.
//   "a\naa" cut to "a\na"    The gauge matches just "a", so the search had stopped before the cut.
//
// Moving the cut out fourfold each time finds the distance, roughly, in time proportional to it.
// The gauge only sets the charge. Results always come from the pattern itself.
#pragma once

#include <string>
#include <string_view>

namespace cel {

// The gauge's source, for a well-formed pattern. It skips ahead by itself, so run it anchored at
// the search's start, which spares RE2 from finding where the match begins.
std::string gaugeFor(std::string_view pattern);

}  // namespace cel
