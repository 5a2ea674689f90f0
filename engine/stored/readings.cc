#include "engine/stored/readings.h"

#include "engine/base/ascii.h"
#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/json/document.h"
#include "engine/json/jsonb.h"
#include "engine/stored/scalars.h"
#include "engine/value/containers.h"

namespace cel {

// An expression has few stored texts, so a list will do.
struct ParsedText {
  std::string_view text;
  Value root;  // Absent if the text holds no array or object.
  const ParsedText* next;
};

namespace {

// Most text that is not JSON shows it at once, which saves throwing. JSON5 may open with a comment.
bool mayOpenContainer(std::string_view text) {
  if (text.starts_with(utf8::kByteOrderMark)) text.remove_prefix(utf8::kByteOrderMark.size());
  text = trimSpaces(text);
  return text.starts_with('{') || text.starts_with('[') || text.starts_with('/');
}

Value parse(Context& context, Value stored) {
  const std::string_view text = stored.asText();
  try {
    if (stored.is(Kind::Bytes) && json::looksLikeJsonb(text)) {
      return json::readJsonb(context.arena(), text);
    }
    context.spend(8 + text.size() / kBytesScannedPerStep);
    return mayOpenContainer(text) ? json::readText(context.arena(), text) : Value::absent();
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::BadData) throw;
    return Value::absent();
  }
}

Value readAsContainer(Context& context, Value stored) {
  const std::string_view text = stored.asText();
  for (const ParsedText* known = context.parsedTexts(); known != nullptr; known = known->next) {
    if (known->text.data() == text.data() && known->text.size() == text.size()) return known->root;
    context.spend(1);
  }
  const Value root = parse(context, stored);
  context.parsedTexts() = context.arena().make<ParsedText>(
      text, root.isContainer() ? root : Value::absent(), context.parsedTexts());
  context.arena().keep();
  return context.parsedTexts()->root;
}

Value timestampOrAbsent(Context& context, Value stored) {
  context.spend(4 + (stored.is(Kind::String) ? stored.asText().size() / kBytesWalkedPerStep : 0));
  const Value time = readAsTimestamp(context, stored);
  return time.isError() ? Value::absent() : time;
}

}  // namespace

Value readStored(Context& context, Value value, Kind wanted) {
  if (!value.isStored()) return Value::absent();
  switch (wanted) {
    case Kind::Bool: return readAsBool(value);
    case Kind::Timestamp: return timestampOrAbsent(context, value);
    case Kind::Int:
    case Kind::Uint:
    case Kind::Double:
      if (!value.mayBeNumericText()) return Value::absent();
      context.spend(2 + value.asText().size() / kBytesWalkedPerStep);
      return readAsNumber(value.asText());
    case Kind::List:
    case Kind::Map: return value.isText() ? readAsContainer(context, value) : Value::absent();
    case Kind::String:
      return value.isView() ? Value::string(value.viewSource().storedText()) : Value::absent();
    default: return Value::absent();
  }
}

std::span<const Value> otherReadings(Context& context, Value value) {
  if (!value.isStored()) return {};
  ListBuilder readings(context.arena());
  for (const Kind kind : {Kind::Bool, Kind::Double, Kind::Timestamp, Kind::Map, Kind::String}) {
    const Value reading = readStored(context, value, kind);
    if (!reading.is(Kind::Absent)) readings.push(reading);
  }
  return readings.finish();
}

Value storedJson(Value root, std::string_view text) {
  if (!root.isView()) return root;
  root.viewSource().storedText() = text;
  return root.stored();
}

}  // namespace cel
