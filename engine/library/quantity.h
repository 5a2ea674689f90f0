// An amount as Kubernetes writes it, such as 250m, 1.5Gi or 12e6: the opaque type
// kubernetes.Quantity.
//
// It is held as decimal digits and a power of ten, so it is exact at any size. 1.5Ki is the digits
// "1536" with the exponent 0, and 250m is "25" with -2. The digits have no zero at either end, so
// equal amounts are held alike, and 1e900 takes no more room than 1.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/value/context.h"
#include "engine/value/object.h"

namespace cel {

class Quantity final : public Opaque {
 public:
  // As in Kubernetes, what is finer than 1n is rounded away from zero, and an amount with a binary
  // suffix stops at the greatest int.
  static std::optional<Quantity> parse(Context& context, std::string_view text);
  static Quantity of(Context& context, int64_t number);

  int sign() const;
  Quantity negated() const;
  Quantity plus(Context& context, const Quantity& other) const;
  std::strong_ordering compare(Context& context, const Quantity& other) const;

  // Nothing if it has a fraction, or is out of range.
  std::optional<int64_t> toInt() const;
  // The nearest, or an infinity.
  double toDouble(Context& context) const;

  std::string_view typeName() const override { return "kubernetes.Quantity"; }
  bool equals(Context& context, const Object& other, int depth) const override;
  uint64_t hash(Context& context, int depth) const override;
  // In the notation that it was read in, with the largest suffix that leaves a whole number.
  std::string_view text(Context& context) const override;

 private:
  enum class Notation : uint8_t { Decimal, Binary, Exponent };  // As in 1k, 1Ki and 1e3.

  struct Suffix {
    Notation notation;
    int64_t power;  // Of 1024 if it is binary, and otherwise of ten.
  };

  static std::optional<Suffix> readSuffix(std::string_view text);

  // One more than the place of the first digit, where the units' place is 0.
  int64_t height() const { return exponent_ + static_cast<int64_t>(digits_.size()); }
  int digitAt(int64_t place) const;
  void setMagnitude(std::string_view digits, int64_t exponent);
  std::strong_ordering compareMagnitudes(const Quantity& other) const;
  void roundToNanos(Context& context);

  std::string_view digits_;  // Empty for zero.
  int64_t exponent_ = 0;
  bool isNegative_ = false;  // Never for zero.
  Notation notation_ = Notation::Decimal;
};

}  // namespace cel
