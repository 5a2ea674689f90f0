#include "engine/library/string_algorithms.h"

#include <unicode/uchar.h>

#include <cstring>

#include "engine/base/ascii.h"
#include "engine/base/two_way_search.h"
#include "engine/base/utf8.h"
#include "engine/stored/readings.h"
#include "engine/value/builders.h"
#include "engine/value/compare.h"

namespace cel::text {
namespace {

constexpr size_t kNotFound = std::string_view::npos;
constexpr size_t kLongestRescanned = 256;

Context::TextPosition& positionIn(Context& context, std::string_view text) {
  Context::TextPosition& position = context.textPosition();
  if (position.text.data() != text.data() || position.text.size() != text.size()) {
    context.spend(text.size() / kBytesScannedPerStep);
    position = {text, utf8::countPoints(text)};
  }
  return position;
}

bool startsWithSpace(std::string_view text) {
  return u_isUWhiteSpace(static_cast<UChar32>(utf8::decode(text))) != 0;
}

template <char (*Convert)(char)>
Value convertBytes(Context& context, std::string_view text) {
  char* converted = context.arena().allocate<char>(text.size());
  std::transform(text.begin(), text.end(), converted, Convert);
  return Value::string({converted, text.size()});
}

}  // namespace

uint64_t limitIn(Arguments args, size_t index) {
  const int64_t limit = index < args.size() ? args[index].asInt() : -1;
  return limit < 0 ? UINT64_MAX : static_cast<uint64_t>(limit);
}

size_t countPoints(Context& context, std::string_view text) {
  if (text.size() > kLongestRescanned) return positionIn(context, text).points;
  context.spend(text.size() / kBytesScannedPerStep);
  return utf8::countPoints(text);
}

size_t offsetOf(Context& context, std::string_view text, int64_t index) {
  if (index < 0) return kNotFound;
  const auto wanted = static_cast<size_t>(index);
  if (text.size() <= kLongestRescanned) return utf8::offsetOf(text, wanted);
  Context::TextPosition& position = positionIn(context, text);
  if (wanted > position.points) return kNotFound;
  if (position.points == text.size()) return wanted;  // ASCII.
  if (wanted >= position.index) {
    context.spend((wanted - position.index) / 8);
    position.offset += utf8::offsetOf(text.substr(position.offset), wanted - position.index);
  } else {
    context.spend((position.index - wanted) / 2);
    for (size_t steps = position.index - wanted; steps > 0;) {
      if (!utf8::isContinuation(text[--position.offset])) --steps;
    }
  }
  position.index = wanted;
  return position.offset;
}

Value indexError(Context& context, Value text, Value index) {
  return context.fail("index {} is out of range for a string of size {}", index,
                      size(context, {&text, 1}));
}

size_t find(std::string_view text, std::string_view part) {
  if (part.empty()) return 0;
  if (part.size() > text.size()) return kNotFound;
  // The linear searches first make a table, which takes longer than trying a few places.
  constexpr size_t kFewPlaces = 16;
  if (const size_t last = text.size() - part.size(); last < kFewPlaces && part.size() <= 16) {
    for (size_t at = 0; at <= last; ++at) {
      if (sameBytes(&text[at], part.data(), part.size())) return at;
    }
    return kNotFound;
  }
#ifdef __GLIBC__
  const void* found = memmem(text.data(), text.size(), part.data(), part.size());
  return found == nullptr ? kNotFound
                          : static_cast<size_t>(static_cast<const char*>(found) - text.data());
#else
  return twoWaySearch(text, part);
#endif
}

Value size(Context& context, Arguments args) {
  return Value::integer(static_cast<int64_t>(countPoints(context, args[0].asText())));
}

Value contains(Context& /*context*/, Arguments args) {
  return Value::boolean(find(args[0].asText(), args[1].asText()) != kNotFound);
}

Value startsWith(Context& context, Arguments args) {
  const std::string_view prefix = args[1].asText();
  return Value::boolean(equalText(context, args[0].asText().substr(0, prefix.size()), prefix));
}

Value endsWith(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  const std::string_view suffix = args[1].asText();
  return Value::boolean(suffix.size() <= text.size() &&
                        equalText(context, text.substr(text.size() - suffix.size()), suffix));
}

Value substring(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  const size_t start = offsetOf(context, text, args[1].asInt());
  if (start == kNotFound) return indexError(context, args[0], args[1]);
  const size_t end = args.size() == 2 ? text.size() : offsetOf(context, text, args[2].asInt());
  if (end == kNotFound) return indexError(context, args[0], args[2]);
  if (end < start) return context.fail("the start index {} is after the end {}", args[1], args[2]);
  return Value::string(text.substr(start, end - start));
}

Value trim(Context& /*context*/, Arguments args) {
  std::string_view text = args[0].asText();
  while (!text.empty() && startsWithSpace(text)) text.remove_prefix(utf8::sequenceLength(text[0]));
  while (!text.empty()) {
    size_t last = text.size() - 1;
    while (utf8::isContinuation(text[last])) --last;
    if (!startsWithSpace(text.substr(last))) break;
    text = text.substr(0, last);
  }
  return Value::string(text);
}

Value replace(Context& context, Arguments args) {
  std::string_view rest = args[0].asText();
  const std::string_view old = args[1].asText();
  const std::string_view fresh = args[2].asText();
  TextBuilder out(context.arena(), rest.size());
  size_t skipped = 0;  // The empty string matches once before each character, and at the end.
  for (uint64_t left = limitIn(args, 3); left > 0; --left) {
    const size_t found = old.empty() ? skipped : find(rest, old);
    if (found > rest.size()) break;
    context.spend(2 + old.size() / kBytesWalkedPerStep + fresh.size() / kBytesScannedPerStep);
    out += rest.substr(0, found);
    out += fresh;
    rest.remove_prefix(found + old.size());
    skipped = rest.empty() ? 1 : utf8::sequenceLength(rest[0]);
  }
  return (out += rest).toString();
}

Value split(Context& context, Arguments args) {
  std::string_view rest = args[0].asText();
  const std::string_view separator = args[1].asText();
  const uint64_t limit = limitIn(args, 2);
  if (limit == 0 || (separator.empty() && rest.empty())) return Value::list({});
  ListBuilder parts(context.arena());
  while (parts.size() + 1 < limit) {
    const size_t found = separator.empty() ? utf8::sequenceLength(rest[0]) : find(rest, separator);
    if (found >= rest.size()) break;
    context.spend(2);
    parts.push(Value::string(rest.substr(0, found)));
    rest.remove_prefix(found + separator.size());
  }
  parts.push(Value::string(rest));
  return parts.toList();
}

Value join(Context& context, Arguments args) {
  const std::span<const Value> items = args[0].asItems();
  const std::string_view separator = args.size() == 2 ? args[1].asText() : "";
  uint64_t total = 0;
  for (const Value stored : items) {
    const Value item = readOrKeep(context, stored, Kind::String);
    if (!item.is(Kind::String)) {
      return context.fail("join() needs strings, not {type}; convert with map(x, string(x))", item);
    }
    total += item.asText().size() + separator.size();
  }
  TextBuilder out(context.arena(), total);
  context.spend(total / kBytesScannedPerStep);
  for (size_t i = 0; i < items.size(); ++i) {
    if (i != 0) out += separator;
    out += readOrKeep(context, items[i], Kind::String).asText();
  }
  return out.toString();
}

Value lowerAscii(Context& context, Arguments args) {
  return convertBytes<toLower>(context, args[0].asText());
}

Value upperAscii(Context& context, Arguments args) {
  return convertBytes<toUpper>(context, args[0].asText());
}

}  // namespace cel::text
