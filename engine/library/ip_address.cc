#include "engine/library/ip_address.h"

#include <arpa/inet.h>

#include <charconv>

#include "engine/base/ascii.h"
#include "engine/base/bytes.h"
#include "engine/value/builders.h"
#include "engine/value/numbers.h"
#include "engine/value/scalar_text.h"

namespace cel {
namespace {

constexpr std::array<uint8_t, 12> kMappedV4Prefix{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF};

}  // namespace

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
  std::array<char, INET6_ADDRSTRLEN> terminated{};
  if (text.size() >= terminated.size() || text.find('\0') != std::string_view::npos)
    return std::nullopt;
  std::copy(text.begin(), text.end(), terminated.begin());
  IpAddress address;
  const bool isV6 = text.find(':') != std::string_view::npos;
  address.size_ = isV6 ? 16 : 4;
  if (inet_pton(isV6 ? AF_INET6 : AF_INET, terminated.data(), address.bytes_.data()) != 1) {
    return std::nullopt;
  }
  if (!std::equal(kMappedV4Prefix.begin(), kMappedV4Prefix.end(), address.bytes_.begin()))
    return address;
  // The conformance suite refuses ::ffff:1.2.3.4, but takes ::ffff:102:304 for 1.2.3.4.
  if (text.find('.') != std::string_view::npos) return std::nullopt;
  IpAddress unmapped;
  unmapped.size_ = 4;
  std::copy_n(&address.bytes_[kMappedV4Prefix.size()], 4, unmapped.bytes_.begin());
  return unmapped;
}

std::optional<IpAddress> IpAddress::parseRange(std::string_view text) {
  const size_t slash = text.find('/');
  if (slash == std::string_view::npos) return std::nullopt;
  const std::string_view digits = text.substr(slash + 1);
  const std::optional<uint64_t> length = parseUint(digits);
  std::optional<IpAddress> range = parse(text.substr(0, slash));
  if (!range || !length || *length > 8 * range->size_ || !isDigit(digits[0]) ||
      (digits[0] == '0' && digits.size() > 1) || (range->isV4() && text.find(':') < slash)) {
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
  std::array<char, INET6_ADDRSTRLEN> buffer{};
  std::string_view address =
      inet_ntop(isV4() ? AF_INET : AF_INET6, bytes_.data(), buffer.data(), buffer.size());
  if (!isV4() && address.find('.') != std::string_view::npos) {
    // The C library writes ::102:304 as ::1.2.3.4, which RFC 5952 does not.
    char* end = std::to_chars(&buffer[2], &buffer[6], bytes_[12] << 8U | bytes_[13], 16).ptr;
    *end++ = ':';
    address = {buffer.data(), std::to_chars(end, end + 4, bytes_[14] << 8U | bytes_[15], 16).ptr};
  }
  TextBuilder out(context.arena(), address.size() + 4);
  out += address;
  if (isRange()) (out += '/') += ScalarText().of(Value::integer(prefixLength_));
  return out.toText();
}

}  // namespace cel
