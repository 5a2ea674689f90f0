#include "engine/analysis/value_source.h"

#include <array>
#include <cmath>
#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"
#include "engine/value/scalar_text.h"

namespace cel {
namespace {

// The escape for a character that has a short one, or nothing.
std::string_view shortEscape(char32_t point) {
  switch (point) {
    case '"': return R"(\")";
    case '\\': return R"(\\)";
    case '\n': return R"(\n)";
    case '\r': return R"(\r)";
    case '\t': return R"(\t)";
    default: return {};
  }
}

// Controls, line separators, and the marks that make text display in another order than it is read.
bool isInvisible(char32_t point) {
  return point < ' ' || (point >= 0x7F && point < 0xA0) || (point >= 0x2028 && point <= 0x202E) ||
         (point >= 0x2066 && point <= 0x2069) || point == 0xFEFF;
}

// A variable would take the place of a bare name such as `list`.
std::string_view sourceOfType(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 11> kSources{{
      {"bool", "type(true)"},
      {"bytes", R"(type(b""))"},
      {"double", "type(0.0)"},
      {"int", "type(0)"},
      {"list", "type([])"},
      {"map", "type({})"},
      {"null_type", "type(null)"},
      {"optional_type", "type(optional.none())"},
      {"string", R"(type(""))"},
      {"type", "type(type(0))"},
      {"uint", "type(0u)"},
  }};
  for (const auto& [known, source] : kSources) {
    if (known == name) return source;
  }
  return name;
}

[[noreturn]] void throwUnwritable(Value value) {
  throwBadData(concat("what is left needs a whole ", typeName(value),
                      ", which cannot be written as CEL; use its parts, or leave it unknown"));
}

}  // namespace

SourceWriter& SourceWriter::operator+=(std::string_view text) {
  const uint64_t limit = context_.limits().maxExpressionBytes;
  if (text_.size() + text.size() > limit) {
    throwLimit("the length of what is left", "max_expression_bytes", limit);
  }
  context_.spend(1 + text.size() / kBytesScannedPerStep);
  text_ += text;
  return *this;
}

void SourceWriter::writeValue(Value value, int depth) {
  if (depth > kMaxExpressionDepth) {
    throwBadData(concat("what is left nests more than ", kMaxExpressionDepth, " deep"));
  }
  std::string_view separator;
  switch (value.kind()) {
    case Kind::String: return writeString(value.asText());
    case Kind::Bytes: return writeBytes(value.asText());
    case Kind::Uint: (*this += ScalarText().of(value)) += "u"; return;
    case Kind::Double:
      if (!std::isfinite(value.asDouble())) {
        return writeCall("double", nonFiniteName(value.asDouble()));
      }
      *this += ScalarText().jsonDouble(value.asDouble());
      return;
    case Kind::Timestamp:
    case Kind::Duration: return writeCall(shortTypeName(value), ScalarText().of(value));
    case Kind::Type: *this += sourceOfType(value.asText()); return;
    case Kind::Opaque: return writeOpaque(value);
    case Kind::Message: throwUnwritable(value);
    case Kind::Error: throwBadData(describe(context_, value.asError()));
    case Kind::Optional:
      *this += value.asOptional() == nullptr ? "optional.none(" : "optional.of(";
      if (value.asOptional() != nullptr) writeValue(*value.asOptional(), depth + 1);
      *this += ")";
      return;
    case Kind::List:
      *this += "[";
      for (const Value item : listItems(context_, value)) {
        (*this += std::exchange(separator, ", ")).writeValue(item, depth + 1);
      }
      *this += "]";
      return;
    case Kind::Map:
      *this += "{";
      for (const Entry& entry : mapTable(context_, value).entries()) {
        (*this += std::exchange(separator, ", ")).writeValue(entry.key, depth + 1);
        (*this += ": ").writeValue(entry.value, depth + 1);
      }
      *this += "}";
      return;
    default: *this += ScalarText().of(value);
  }
}

void SourceWriter::writeEscaped(std::string_view text, bool interpolates) {
  size_t plain = 0;  // How many bytes at the start need no escape.
  while (plain < text.size()) {
    const std::string_view rest = text.substr(plain);
    const char32_t point = utf8::decode(rest);
    const size_t length = utf8::sequenceLength(rest[0]);
    const std::string_view escape =
        interpolates && rest.starts_with("${") ? R"(\$)" : shortEscape(point);
    if (escape.empty() && !isInvisible(point) && plain < context_.limits().maxExpressionBytes) {
      plain += length;
      continue;
    }
    (*this += text.substr(0, plain)) += escape;
    if (escape.empty()) writeHex(R"(\u)", point, 4);
    text = rest.substr(length);
    plain = 0;
  }
  *this += text;
}

void SourceWriter::writeString(std::string_view text) {
  (*this += "\"").writeEscaped(text, isScript_);
  *this += "\"";
}

void SourceWriter::writeBytes(std::string_view bytes) {
  *this += "b\"";
  for (const char& character : bytes) {
    const auto byte = static_cast<uint8_t>(character);
    if (const std::string_view escape = shortEscape(byte); !escape.empty()) {
      *this += escape;
    } else if (byte < ' ' || byte >= 0x7F) {
      writeHex(R"(\x)", byte, 2);
    } else {
      *this += std::string_view(&character, 1);
    }
  }
  *this += "\"";
}

void SourceWriter::writeCall(std::string_view function, std::string_view argument) {
  ((*this += function) += "(").writeString(argument);
  *this += ")";
}

// Its constructor is the function that makes its type from a string, or else one that takes
// nothing and is named after it, as format.uuid() is.
void SourceWriter::writeOpaque(Value value) {
  const std::string_view text = value.asOpaque().text(context_);
  for (const Overload& overload : functions_.overloads()) {
    const Function& function = *overload.function;
    if (overload.isMethod || function.host != nullptr || overload.result->name != typeName(value)) {
      continue;
    }
    if (overload.takes(1) && overload.parameters[0]->is(TypeKind::String)) {
      return writeCall(function.name, text);
    }
    if (overload.takes(0) && function.name.ends_with(concat(".", text))) {
      (*this += function.name) += "()";
      return;
    }
  }
  throwUnwritable(value);
}

void SourceWriter::writeHex(std::string_view prefix, uint32_t number, int digits) {
  *this += prefix;
  while (digits-- > 0) {
    const char digit = hexDigit(number >> (4U * static_cast<unsigned>(digits)) & 0xFU);
    *this += std::string_view(&digit, 1);
  }
}

}  // namespace cel
