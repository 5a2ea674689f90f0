#include "engine/base/concat.h"

namespace cel {

std::string ConcatPiece::join(std::initializer_list<ConcatPiece> pieces) {
  std::string joined;
  for (const ConcatPiece& piece : pieces) {
    if (!piece.isNumber_) {
      joined += piece.text_;
    } else if (piece.isNegative_) {
      joined += std::to_string(static_cast<int64_t>(piece.number_));
    } else {
      joined += std::to_string(piece.number_);
    }
  }
  return joined;
}

}  // namespace cel
