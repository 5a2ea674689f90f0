// Joins texts and integers into a message.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace cel {

class ConcatPiece {
 public:
  template <typename Part>
  explicit ConcatPiece(const Part& part) {
    if constexpr (std::is_integral_v<Part>) {
      static_assert(!std::is_same_v<Part, char>, "pass characters as text");
      isNumber_ = true;
      if constexpr (std::is_signed_v<Part>) isNegative_ = part < 0;
      number_ = static_cast<uint64_t>(part);
    } else {
      text_ = part;
    }
  }

  static std::string join(std::initializer_list<ConcatPiece> pieces);

 private:
  std::string_view text_;
  uint64_t number_ = 0;
  bool isNumber_ = false;
  bool isNegative_ = false;
};

template <typename... Parts>
std::string concat(const Parts&... parts) {
  return ConcatPiece::join({ConcatPiece(parts)...});
}

}  // namespace cel
