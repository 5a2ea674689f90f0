#include "engine/value/preview.h"

#include <utility>

#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"
#include "engine/value/scalar_text.h"

namespace cel {
namespace {

constexpr size_t kPreviewBytes = 60;

void appendPreview(Context& context, Value value, std::string& out);

template <typename Items, typename AppendItem>
void appendItems(const Items& items, std::string& out, AppendItem appendItem) {
  std::string_view separator;
  for (const auto& item : items) {
    out += std::exchange(separator, ", ");
    if (out.size() > kPreviewBytes) {
      out += "...";
      return;
    }
    appendItem(item);
  }
}

void appendPreview(Context& context, Value value, std::string& out) {
  ScalarText scalar;
  switch (value.kind()) {
    case Kind::String: out += concat("\"", printable(value.asText()), "\""); return;
    case Kind::Bytes: out += concat("b\"", printable(value.asText()), "\""); return;
    case Kind::Uint: out += concat(value.asUint(), "u"); return;
    case Kind::Double: out += scalar.jsonDouble(value.asDouble()); return;
    case Kind::Timestamp:
    case Kind::Duration:
      out += concat(shortTypeName(value), "(\"", scalar.of(value), "\")");
      return;
    case Kind::Type: out += value.asText(); return;
    case Kind::Opaque: out += value.asOpaque().text(context); return;
    case Kind::Message: out += concat(typeName(value), "{...}"); return;
    case Kind::Optional:
      out += value.asOptional() == nullptr ? "optional.none(" : "optional.of(";
      appendItems(std::span(value.asOptional(), value.asOptional() == nullptr ? 0 : 1), out,
                  [&](Value content) { appendPreview(context, content, out); });
      out += ')';
      return;
    case Kind::List:
      out += '[';
      appendItems(listItems(context, value), out,
                  [&](Value item) { appendPreview(context, item, out); });
      out += ']';
      return;
    case Kind::Map:
      out += '{';
      appendItems(mapTable(context, value).entries(), out, [&](const Entry& entry) {
        appendPreview(context, entry.key, out);
        out += ": ";
        appendPreview(context, entry.value, out);
      });
      out += '}';
      return;
    default: out += scalar.of(value);
  }
}

}  // namespace

std::string preview(Context& context, Value value) {
  std::string out;
  appendPreview(context, value, out);
  return out;
}

}  // namespace cel
