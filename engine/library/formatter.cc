#include "engine/library/formatter.h"

#include <charconv>
#include <cmath>
#include <optional>

#include "engine/base/ascii.h"
#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"
#include "engine/value/object.h"
#include "engine/value/sorting.h"

namespace cel {
namespace {

// Enough for any double without an exponent, and for any integer in binary.
constexpr size_t kLongestNumber = 330;
constexpr uint64_t kStepsPerNumber = 4;

// Appends what `convert` writes, which is at most `room` bytes.
template <typename Convert>
void appendConverted(TextBuilder& out, size_t room, Convert convert) {
  char* start = out.extend(room);
  out.truncate(out.size() - room + static_cast<size_t>(convert(start, start + room).ptr - start));
}

// A whole double as the integer that it equals. Any other value is itself.
Value asIntegerIfWhole(Value value) {
  if (!value.is(Kind::Double)) return value;
  if (const std::optional<int64_t> whole = exactInt(value)) return Value::integer(*whole);
  const std::optional<uint64_t> large = exactUint(value);
  return large ? Value::uinteger(*large) : value;
}

}  // namespace

bool Formatter::write(Value value, char verb, int precision) {
  if (verb == 's') return writePlain(value, 0);
  context_.spend(kStepsPerNumber);
  if (verb == 'd' && value.isNumber()) return writePlainScalar(value);
  if ((verb == 'f' || verb == 'e') && value.isNumber()) {
    writeRounded(value.toDouble(), verb == 'e', precision);
    return true;
  }
  value = value.is(Kind::Bool) && verb == 'b' ? Value::integer(value.asBool() ? 1 : 0)
                                              : asIntegerIfWhole(value);
  const bool isInteger = value.is(Kind::Int) || value.is(Kind::Uint);
  if (verb == 'b' && isInteger) {
    writeInteger(value, 2);
  } else if (verb == 'o' && isInteger) {
    writeInteger(value, 8);
  } else if (toLower(verb) == 'x' &&
             (isInteger || value.is(Kind::String) || value.is(Kind::Bytes))) {
    const size_t start = out_.size();
    isInteger ? writeInteger(value, 16) : writeHex(value.asText());
    const std::span<char> digits = out_.items().subspan(start);
    if (verb == 'X') std::transform(digits.begin(), digits.end(), digits.begin(), toUpper);
  } else {
    return refuse(value, verb);
  }
  return true;
}

bool Formatter::writePlain(Value value, int depth) {
  if (!value.is(Kind::List) && !value.is(Kind::Map)) return writePlainScalar(value);
  checkValueDepth(depth);
  if (value.is(Kind::Map)) return writeMap(value, depth + 1);
  writeText("[");
  std::string_view separator;
  for (const Value item : listItems(context_, value)) {
    out_ += std::exchange(separator, ", ");
    if (!writePlain(item, depth + 1)) return false;
  }
  out_ += ']';
  return true;
}

bool Formatter::writePlainScalar(Value value) {
  switch (value.kind()) {
    case Kind::Optional:
      error_ = context_.fail("an optional cannot be shown as text; unwrap it with orValue(x)");
      return false;
    case Kind::Message:
      error_ = context_.fail("a message cannot be shown as text; use json.encode(x)");
      return false;
    case Kind::Bytes:
      if (!utf8::isValid(value.asText())) {
        error_ = context_.fail("%s cannot show {}: invalid UTF-8; use %x", value);
        return false;
      }
      [[fallthrough]];
    case Kind::String:
    case Kind::Type: writeText(value.asText()); return true;
    case Kind::Opaque: writeText(value.asOpaque().text(context_)); break;
    case Kind::Double: writeShortest(value.asDouble()); break;
    default: out_ += scalar_.of(value);
  }
  context_.spend(value.kind() <= Kind::Uint ? 1 : kStepsPerNumber);
  return true;
}

// Entries are shown in the order of their keys' text.
bool Formatter::writeMap(Value map, int depth) {
  const std::span<const Entry> entries = mapTable(context_, map).entries();
  ListBuilder keys(context_.arena(), entries.size());
  ListBuilder positions(context_.arena(), entries.size());
  for (const Entry& entry : entries) {
    positions.push(Value::uinteger(keys.size()));
    keys.push(entry.key.is(Kind::String) ? entry.key : context_.makeString(scalar_.of(entry.key)));
  }
  const Value order = sortByKeys(context_, positions.items(), keys.items());
  writeText("{");
  std::string_view separator;
  for (const Value position : order.asItems()) {
    out_ += std::exchange(separator, ", ");
    writeText(keys.items()[position.asUint()].asText());
    out_ += ": ";
    if (!writePlain(entries[position.asUint()].value, depth)) return false;
  }
  out_ += '}';
  return true;
}

// The fewest digits that identify the number, and never an exponent.
void Formatter::writeShortest(double number) {
  if (!std::isfinite(number)) return writeText(nonFiniteName(number));
  if (std::abs(number) < 0x1p53) {
    return appendConverted(out_, kLongestNumber, [&](char* start, char* end) {
      return std::to_chars(start, end, number, std::chars_format::fixed);
    });
  }
  // Beyond that, the fixed format has every exact digit, where cel-go pads the shortest with zeros.
  const std::string_view scientific = scalar_.of(Value::real(number));
  const size_t mark = scientific.find('e');
  const size_t end =
      out_.size() + (number < 0 ? 2 : 1) + parseUint(scientific.substr(mark + 1)).value_or(0);
  for (const char digit : scientific.substr(0, mark)) {
    if (digit != '.') out_ += digit;
  }
  context_.spend((end - out_.size()) / kBytesWalkedPerStep);
  while (out_.size() < end) out_ += '0';
}

void Formatter::writeRounded(double number, bool isScientific, int precision) {
  if (!std::isfinite(number)) return writeText(nonFiniteName(number));
  const auto digits = static_cast<size_t>(precision);
  context_.spend(digits / kBytesWalkedPerStep + (std::abs(number) < 1e20 ? 0 : kLongestNumber / 8));
  appendConverted(out_, kLongestNumber + digits, [&](char* start, char* end) {
    const auto format = isScientific ? std::chars_format::scientific : std::chars_format::fixed;
    return std::to_chars(start, end, number, format, precision);
  });
}

void Formatter::writeInteger(Value number, int base) {
  appendConverted(out_, 66, [&](char* start, char* end) {
    return number.is(Kind::Int) ? std::to_chars(start, end, number.asInt(), base)
                                : std::to_chars(start, end, number.asUint(), base);
  });
}

void Formatter::writeHex(std::string_view bytes) {
  context_.spend(bytes.size() / kBytesWalkedPerStep);
  char* out = out_.extend(2 * bytes.size());
  for (const char byte : bytes) {
    *out++ = hexDigit(static_cast<uint8_t>(byte) >> 4U);
    *out++ = hexDigit(static_cast<uint8_t>(byte) & 0xFU);
  }
}

bool Formatter::refuse(Value value, char verb) {
  error_ = context_.fail("the format verb %{text} does not take {type}",
                         context_.makeString({&verb, 1}), value);
  return false;
}

}  // namespace cel
