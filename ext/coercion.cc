#include "ext/coercion.h"

#include <cmath>

#include "engine/json/writer.h"
#include "engine/value/ascii.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"
#include "engine/value/scalar_text.h"
#include "engine/value/time.h"
#include "engine/value/utf8.h"
#include "ext/julian_day.h"

namespace cel::sql {
namespace {

// Each gives the value, or absent if it does not fit, or an error that says more than that.

// A finite decimal, as SQLite would recognise one.
Value asNumber(Value value) {
  if (!value.is(Kind::String)) return value.isNumber() ? value : Value::absent();
  const std::string_view text = trimSpaces(value.asText());
  // Zeros after the point must not send a long integer through a double.
  const size_t point = text.find('.');
  const bool isWhole = point != std::string_view::npos &&
                       text.find_first_not_of('0', point + 1) == std::string_view::npos;
  const std::string_view digits = isWhole ? text.substr(0, point) : text;
  if (const std::optional<int64_t> number = parseInt(digits)) return Value::integer(*number);
  if (const std::optional<uint64_t> number = parseUint(digits)) return Value::uinteger(*number);
  const std::optional<double> number = parseDouble(text);
  return number && std::isfinite(*number) ? Value::real(*number) : Value::absent();
}

// A double read from text counts only if the text has too few digits to have been rounded.
Value asExactNumber(Value value) {
  const Value number = asNumber(value);
  if (!value.is(Kind::String) || !number.is(Kind::Double)) return number;
  const std::string_view digits = value.asText().substr(0, value.asText().find_first_of("eE"));
  const size_t first = digits.find_first_of("123456789");
  if (first == std::string_view::npos) return number;
  const double size = std::abs(number.asDouble());
  return digits.find_last_of("123456789") - first < 15 && size >= 1 && size < 0x1p53
             ? number
             : Value::absent();
}

Value toBool(Value value) {
  if (value.is(Kind::String)) {
    const std::string_view text = value.asText();
    if (equalIgnoringCase(text, "true") || text == "1") return Value::boolean(true);
    return equalIgnoringCase(text, "false") || text == "0" ? Value::boolean(false)
                                                           : Value::absent();
  }
  if (value.is(Kind::Bool)) return value;
  const std::optional<uint64_t> number = exactUint(value);
  return number && *number <= 1 ? Value::boolean(*number == 1) : Value::absent();
}

Value toInt(Value value) {
  const std::optional<int64_t> number = exactInt(asExactNumber(value));
  return number ? Value::integer(*number) : Value::absent();
}

Value toUint(Value value) {
  const std::optional<uint64_t> number = exactUint(asExactNumber(value));
  return number ? Value::uinteger(*number) : Value::absent();
}

Value toDouble(Value value) {
  const Value number = asNumber(value);
  if (!number.is(Kind::Int) && !number.is(Kind::Uint)) return number;
  const Value real = Value::real(number.toDouble());
  const bool isExact =
      number.is(Kind::Int) ? exactInt(real) == number.asInt() : exactUint(real) == number.asUint();
  return isExact ? real : Value::absent();
}

Value toString(Context& context, Value value) {
  ScalarText scalar;
  if (value.is(Kind::Double)) return context.makeString(scalar.jsonDouble(value.asDouble()));
  if (value.isNumber()) return context.makeString(scalar.of(value));
  if (!value.is(Kind::Bytes)) return value.is(Kind::String) ? value : Value::absent();
  return utf8::isValid(value.asText()) ? Value::string(value.asText())
                                       : context.fail("invalid UTF-8 in {}", value);
}

Value toTimestamp(Context& context, Value value) {
  if (value.is(Kind::String)) return parseTimestamp(context, value.asText());
  if (value.is(Kind::Int)) return makeTimestamp(context, value.asInt());
  if (!value.is(Kind::Double) || !(std::abs(value.asDouble()) < 1e13)) return Value::absent();
  const int64_t millis = unixMillisOfAuto(value.asDouble());
  return makeTimestamp(context, millis / 1000, millis % 1000 * 1'000'000);
}

Value toDuration(Context& context, Value value) {
  if (value.is(Kind::String)) return parseDuration(context, value.asText());
  if (value.is(Kind::Int)) return makeDuration(context, value.asInt());
  if (!value.is(Kind::Double) || !(std::abs(value.asDouble()) < 1e13)) return Value::absent();
  double seconds = 0;
  const double fraction = std::modf(value.asDouble(), &seconds);
  return makeDuration(context, static_cast<int64_t>(seconds), std::llround(fraction * 1e9));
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
  switch (type.kind) {
    case TypeKind::Bool: return toBool(value);
    case TypeKind::Int: return toInt(value);
    case TypeKind::Uint: return toUint(value);
    case TypeKind::Double: return toDouble(value);
    case TypeKind::String: return toString(context, value);
    case TypeKind::Bytes:
      return value.is(Kind::String) || value.is(Kind::Bytes) ? Value::bytes(value.asText())
                                                             : Value::absent();
    case TypeKind::Timestamp: return toTimestamp(context, value);
    case TypeKind::Duration: return toDuration(context, value);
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
