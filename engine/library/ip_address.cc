#include "engine/library/ip_address.h"

#include <algorithm>
#include <charconv>

#include "engine/base/ascii.h"
#include "engine/base/bytes.h"
#include "engine/value/builders.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

constexpr std::array<uint8_t, 12> kMappedV4Prefix{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF};
constexpr size_t kLongestText = 45;

using Bytes = std::array<uint8_t, 16>;

// Systems' own readers disagree on leading zeros and zones, so these are read here.

// Four decimal numbers with dots between them, into four bytes.
bool parseV4(std::string_view text, uint8_t* bytes) {
  for (int i = 0; i < 4; ++i) {
    const size_t dot = text.find('.');
    const std::string_view digits = text.substr(0, dot);
    const std::optional<uint64_t> number = parsePlainDecimal(digits);
    if (!number || *number > 0xFF || (dot == std::string_view::npos) != (i == 3)) return false;
    bytes[i] = static_cast<uint8_t>(*number);
    text.remove_prefix(i == 3 ? 0 : dot + 1);
  }
  return true;
}

// Groups of hexadecimal digits with colons between them. Gives how many bytes they fill.
std::optional<size_t> parseGroups(std::string_view text, bool mayEndInV4, Bytes& bytes) {
  if (text.empty()) return 0;
  for (size_t size = 0; size < bytes.size(); size += 2) {
    const std::string_view group = text.substr(0, text.find(':'));
    if (mayEndInV4 && group.find('.') != std::string_view::npos) {
      if (size + 4 > bytes.size() || !parseV4(text, &bytes[size])) return std::nullopt;
      return size + 4;
    }
    if (group.empty() || group.size() > 4 || !std::all_of(group.begin(), group.end(), isHexDigit)) {
      return std::nullopt;
    }
    const uint64_t number = parseUint(group, 16).value_or(0);
    bytes[size] = static_cast<uint8_t>(number >> 8U);
    bytes[size + 1] = static_cast<uint8_t>(number);
    if (group.size() == text.size()) return size + 2;
    text.remove_prefix(group.size() + 1);
  }
  return std::nullopt;
}

// "::" stands for one or more groups of zeros.
bool parseV6(std::string_view text, Bytes& bytes) {
  const size_t gap = text.find("::");
  if (gap == std::string_view::npos) return parseGroups(text, true, bytes) == bytes.size();
  Bytes tail{};
  const std::optional<size_t> headSize = parseGroups(text.substr(0, gap), false, bytes);
  const std::optional<size_t> tailSize = parseGroups(text.substr(gap + 2), true, tail);
  if (!headSize || !tailSize || *headSize + *tailSize >= bytes.size()) return false;
  std::copy_n(tail.data(), *tailSize, bytes.data() + bytes.size() - *tailSize);
  return true;
}

void writeNumber(TextBuilder& out, int number, int base = 10) {
  std::array<char, 4> digits{};
  char* const start = digits.data();
  out += std::string_view(start, std::to_chars(start, start + digits.size(), number, base).ptr);
}

// RFC 5952: the first of the longest runs of zero groups becomes "::", if it has two or more.
void writeV6(TextBuilder& out, const Bytes& bytes) {
  constexpr size_t kGroups = 8;
  const auto group = [&](size_t index) { return bytes[2 * index] << 8U | bytes[2 * index + 1]; };
  size_t gapStart = kGroups;
  size_t gapSize = 1;
  for (size_t i = 0, run = 0; i < kGroups; ++i) {
    run = group(i) == 0 ? run + 1 : 0;
    if (run <= gapSize) continue;
    gapSize = run;
    gapStart = i + 1 - run;
  }
  for (size_t i = 0; i < kGroups; ++i) {
    if (i == gapStart) out += "::";
    if (i >= gapStart && i < gapStart + gapSize) continue;
    if (i != 0 && i != gapStart + gapSize) out += ':';
    writeNumber(out, group(i), 16);
  }
}

}  // namespace

std::optional<uint64_t> parsePlainDecimal(std::string_view digits) {
  if (digits.empty() || !isDigit(digits[0]) || (digits[0] == '0' && digits.size() > 1)) {
    return std::nullopt;
  }
  return parseUint(digits);
}

std::optional<IpAddress> IpAddress::parseAsWritten(std::string_view text) {
  if (text.size() > kLongestText) return std::nullopt;
  IpAddress address;
  const bool isV6 = text.find(':') != std::string_view::npos;
  address.size_ = isV6 ? 16 : 4;
  if (!(isV6 ? parseV6(text, address.bytes_) : parseV4(text, address.bytes_.data()))) {
    return std::nullopt;
  }
  return address;
}

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
  std::optional<IpAddress> address = parseAsWritten(text);
  if (!address ||
      !std::equal(kMappedV4Prefix.begin(), kMappedV4Prefix.end(), address->bytes_.begin())) {
    return address;
  }
  // The conformance suite refuses ::ffff:1.2.3.4, but takes ::ffff:102:304 for 1.2.3.4.
  if (text.find('.') != std::string_view::npos) return std::nullopt;
  IpAddress unmapped;
  unmapped.size_ = 4;
  std::copy_n(&address->bytes_[kMappedV4Prefix.size()], 4, unmapped.bytes_.begin());
  return unmapped;
}

std::optional<IpAddress> IpAddress::parseRange(std::string_view text) {
  const size_t slash = text.find('/');
  if (slash == std::string_view::npos) return std::nullopt;
  const std::optional<uint64_t> length = parsePlainDecimal(text.substr(slash + 1));
  std::optional<IpAddress> range = parse(text.substr(0, slash));
  if (!range || !length || *length > 8 * range->size_ ||
      (range->isV4() && text.find(':') < slash)) {
    return std::nullopt;
  }
  range->prefixLength_ = static_cast<int>(*length);
  return range;
}

bool IpAddress::isFilledWith(uint8_t filler, uint8_t last) const {
  return bytes_[size_ - 1] == last && std::all_of(bytes_.data(), &bytes_[size_ - 1],
                                                  [&](uint8_t byte) { return byte == filler; });
}

IpAddress IpAddress::withoutPrefix() const {
  IpAddress address = *this;
  address.prefixLength_ = kNoPrefix;
  return address;
}

IpAddress IpAddress::masked() const {
  IpAddress range = *this;
  int left = prefixLength_;
  for (uint8_t& byte : range.bytes_) {
    byte &= static_cast<uint8_t>(0xFF00U >> std::clamp(left, 0, 8));
    left -= 8;
  }
  return range;
}

bool IpAddress::contains(const IpAddress& other) const {
  if (other.isRange() && other.prefixLength_ < prefixLength_) return false;
  IpAddress widened = other;
  widened.prefixLength_ = prefixLength_;
  return widened.masked() == masked();
}

bool IpAddress::operator==(const IpAddress& other) const {
  return bytes_ == other.bytes_ && size_ == other.size_ && prefixLength_ == other.prefixLength_;
}

bool IpAddress::equals(Context& /*context*/, const Object& other, int /*depth*/) const {
  return *this == static_cast<const IpAddress&>(other);
}

uint64_t IpAddress::hash(Context& /*context*/, int /*depth*/) const {
  return mixHash(hashBytes({reinterpret_cast<const char*>(bytes_.data()), size_}),
                 static_cast<uint64_t>(prefixLength_));
}

std::string_view IpAddress::text(Context& context) const {
  context.spend(20);
  TextBuilder out(context.arena(), kLongestText);
  if (isV4()) {
    for (size_t i = 0; i < size_; ++i) writeNumber(i == 0 ? out : out += '.', bytes_[i]);
  } else {
    writeV6(out, bytes_);
  }
  if (isRange()) writeNumber(out += '/', prefixLength_);
  return out.toText();
}

}  // namespace cel
