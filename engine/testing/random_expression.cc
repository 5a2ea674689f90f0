#include "engine/testing/random_expression.h"

namespace cel::testing {

std::string randomExpression(Random& random, int depth, bool hidesTypes) {
  const std::string opener = hidesTypes ? "dyn(" : "(";
  if (depth == 0 || random.oneIn(6)) {
    return random.oneIn(2)
               ? random.pick({"i", "d", "s", "b", "l", "m", "n", "x", "m.k", "l[0]", "missing"})
               : opener +
                     random.pick({"0", "2", "-3", "1u", "2.0", "0.5", "9223372036854775807",
                                  "9007199254740992.0", "0.0/0.0", "true", "false", "null", "'a'",
                                  "'ab'", "b'a'", "[1, 2.0]", "{'k': 2}", "timestamp(5)"}) +
                     ")";
  }
  const std::string pattern =
      random.pick({"@ + @",
                   "@ - @",
                   "@ * @",
                   "@ / @",
                   "@ % @",
                   "@ + @ - @ + @ + @ - @",
                   "@ == @",
                   "@ != @",
                   "@ < @",
                   "@ >= @",
                   "@ <= 2",
                   "@ > 0.5",
                   "@ == 'a'",
                   "@ < 'ab'",
                   "@ * 2.0",
                   "@ - 1",
                   "@ && @",
                   "@ || @ || @",
                   "!@",
                   "-@",
                   "@ ? @ : @",
                   "@ in [@, @]",
                   "@ in [1, 2u, 'a', null, 9007199254740993, 5, 6, 7, 8, 9]",
                   "[@, @][@]",
                   "{'k': @}.k",
                   "@.?k.orValue(@)",
                   "has(@.k)",
                   "size(@)",
                   "string(@)",
                   "double(@)",
                   "cel.bind(x, @, [x, @])",
                   "[@, @].map(x, @)",
                   "l.exists(x, @)",
                   "l.reduce(x, n, @, @)",
                   "f\"${@}\"",
                   "type(@)",
                   "@.startsWith(@)",
                   "b && @",
                   "@ || !b",
                   "b ? @ : @",
                   "@ ? @ : @ ? @ : @",
                   "i + 1 - @ + @",
                   "has(x) && has(missing)",
                   "@.all(x, @)",
                   "@.map(k, b, [k, b, @])",
                   "@.map(k, @, b)",
                   "@.map(k, x, b ? @ : x)",
                   "@.filter(k, x, @)",
                   "[?@.?k, @]",
                   "{?s: @[?0]}",
                   "f\"$${@}{${s}\"",
                   "type(@) == int"});
  return opener +
         Random::fill(pattern, [&] { return randomExpression(random, depth - 1, hidesTypes); }) +
         ")";
}

}  // namespace cel::testing
