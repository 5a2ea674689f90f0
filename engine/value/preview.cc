#include "engine/value/preview.h"

#include <algorithm>
#include <array>

#include "engine/value/ascii.h"
#include "engine/value/concat.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"
#include "engine/value/scalar_text.h"
#include "engine/value/utf8.h"

namespace cel {
namespace {

constexpr size_t kPreviewBytes = 60;
constexpr size_t kLongestComparedName = 48;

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

// Edits between two short names, ignoring letter case. Swapping two neighbours is one edit.
size_t editDistance(std::string_view from, std::string_view to) {
  std::array<std::array<size_t, kLongestComparedName + 1>, 3> rows{};
  const auto same = [&](size_t i, size_t j) { return toLower(from[i - 1]) == toLower(to[j - 1]); };
  for (size_t i = 0; i <= from.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    for (size_t j = 0; j <= to.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
  }
  return rows[from.size() % 3][to.size()];
}

}  // namespace

std::string preview(Context& context, Value value) {
  std::string out;
  appendPreview(context, value, out);
  return out;
}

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

std::string didYouMean(std::string_view name, std::span<const std::string_view> candidates) {
  if (name.size() > kLongestComparedName) return {};
  size_t tooFar = std::min<size_t>(name.size() / 3, 2) + 1;
  std::string_view nearest;
  for (const std::string_view candidate : candidates) {
    if (candidate == name || candidate.size() > kLongestComparedName) continue;
    const size_t distance = editDistance(name, candidate);
    if (distance < tooFar) {
      tooFar = distance;
      nearest = candidate;
    }
  }
  return nearest.empty() ? std::string() : concat("; did you mean ", inQuotes(nearest), "?");
}

}  // namespace cel
