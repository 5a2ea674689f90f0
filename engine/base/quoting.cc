#include "engine/base/quoting.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/utf8.h"

namespace cel {

std::string printable(std::string_view text, size_t limit) {
  std::string out;
  size_t at = 0;
  while (at < text.size() && at < limit) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const std::string_view character = text.substr(at, utf8::sequenceLength(text[at]));
    if (byte >= ' ' && byte != 0x7F && utf8::isValid(character)) {
      out += character;
      at += character.size();
      continue;
    }
    if (byte == '\n') {
      out += "\\n";
    } else {
      out += {'\\', 'x', hexDigit(byte >> 4U), hexDigit(byte & 0xFU)};
    }
    ++at;
  }
  if (at < text.size()) out += "...";
  return out;
}

std::string inQuotes(std::string_view name) { return concat("'", printable(name), "'"); }

}  // namespace cel
