// IP addresses and CIDR ranges, which are the opaque types net.IP and net.CIDR.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/value/context.h"
#include "engine/value/object.h"

namespace cel {

// Digits without a sign or a leading zero, as in an address, a prefix length or a port.
std::optional<uint64_t> parsePlainDecimal(std::string_view digits);

// An address, with a prefix length if it is a range.
class IpAddress final : public Opaque {
 public:
  // Refuses zones, leading zeros, and IPv4 addresses written within IPv6 ones.
  static std::optional<IpAddress> parse(std::string_view text);
  // Takes those last too, and leaves them as IPv6 addresses.
  static std::optional<IpAddress> parseAsWritten(std::string_view text);
  static std::optional<IpAddress> parseRange(std::string_view text);

  bool isV4() const { return size_ == 4; }
  int prefixLength() const { return prefixLength_; }
  uint8_t byte(size_t index) const { return bytes_[index]; }
  // Whether every byte before the last is `filler`, and the last is `last`.
  bool isFilledWith(uint8_t filler, uint8_t last) const;

  IpAddress withPrefix(int length) const {
    IpAddress range = *this;
    range.prefixLength_ = length;
    return range;
  }
  IpAddress withoutPrefix() const;
  IpAddress masked() const;
  // For a range, of an address or a range.
  bool contains(const IpAddress& other) const;
  bool operator==(const IpAddress& other) const;

  std::string_view typeName() const override { return isRange() ? "net.CIDR" : "net.IP"; }
  bool equals(Context& context, const Object& other, int depth) const override;
  uint64_t hash(Context& context, int depth) const override;
  std::string_view text(Context& context) const override;

 private:
  static constexpr int kNoPrefix = -1;

  bool isRange() const { return prefixLength_ != kNoPrefix; }

  std::array<uint8_t, 16> bytes_{};
  size_t size_ = 0;
  int prefixLength_ = kNoPrefix;
};

}  // namespace cel
