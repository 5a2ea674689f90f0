// Validates JSON text and finds its structure, without looking at its bytes one by one.
//
// The text is taken a stripe at a time, and every fact about a stripe is a mask with a bit for each
// byte (masks.h). A stripe is as many bytes as a register has bits, from 64 to 512, so one AND
// answers a question about all of them. In these diagrams the first byte is on the left.
//
// First come the strings. A running XOR of the quotes is set from each opening quote up to its
// partner, and punctuation counts only outside that. A word or number is called an atom.
//
//                {"a": [10, "x,y"], "b":true}
//     quotes     .1.1.......1...1...1.1......
//     inStrings  .11........1111....11.......
//     commas     .........1.......1..........   not the one in "x,y"
//     colons     ....1.................1.....
//     opens      1.....1.....................
//     values     11....11...1.......1...1....   where a string, atom or container starts
//
// Then the grammar. One addition moves every bit of a mask on to the next token (NextStop), so
// "each value follows a bracket, comma or colon, and each of those leads to a value" is three
// additions and a comparison:
//
//     next(opens)   .1.....1....................
//     next(commas)  ...........1.......1........   with the line above, the starts of all items
//     next(colons)  1.....1................1....   as if a colon came before the text
//     all three     11....11...1.......1...1....   equal to values, so the text passes
//
// Masks cannot count, so they cannot tell what a comma is within. They hold neighbours to each
// other instead: an item has a key exactly if the one before it has (Grammar::checkKeys). The
// brackets alone are then visited one by one, to pair them (brackets.h).
//
// Any rule that is broken sets a bit in a mask of errors. Nobody asks which: the general reader
// takes over, and either reads the text as JSON5 or words the error.
//
// This is written once, over the few operations of a Layer. Each back end defines its Layer and
// compiles this file for its instruction set.
#pragma once

#include "engine/json/scanner/back_end.h"
#include "engine/json/scanner/masks.h"
#include "engine/json/scanner/spelling.h"

namespace cel::json::scanning {

constexpr size_t kCacheLine = 64;

// Follows the text from stripe to stripe.
template <typename Layer>
class Grammar {
 public:
  using Mask = typename Layer::Mask;

  struct Findings {
    Mask errors;
    Mask starts;  // Of keys, and of arrays' elements.
  };

  // Appends the offsets of the brackets to a list. The stripe is at `base`.
  Findings scan(const Stripe<Layer>& bytes, uint32_t base, uint32_t*& brackets) {
    Mask errors = unicode_.check(bytes);
    const Mask quotes = bytes.anyOf("\"") & ~escapes_.findEscaped(bytes, errors);
    const Mask inStrings = betweenQuotes_(quotes);
    Mask spaces = bytes.anyOf(" ");
    if (const Mask controls = bytes.matching("000....."); Layer::any(controls)) {
      errors |= controls & inStrings;
      spaces |= bytes.anyOf("\t\n\r");
    }

    const Mask outside = ~(inStrings | quotes);
    const Mask opens = bytes.matching("01.11011") & outside;   // [ and {
    const Mask closes = bytes.matching("01.11101") & outside;  // ] and }
    // Early, so that the list is ready by the time that the checks below are done.
    brackets = Layer::listOffsets(opens | closes, base, brackets);
    const Mask commas = bytes.anyOf(",") & outside;
    const Mask colons = bytes.anyOf(":") & outside;
    const Mask marks = opens | closes | commas | colons;
    const Mask atoms = outside & ~(marks | spaces);
    const Mask atomStarts = atoms & ~afterAtom_(atoms);
    errors |= atoms_.check(bytes, atoms, atomStarts);
    escapes_.noteKeys(bytes, marks, colons);

    const Mask values = (quotes & inStrings) | atomStarts | opens;
    const Mask tokens = values | marks;
    const Mask afterOpen = tokenAfterOpen_(opens, tokens);
    const Mask starts = (afterOpen & ~closes) | tokenAfterComma_(commas, tokens);
    errors |= (starts | tokenAfterColon_(colons, tokens)) ^ values;
    errors |= checkKeys({marks, commas, colons, closes, closes & bytes.matching("..1.....")},
                        afterOpen, atomStarts);
    return {errors, starts};
  }

  bool sawEscapedKey() const { return escapes_.sawEscapedKey(); }

 private:
  struct Punctuation {
    Mask all, commas, colons, closes, closingBraces;
  };

  // In a run of items that are strings or atoms, either all have keys or none has:
  //
  //                  {"a":1,"b":[2,3],"c":4}
  //     endsMember   ......1....1..........1   the punctuation after a colon
  //     endsNested   ................1......   and after a closing bracket
  //     endsElement  .............1.........   any other comma
  //
  // A run ends at a closing bracket, which must suit it, or at an item that is a container, which
  // BracketMatcher holds to the container around it.
  Mask checkKeys(const Punctuation& is, Mask afterOpen, Mask atomStarts) {
    const Mask endsMember = markAfterColon_(is.colons, is.all);
    const Mask endsNested = markAfterClose_(is.closes, is.all);
    const Mask endsElement = is.commas & ~(endsMember | endsNested);
    const Mask mustBeColons = markAfterMember_(endsMember & is.commas, is.all);
    const Mask mustNotBeColons = markAfterNonKey_(endsElement | atomStarts, is.all);
    return (mustBeColons & ~is.colons) | ((mustNotBeColons | endsMember | endsNested) & is.colons) |
           (is.closes & ~is.closingBraces & endsMember) |
           (is.closingBraces & ~(endsMember | endsNested | afterOpen));
  }

  UnicodeChecker<Layer> unicode_;
  EscapeChecker<Layer> escapes_;
  AtomChecker<Layer> atoms_;
  Between<Layer> betweenQuotes_;
  NextByte<Layer> afterAtom_;
  NextStop<Layer> tokenAfterOpen_;
  NextStop<Layer> tokenAfterComma_;
  NextStop<Layer> tokenAfterColon_{/*startsMarked=*/true};
  NextStop<Layer> markAfterColon_;
  NextStop<Layer> markAfterClose_;
  NextStop<Layer> markAfterMember_;
  NextStop<Layer> markAfterNonKey_;
};

// The text is copied on the way, since a document outlives the caller's buffer. Every rule looks
// only backwards, so nothing is left to check after the stripe that holds the last bracket.
template <typename Layer, bool IsOneStripe>
[[gnu::flatten, gnu::noinline]] bool scanStripes(Arena& arena, std::string_view text,
                                                 TextIndex& index) {
  constexpr size_t kStripeBytes = 64 * kLanes<Layer>;
  static_assert(kStripeBytes <= kWidestStripe);
  const size_t stripedSize =
      IsOneStripe ? kStripeBytes : (text.size() + kStripeBytes - 1) / kStripeBytes * kStripeBytes;
  char* copy = arena.allocate<char>(kCacheLine + stripedSize + kTextPadding);
  copy += -reinterpret_cast<uintptr_t>(copy) % kCacheLine;
  std::memset(copy + stripedSize, ' ', kTextPadding);
  auto* const starts = arena.allocate<uint8_t>(stripedSize / 8 + 8);
  std::memset(starts + stripedSize / 8, 0, 8);
  index = {copy, text.size(), starts};

  Grammar<Layer> grammar;
  BracketMatcher matcher(arena, index);
  uint32_t* listEnd = matcher.list();
  for (uint32_t base = 0; base < stripedSize; base += kStripeBytes) {
    if (matcher.isFull(listEnd) && !matcher.match(std::exchange(listEnd, matcher.list())))
      return false;
    const Rows<Layer> rows = copyStripe<Layer>(text.data() + base, text.size() - base, copy + base);
    const auto found = grammar.scan({Layer::bitPlanes(rows)}, base, listEnd);
    if (Layer::any(found.errors)) return false;
    std::memcpy(starts + base / 8, &found.starts, sizeof found.starts);
  }
  index.hasEscapedKeys = grammar.sawEscapedKey();
  return matcher.match(listEnd) && matcher.finish();
}

// In a text of one stripe nothing is carried, and knowing that, the compiler drops the code
// that would carry it. Few texts are as short as the narrower stripes.
template <typename Layer>
bool scanText(Arena& arena, std::string_view text, TextIndex& index) {
  if constexpr (kLanes<Layer> >= 4) {
    if (text.size() < 64 * kLanes<Layer>) return scanStripes<Layer, true>(arena, text, index);
  }
  return scanStripes<Layer, false>(arena, text, index);
}

}  // namespace cel::json::scanning
