// The escapes of URLs, in which %20 stands for the byte 0x20.
#pragma once

#include <string_view>

#include "engine/base/arena.h"
#include "engine/base/ascii.h"
#include "engine/value/builders.h"

namespace cel {

// Whether it is one of `others`, or what RFC 3986 calls unreserved and never needs escaping.
constexpr bool isUnreservedOr(char c, std::string_view others) {
  return isNamePart(c) || c == '-' || c == '.' || c == '~' ||
         others.find(c) != std::string_view::npos;
}

// The first '%' that lacks its two hexadecimal digits, with what stands in their place; or nothing.
std::string_view findBadEscape(std::string_view text);

// Whether it has no characters but those, '%', and `others`.
bool isMadeOf(std::string_view text, std::string_view others);

// `text` must have no bad escape. The result need not be UTF-8.
std::string_view percentDecode(Arena& arena, std::string_view text, bool isPlusSpace = false);

// Escapes every byte but the unreserved ones and `others`.
void percentEncode(TextBuilder& out, std::string_view bytes, std::string_view others);

}  // namespace cel
