#include "engine/value/error.h"

#include "engine/base/quoting.h"
#include "engine/value/preview.h"

namespace cel {

std::string describe(Context& context, const Error& error) {
  if (error.explainer != nullptr) return error.explainer->explain(context, error.details);
  if (error.describer != nullptr) return error.describer(context, error.details);
  std::string text;
  std::string_view rest = error.pattern;
  for (const Value detail : error.details) {
    const size_t open = rest.find('{');
    const size_t close = rest.find('}', open);
    const std::string_view style = rest.substr(open + 1, close - open - 1);
    text += rest.substr(0, open);
    if (style == "type") {
      text += shortTypeName(detail);
    } else if (style == "text") {
      text += printable(detail.asText(), 200);
    } else {
      text += preview(context, detail);
    }
    rest.remove_prefix(close + 1);
  }
  return text += rest;
}

}  // namespace cel
