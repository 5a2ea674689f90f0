// Holds every scanner and the general reader to each other, and to simdjson on what strict JSON is.
#include <simdjson.h>

#include <cstdlib>

#include "engine/testing/evaluate.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const std::string scanned = cel::testing::readWithEveryScanner(text);
  const std::string general = cel::testing::readWithGeneralReader(text);
  if (general == "inconsistent" || (scanned != "declined" && scanned != general)) std::abort();

  simdjson::dom::parser parser;
  simdjson::dom::element root;
  const bool isStrict =
      parser.allocate(size + 1, 1000) == simdjson::SUCCESS &&
      parser.parse(simdjson::padded_string(text)).get(root) == simdjson::SUCCESS &&
      (root.is_array() || root.is_object());
  // simdjson lets a NUL end a word or number.
  if (isStrict && text.find('\0') == std::string_view::npos && scanned == "declined") std::abort();
  return 0;
}
