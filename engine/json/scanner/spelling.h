// Checks how strings, numbers and words are spelt. Each checker gives a mask of errors, and skips
// the stripes that have nothing for it. See algorithm.h for the idea.
#pragma once

#include "engine/json/scanner/back_end.h"
#include "engine/json/scanner/masks.h"

namespace cel::json::scanning {

// Whether there is any of something in this stripe, or in the eight bytes before it. No rule here
// looks further back than that with a NextByte, so what those hold after a pause does not matter.
template <typename Layer>
class Lately {
 public:
  bool operator()(typename Layer::Mask found) {
    if (!Layer::any(found)) return std::exchange(wasNearEnd_, false);
    wasNearEnd_ = Layer::any(found >> 56U & Layer::fillLanes(1U << (kLanes<Layer> - 1)));
    return true;
  }

 private:
  bool wasNearEnd_ = false;
};

// UTF-8, as table 3-7 of the Unicode standard has it.
template <typename Layer>
class UnicodeChecker {
 public:
  using Mask = typename Layer::Mask;

  Mask check(const Stripe<Layer>& bytes) {
    if (!lately_(bytes.matching("1......."))) return Mask{};
    const Movable<Layer> leadsFour = afterFour_.movable(bytes.matching("1111...."));
    const Mask continuations = afterLead_(bytes.matching("11......")) |
                               moved<2>(afterThree_.movable(bytes.matching("111....."))) |
                               moved<3>(leadsFour);
    // After four of the leading bytes, part of the second byte's range is overlong, a surrogate or
    // beyond U+10FFFF.
    const Mask high =
        bytes.matching("..1.....") | (moved<1>(leadsFour) & bytes.matching("...1...."));
    return (continuations ^ bytes.matching("10......")) |
           (mustBeHigh_(bytes.anyOf("\xE0\xF0")) & ~high) |
           (mustBeLow_(bytes.anyOf("\xED\xF4")) & high) | bytes.matching("1100000.") |
           (bytes.matching("1111....") & ~(bytes.matching("111100..") | bytes.anyOf("\xF4")));
  }

 private:
  Lately<Layer> lately_;
  NextByte<Layer> afterLead_, afterThree_, afterFour_, mustBeHigh_, mustBeLow_;
};

template <typename Layer>
class EscapeChecker {
 public:
  using Mask = typename Layer::Mask;

  // Gives the bytes that a backslash escapes. In a run of backslashes every other one does so,
  // from the first on. An addition clears just the runs that start at an even offset:
  //
  //                  a\\\"b\\"
  //     backslashes  .111..11.
  //     evenStarts   ......1..
  //     their sum    .111....1
  //     even         1.1.1.1.1
  //     escaping     .1.1..1..   the backslashes where the last two differ
  Mask findEscaped(const Stripe<Layer>& bytes, Mask& errors) {
    const Mask backslashes = bytes.anyOf("\\");
    isActive_ = lately_(backslashes);
    if (!isActive_) return Mask{};
    constexpr uint64_t kEven = 0x5555555555555555U;
    const Mask evenStarts = backslashes & ~afterBackslash_(backslashes) & kEven;
    const Mask escaped = afterEscaping_(backslashes & (add_(backslashes, evenStarts) ^ kEven));

    const Movable<Layer> u = afterU_.movable(escaped & bytes.anyOf("u"));
    const Mask hexDigits = moved<1>(u) | moved<2>(u) | moved<3>(u) | moved<4>(u);
    const Mask aToF =
        bytes.matching("01.00...") & ~(bytes.matching(".....000") | bytes.matching(".....111"));
    errors |= (escaped & ~bytes.anyOf("\"\\/bfnrtu")) | (hexDigits & ~(bytes.digits() | aToF));
    return escaped;
  }

  // A backslash is in a key if the next punctuation is a colon.
  void noteKeys(const Stripe<Layer>& bytes, Mask punctuation, Mask colons) {
    if (!isActive_ && !markAfterBackslash_.isPending()) return;
    sawEscapedKey_ |= Layer::any(markAfterBackslash_(bytes.anyOf("\\"), punctuation) & colons);
  }
  bool sawEscapedKey() const { return sawEscapedKey_; }

 private:
  NextByte<Layer> afterBackslash_, afterEscaping_, afterU_;
  Adder<Layer> add_;
  NextStop<Layer> markAfterBackslash_;
  Lately<Layer> lately_;
  bool isActive_ = false;
  bool sawEscapedKey_ = false;
};

// Numbers, and the words true, false and null.
template <typename Layer>
class AtomChecker {
 public:
  using Mask = typename Layer::Mask;

  Mask check(const Stripe<Layer>& bytes, Mask atoms, Mask starts) {
    const Mask digits = bytes.digits();
    const Mask points = bytes.anyOf(".") & atoms;
    const Mask signs = bytes.anyOf("-") & starts;
    const Mask afterSign = afterSign_(signs);
    const Mask leadingZeros = bytes.anyOf("0") & (starts | afterSign);
    Mask errors = ((afterSign | afterPoint_(points)) & ~digits) |
                  (afterLeadingZero_(leadingZeros) & digits) |
                  (points & (starts | afterFraction_(points, ~digits)));

    Mask rest = atoms & ~(digits | points | signs);
    if (latelyWords_(rest)) rest &= ~findWords(bytes, atoms, starts, errors);
    if (latelyExponents_(rest) || afterExponent_.isPending())
      errors |= checkExponents(bytes, atoms, starts, rest);
    return errors;
  }

 private:
  // Each first letter says what the following bytes must be. Gives the bytes of all words.
  Mask findWords(const Stripe<Layer>& bytes, Mask atoms, Mask starts, Mask& errors) {
    const Movable<Layer> t = afterT_.movable(bytes.anyOf("t") & starts);
    const Movable<Layer> f = afterF_.movable(bytes.anyOf("f") & starts);
    const Movable<Layer> n = afterN_.movable(bytes.anyOf("n") & starts);
    const Mask a = moved<1>(f);
    const Mask e = moved<3>(t) | moved<4>(f);
    const Mask l = moved<2>(f) | moved<2>(n) | moved<3>(n);
    const Mask r = moved<1>(t);
    const Mask s = moved<3>(f);
    const Mask u = moved<2>(t) | moved<1>(n);
    const Mask ends = moved<4>(t) | moved<5>(f) | moved<4>(n);
    errors |= (a & ~bytes.anyOf("a")) | (e & ~bytes.anyOf("e")) | (l & ~bytes.anyOf("l")) |
              (r & ~bytes.anyOf("r")) | (s & ~bytes.anyOf("s")) | (u & ~bytes.anyOf("u")) |
              (ends & atoms);
    return t.marks | f.marks | n.marks | a | e | l | r | s | u;
  }

  // `rest` is what no other rule has accounted for.
  Mask checkExponents(const Stripe<Layer>& bytes, Mask atoms, Mask starts, Mask rest) {
    const Mask letters = bytes.matching("01.00101") & rest & ~starts;  // E and e
    const Mask afterLetter = afterLetter_(letters);
    const Mask signs = afterLetter & bytes.anyOf("+-");
    const Mask firstDigits = (afterLetter & ~signs) | afterExponentSign_(signs);
    return (rest & ~(letters | signs)) | (firstDigits & ~bytes.digits()) |
           (afterExponent_(firstDigits, ~bytes.digits()) & atoms);
  }

  NextByte<Layer> afterSign_, afterPoint_, afterLeadingZero_;
  NextByte<Layer> afterT_, afterF_, afterN_;
  NextByte<Layer> afterLetter_, afterExponentSign_;
  NextStop<Layer> afterFraction_, afterExponent_;
  Lately<Layer> latelyWords_, latelyExponents_;
};

}  // namespace cel::json::scanning
