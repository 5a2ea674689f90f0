// Puts untrusted text into a message.
#pragma once

#include <string>
#include <string_view>

namespace cel {

// `text` as valid UTF-8 with control characters escaped, cut short after `limit` bytes.
std::string printable(std::string_view text, size_t limit = 60);

// printable(), in single quotes.
std::string inQuotes(std::string_view name);

}  // namespace cel
