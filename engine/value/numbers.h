// Reads numbers from text, and converts between number types, whatever the host's locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/value/value.h"

namespace cel {

// Each reads the whole of `text`, which may start with a sign.
std::optional<int64_t> parseInt(std::string_view text);
std::optional<uint64_t> parseUint(std::string_view text, int base = 10);
// Also reads "inf", "infinity" and "nan". Too large a magnitude gives an infinity.
std::optional<double> parseDouble(std::string_view text);
// Such as 0x1.8p3.
std::optional<double> parseHexDouble(std::string_view text);

// The integer that equals `number` exactly, if there is one.
std::optional<int64_t> exactInt(Value number);
std::optional<uint64_t> exactUint(Value number);
// The same for a double.
std::optional<double> exactDouble(Value number);

}  // namespace cel
