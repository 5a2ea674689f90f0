#include "ext/binding/coercion.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"
#include "engine/json/writer.h"
#include "engine/stored/scalars.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"
#include "engine/value/scalar_text.h"
#include "ext/binding/input_type.h"

namespace cel::sql {
namespace {

// A finite decimal, as SQLite would recognise one.
std::optional<double> readDecimal(std::string_view text) {
  const std::optional<double> number = parseDouble(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

// The digits of a finite decimal that is a whole number: "1200" for "-1.2e3".
std::optional<std::string> wholeDigits(std::string_view decimal) {
  const std::string_view mantissa = decimal.substr(0, decimal.find_first_of("eE"));
  const size_t first = mantissa.find_first_of("123456789");
  if (first == std::string_view::npos) return "0";
  const auto last = static_cast<int64_t>(mantissa.find_last_of("123456789"));
  const auto point = static_cast<int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  const int64_t lastPlace = last < point ? point - last - 1 : point - last;
  const std::optional<int64_t> exponent =
      mantissa.size() == decimal.size() ? 0 : parseInt(decimal.substr(mantissa.size() + 1));
  if (!exponent || *exponent < -lastPlace) return std::nullopt;
  std::string digits(mantissa.substr(first, last + 1 - first));
  std::erase(digits, '.');
  return digits.append(*exponent + lastPlace, '0');
}

// Each gives the value, or absent if it does not fit, or an error that says more than that.

// Text does not go through a double, which could round it.
Value textToInteger(Value value) {
  if (!value.is(Kind::String)) return value;
  const std::string_view text = trimSpaces(value.asText());
  if (const std::optional<int64_t> number = parseInt(text)) return Value::integer(*number);
  const std::optional<std::string> digits = readDecimal(text) ? wholeDigits(text) : std::nullopt;
  if (!digits) return Value::absent();
  if (text[0] == '-') {
    const std::optional<int64_t> number = parseInt("-" + *digits);
    return number ? Value::integer(*number) : Value::absent();
  }
  const std::optional<uint64_t> number = parseUint(*digits);
  return number ? Value::uinteger(*number) : Value::absent();
}

// Few fractions have an exact double, so only an integer that is written out must have one.
Value textToDouble(std::string_view text) {
  const std::optional<double> number = readDecimal(text);
  if (!number) return Value::absent();
  if (std::abs(*number) < 0x1p53 || text.find_first_of(".eE") != std::string_view::npos) {
    return Value::real(*number);
  }
  std::array<char, std::numeric_limits<double>::max_exponent10 + 1> exact{};
  char* end =
      std::to_chars(exact.begin(), exact.end(), std::abs(*number), std::chars_format::fixed, 0).ptr;
  return wholeDigits(text) == std::string_view(exact.begin(), end) ? Value::real(*number)
                                                                   : Value::absent();
}

Value toInt(Value value) {
  const std::optional<int64_t> number = exactInt(textToInteger(value));
  return number ? Value::integer(*number) : Value::absent();
}

Value toUint(Value value) {
  const std::optional<uint64_t> number = exactUint(textToInteger(value));
  return number ? Value::uinteger(*number) : Value::absent();
}

Value toDouble(Value value) {
  if (value.is(Kind::String)) return textToDouble(trimSpaces(value.asText()));
  const std::optional<double> number = exactDouble(value);
  return number ? Value::real(*number) : Value::absent();
}

Value toString(Context& context, Value value) {
  ScalarText scalar;
  if (value.is(Kind::Double)) return context.makeString(scalar.jsonDouble(value.asDouble()));
  if (value.isNumber()) return context.makeString(scalar.of(value));
  if (!value.is(Kind::Bytes)) return value.is(Kind::String) ? value : Value::absent();
  return utf8::isValid(value.asText()) ? Value::string(value.asText())
                                       : context.fail("invalid UTF-8 in {}", value);
}

Value toMessage(Context& context, const Schema& schema, Value value, std::string_view type) {
  const Value text = json::write(context, value);
  return text.isError() ? text : schema.fromJson(context, type, text.asText());
}

Value toList(Context& context, const Schema& schema, Value value, const Type& element) {
  if (!value.is(Kind::List)) return Value::absent();
  if (element.is(TypeKind::Dyn)) return value;
  const std::span<const Value> items = listItems(context, value);
  ListBuilder list(context.arena(), items.size());
  for (const Value item : items) {
    list.push(coerce(context, schema, item, element));
    if (list.items().back().isError()) return list.items().back();
  }
  return list.toList();
}

Value toMap(Context& context, const Schema& schema, Value value, const Type& type) {
  if (!value.is(Kind::Map)) return Value::absent();
  const bool keepsKeys =
      type.argument(0).is(TypeKind::String) || type.argument(0).is(TypeKind::Dyn);
  if (keepsKeys && type.argument(1).is(TypeKind::Dyn)) return value;
  const std::span<const Entry> entries = mapTable(context, value).entries();
  Table& table = Table::create(context, entries.size());
  for (const Entry& entry : entries) {
    const Value key = coerce(context, schema, entry.key, type.argument(0));
    const Value item = key.isError() ? key : coerce(context, schema, entry.value, type.argument(1));
    const Value added = item.isError() ? item : addMapEntry(context, table, key, item);
    if (added.isError()) return added;
  }
  return Value::map(&table);
}

Value convert(Context& context, const Schema& schema, Value value, const Type& type) {
  const int64_t unit = unitOf(type);
  switch (type.kind) {
    case TypeKind::Bool: return readAsBool(value);
    case TypeKind::Int: return toInt(value);
    case TypeKind::Uint: return toUint(value);
    case TypeKind::Double: return toDouble(value);
    case TypeKind::String: return toString(context, value);
    case TypeKind::Bytes: return value.isText() ? Value::bytes(value.asText()) : Value::absent();
    case TypeKind::Timestamp:
      return unit == 0 ? readAsTimestamp(context, value) : readAsTimestamp(context, value, unit);
    case TypeKind::Duration:
      return unit == 0 ? readAsDuration(context, value) : readAsDuration(context, value, unit);
    case TypeKind::List: return toList(context, schema, value, type.argument(0));
    case TypeKind::Map: return toMap(context, schema, value, type);
    case TypeKind::Message: return toMessage(context, schema, value, type.name);
    default: return value;
  }
}

}  // namespace

Value coerce(Context& context, const Schema& schema, Value value, const Type& type) {
  if (value.is(Kind::Null)) return value;
  const Value converted = convert(context, schema, value, type);
  if (!converted.is(Kind::Absent)) return converted;
  return context.fail("{} does not fit the type {text}", value,
                      context.makeString(cel::toString(type)));
}

}  // namespace cel::sql
