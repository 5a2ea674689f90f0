#include "engine/library/quantity.h"

#include <algorithm>
#include <limits>
#include <span>

#include "engine/base/ascii.h"
#include "engine/base/bytes.h"
#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/value/builders.h"
#include "engine/value/numbers.h"
#include "engine/value/scalar_text.h"

namespace cel {
namespace {

constexpr int64_t kNanoPlace = -9;
constexpr std::string_view kGreatestInt = "9223372036854775807";
// A letter for each third power of ten from the nanos up. The units have none.
constexpr std::string_view kDecimalPrefixes = "num kMGTPE";
constexpr std::string_view kBinaryPrefixes = "KMGTPE";

// `digits` must start with enough zeros to hold the product.
void multiply(std::span<char> digits, int factor) {
  int carry = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    carry += (*digit - '0') * factor;
    *digit = static_cast<char>('0' + carry % 10);
    carry /= 10;
  }
}

}  // namespace

std::optional<Quantity::Suffix> Quantity::readSuffix(std::string_view text) {
  constexpr size_t kNone = std::string_view::npos;
  if (text.empty()) return Suffix{Notation::Decimal, 0};
  if (const size_t at = kDecimalPrefixes.find(text);
      text.size() == 1 && text != " " && at != kNone) {
    return Suffix{Notation::Decimal, kNanoPlace + 3 * static_cast<int64_t>(at)};
  }
  if (const size_t at = kBinaryPrefixes.find(text[0]); text.substr(1) == "i" && at != kNone) {
    return Suffix{Notation::Binary, static_cast<int64_t>(at) + 1};
  }
  const std::optional<int64_t> power = parseInt(text.substr(1));
  if (toLower(text[0]) != 'e' || !power || *power != static_cast<int32_t>(*power)) {
    return std::nullopt;
  }
  return Suffix{Notation::Exponent, *power};
}

std::optional<Quantity> Quantity::parse(Context& context, std::string_view text) {
  Cursor in(text);
  Quantity amount;
  amount.isNegative_ = in.skip('-');
  if (!amount.isNegative_) in.skip('+');
  const std::string_view whole = in.takeWhile(isDigit);
  const std::string_view fraction = in.skip('.') ? in.takeWhile(isDigit) : "";
  const std::optional<Suffix> suffix = readSuffix(in.rest());
  if (text.empty() || !suffix) return std::nullopt;
  const bool isBinary = suffix->notation == Notation::Binary;
  // Kubernetes takes a suffix with no digits for zero, unless it is one of the extremes.
  if (whole.empty() && fraction.empty() &&
      (isBinary ? suffix->power > 4 : suffix->power < kNanoPlace)) {
    return std::nullopt;
  }

  const int64_t kibis = isBinary ? suffix->power : 0;
  TextBuilder digits(context.arena(), 4 * kibis + whole.size() + fraction.size());
  for (int64_t i = 0; i < kibis; ++i) digits += "0000";
  (digits += whole) += fraction;
  context.spend(kibis * digits.size() / kBytesWalkedPerStep);
  for (int64_t i = 0; i < kibis; ++i) multiply(digits.items(), 1024);
  amount.notation_ = suffix->notation;
  amount.setMagnitude(digits.toText(), (isBinary ? 0 : suffix->power) - std::ssize(fraction));
  amount.roundToNanos(context);

  Quantity greatest;
  greatest.digits_ = kGreatestInt;
  if (isBinary && std::is_gt(amount.compareMagnitudes(greatest))) {
    amount.setMagnitude(kGreatestInt, 0);
  }
  return amount;
}

Quantity Quantity::of(Context& context, int64_t number) {
  Quantity amount;
  amount.isNegative_ = number < 0;
  amount.notation_ = Notation::Exponent;
  const std::string_view text = context.arena().copy(ScalarText().of(Value::integer(number)));
  amount.setMagnitude(text.substr(number < 0 ? 1 : 0), 0);
  return amount;
}

void Quantity::setMagnitude(std::string_view digits, int64_t exponent) {
  const size_t first = digits.find_first_not_of('0');
  if (first == std::string_view::npos) {
    digits_ = {};
    exponent_ = 0;
    isNegative_ = false;
    return;
  }
  const size_t end = digits.find_last_not_of('0') + 1;
  digits_ = digits.substr(first, end - first);
  exponent_ = exponent + static_cast<int64_t>(digits.size() - end);
}

void Quantity::roundToNanos(Context& context) {
  if (exponent_ >= kNanoPlace) return;
  Quantity nano = *this;
  nano.setMagnitude("1", kNanoPlace);
  // The last digit is not zero, so something is always cut off.
  setMagnitude(digits_.substr(0, static_cast<size_t>(std::max<int64_t>(height() - kNanoPlace, 0))),
               kNanoPlace);
  *this = plus(context, nano);
}

int Quantity::digitAt(int64_t place) const {
  if (place < exponent_ || place >= height()) return 0;
  return digits_[static_cast<size_t>(height() - 1 - place)] - '0';
}

int Quantity::sign() const {
  if (digits_.empty()) return 0;
  return isNegative_ ? -1 : 1;
}

Quantity Quantity::negated() const {
  Quantity opposite = *this;
  opposite.isNegative_ = sign() > 0;
  return opposite;
}

Quantity Quantity::plus(Context& context, const Quantity& other) const {
  if (sign() == 0) return other;
  if (other.sign() == 0) return *this;
  const int64_t lowest = std::min(exponent_, other.exponent_);
  const auto size = static_cast<uint64_t>(std::max(height(), other.height()) + 1 - lowest);
  context.spend(size / 2);
  char* digits = context.arena().allocate<char>(size);

  // Column by column, with the lesser magnitude added to or taken from the greater.
  const bool isGreater = std::is_gt(compareMagnitudes(other));
  const Quantity& greater = isGreater ? *this : other;
  const Quantity& lesser = isGreater ? other : *this;
  const int direction = sign() * other.sign();
  int carry = 0;
  for (uint64_t i = 0; i < size; ++i) {
    const int64_t place = lowest + static_cast<int64_t>(i);
    const int column = greater.digitAt(place) + direction * lesser.digitAt(place) + carry;
    carry = column < 0 ? -1 : column / 10;
    digits[size - 1 - i] = static_cast<char>('0' + column - 10 * carry);
  }
  Quantity sum = *this;
  sum.isNegative_ = greater.isNegative_;
  sum.setMagnitude({digits, static_cast<size_t>(size)}, lowest);
  return sum;
}

std::strong_ordering Quantity::compareMagnitudes(const Quantity& other) const {
  if (digits_.empty() || other.digits_.empty()) return digits_.size() <=> other.digits_.size();
  if (height() != other.height()) return height() <=> other.height();
  return digits_.compare(other.digits_) <=> 0;
}

std::strong_ordering Quantity::compare(Context& context, const Quantity& other) const {
  if (sign() != other.sign()) return sign() <=> other.sign();
  context.spend(std::min(digits_.size(), other.digits_.size()) / kBytesScannedPerStep);
  return isNegative_ ? other.compareMagnitudes(*this) : compareMagnitudes(other);
}

std::optional<int64_t> Quantity::toInt() const {
  if (exponent_ < 0 || height() > std::ssize(kGreatestInt)) return std::nullopt;
  uint64_t magnitude = 0;  // Nineteen digits fit.
  for (int64_t place = height() - 1; place >= 0; --place) {
    magnitude = 10 * magnitude + static_cast<uint64_t>(digitAt(place));
  }
  const uint64_t greatest = uint64_t{std::numeric_limits<int64_t>::max()} + (isNegative_ ? 1 : 0);
  if (magnitude > greatest) return std::nullopt;
  return static_cast<int64_t>(isNegative_ ? 0 - magnitude : magnitude);
}

double Quantity::toDouble(Context& context) const {
  const double infinity = std::numeric_limits<double>::infinity();
  if (height() > std::numeric_limits<double>::max_exponent10 + 1) return sign() * infinity;
  context.spend(digits_.size() / kBytesWalkedPerStep);
  return sign() * parseDouble(concat("0", digits_, "e", exponent_)).value_or(infinity);
}

bool Quantity::equals(Context& context, const Object& other, int /*depth*/) const {
  return std::is_eq(compare(context, static_cast<const Quantity&>(other)));
}

uint64_t Quantity::hash(Context& context, int /*depth*/) const {
  context.spend(digits_.size() / kBytesScannedPerStep);
  return mixHash(hashBytes(digits_), static_cast<uint64_t>(2 * exponent_ + (isNegative_ ? 1 : 0)));
}

std::string_view Quantity::text(Context& context) const {
  if (sign() == 0) return "0";
  context.spend(10 + digits_.size() / kBytesScannedPerStep);
  TextBuilder out(context.arena());
  ScalarText scalar;
  int64_t whole = notation_ == Notation::Binary ? toInt().value_or(0) : 0;
  // The least int is the one that would not be read back from a binary suffix.
  if ((whole >= 1024 || whole <= -1024) && whole != std::numeric_limits<int64_t>::min()) {
    size_t kibis = 0;
    for (; whole % 1024 == 0; whole /= 1024) ++kibis;
    out += scalar.of(Value::integer(whole));
    if (kibis > 0) (out += kBinaryPrefixes[kibis - 1]) += 'i';
    return out.toText();
  }
  const int64_t prefix = (exponent_ - kNanoPlace) / 3;
  const int64_t power = kNanoPlace + 3 * prefix;
  if (isNegative_) out += '-';
  (out += digits_) += std::string_view("00", static_cast<size_t>(exponent_ - power));
  if (power == 0) return out.toText();
  if (notation_ != Notation::Exponent && prefix < std::ssize(kDecimalPrefixes)) {
    out += kDecimalPrefixes[static_cast<size_t>(prefix)];
  } else {
    (out += 'e') += scalar.of(Value::integer(power));
  }
  return out.toText();
}

}  // namespace cel
