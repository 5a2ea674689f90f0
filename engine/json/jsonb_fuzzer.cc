// Reads any blob as a document, whole and in parts. What is written must read back the same.
#include <cstdlib>

#include "engine/base/utf8.h"
#include "engine/json/document.h"
#include "engine/json/writer.h"
#include "engine/testing/evaluate.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view blob(reinterpret_cast<const char*>(data), size);
  if (!cel::utf8::isValid(
          cel::testing::evaluate("[has(a), size(b), c.d[0], b == c]", {.document = blob})))
    std::abort();
  try {
    cel::Context context;
    cel::json::Document document;
    const std::string_view text = cel::json::write(context, document.readBlob(blob)).asText();
    if (cel::testing::readWithGeneralReader(text) != text) std::abort();
  } catch (const cel::Failure& failure) {
    if (!cel::utf8::isValid(failure.what())) std::abort();
  }
  return 0;
}
