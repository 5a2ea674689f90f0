#include "engine/json/jsonb.h"

#include <span>

#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/json/copying.h"
#include "engine/json/scalars.h"
#include "engine/json/writer.h"
#include "engine/value/containers.h"

namespace cel::json {
namespace {

struct Element {
  JsonbType type = JsonbType::Null;
  size_t start = 0;  // Of its header.
  size_t payload = 0;
  size_t end = 0;  // Zero if the header is damaged.

  bool isText() const { return type >= JsonbType::Text && type <= JsonbType::TextRaw; }
  bool hasEscapes() const { return type == JsonbType::TextJ || type == JsonbType::Text5; }
};

// The element at `start`, which must be below `limit` and end by it.
[[gnu::always_inline]] inline Element readHeader(std::string_view blob, size_t start,
                                                 size_t limit) {
  const auto first = static_cast<uint8_t>(blob[start]);
  Element element{static_cast<JsonbType>(first & 0xFU), start, start + 1};
  uint64_t size = first >> 4U;
  if (size >= 12) {  // The size follows, in 1, 2, 4 or 8 bytes.
    const auto next = [&] { return static_cast<uint8_t>(blob[element.payload++]); };
    const size_t width = size_t{1} << (size - 12);
    if (width > limit - element.payload) return element;
    if (width <= 2) {
      size = next();
      if (width == 2) size = size << 8U | next();
    } else {
      size = 0;
      for (size_t i = 0; i < width; ++i) size = size << 8U | next();
    }
  }
  if (size <= limit - element.payload) element.end = element.payload + size;
  return element;
}

std::string_view payloadOf(std::string_view blob, const Element& element) {
  return {blob.data() + element.payload, element.end - element.payload};
}

// Moves past the members whose keys are short, plain and not `wanted`, which is most of them. It
// stops at anything else, damage included, at the last member, or when `count` has reached `most`.
[[gnu::always_inline]] inline size_t skipOtherMembers(std::string_view blob, size_t at,
                                                      size_t limit, std::string_view wanted,
                                                      size_t most, size_t& count) {
  const auto byteAt = [&](size_t place) -> size_t { return static_cast<uint8_t>(blob[place]); };
  for (; count < most; ++count) {
    const size_t size = byteAt(at) >> 4U;
    const size_t value = at + 1 + size;
    const bool isPlain = static_cast<JsonbType>(byteAt(at) & 0xFU) == JsonbType::Text && size < 12;
    if (!isPlain || value + 3 > limit) break;
    if (size == wanted.size() && (size == 0 || blob[at + 1] == wanted[0])) break;
    const size_t code = byteAt(value) >> 4U;
    if (code > 13) break;
    size_t end = value + 1 + code;
    if (code == 12) end = value + 2 + byteAt(value + 1);
    if (code == 13) end = value + 3 + (byteAt(value + 1) << 8U | byteAt(value + 2));
    if (end >= limit) break;
    at = end;
  }
  return at;
}

Value readNumber(std::string_view payload, JsonbType type) {
  size_t length = 0;
  const Value number = readLeadingNumber(payload, length);
  if (length != payload.size() || number.is(Kind::Absent)) return Value::absent();
  return type >= JsonbType::Float ? Value::real(number.toDouble()) : number;
}

// Whether the writer would give the payload of this number as it is.
bool isWrittenAsItIs(std::string_view payload, JsonbType type) {
  Cursor in(payload);
  const bool isNegative = in.skip('-');
  const std::string_view whole = in.takeWhile(isDigit);
  const bool isReal = type >= JsonbType::Float;
  const std::string_view fraction =
      isReal && in.skip('.') ? in.takeWhile(isDigit) : std::string_view();
  return in.atEnd() && !whole.empty() && (whole[0] != '0' || whole.size() == 1) &&
         fraction.empty() != isReal && keepsItsDigits(isNegative, whole, fraction);
}

// Recursive, so only for blobs of a few bytes.
bool isWellFormed(std::string_view blob, const Element& element) {
  if (element.end == 0 || element.type > JsonbType::Object) return false;
  const std::string_view payload = payloadOf(blob, element);
  if (element.type <= JsonbType::False) return payload.empty();
  if (element.type <= JsonbType::Float5) {
    const bool isHex = payload.find_first_of("xX") != std::string_view::npos;
    const bool isReal = !isHex && payload.find_first_of(".eE") != std::string_view::npos;
    return !readNumber(payload, element.type).is(Kind::Absent) &&
           isHex == (element.type == JsonbType::Int5) &&
           isReal == (element.type >= JsonbType::Float);
  }
  if (element.isText()) return true;
  size_t count = 0;
  for (size_t at = element.payload; at < element.end; ++count) {
    const Element child = readHeader(blob, at, element.end);
    const bool isKey = element.type == JsonbType::Object && count % 2 == 0;
    if (!isWellFormed(blob, child) || (isKey && !child.isText())) return false;
    at = child.end;
  }
  return element.type == JsonbType::Array || count % 2 == 0;
}

[[noreturn]] void throwDamaged(size_t offset) {
  throwBadData(concat("malformed JSONB at byte ", offset + 1));
}

// A handle is the offset of a container's header.
class JsonbSource final : public ViewSource {
 public:
  explicit JsonbSource(std::string_view blob) : blob_(blob) {}

  [[gnu::always_inline]] Element elementAt(size_t start, size_t limit) const {
    if (start >= limit) throwDamaged(start);
    const Element element = readHeader(blob_, start, limit);
    if (element.end == 0) throwDamaged(start);
    return element;
  }

  [[gnu::always_inline]] Value valueOf(Arena& arena, const Element& element) const {
    const std::string_view payload = payloadOf(blob_, element);
    Value value = Value::absent();
    if (element.isText()) {
      if (!utf8::isValid(payload)) {
        throwBadData(concat("invalid UTF-8 in JSONB at byte ",
                            element.payload + utf8::firstInvalid(payload) + 1));
      }
      value = element.hasEscapes() ? unescape(arena, payload) : Value::string(payload);
    } else if (element.type == JsonbType::Array || element.type == JsonbType::Object) {
      const Kind kind = element.type == JsonbType::Array ? Kind::List : Kind::Map;
      value = Value::view(kind, this, static_cast<uint32_t>(element.start));
    } else if (element.type >= JsonbType::Int && element.type <= JsonbType::Float5) {
      value = readNumber(payload, element.type);
    } else if (element.type <= JsonbType::False && payload.empty()) {
      value = element.type == JsonbType::Null ? Value::null()
                                              : Value::boolean(element.type == JsonbType::True);
    }
    if (value.is(Kind::Absent)) throwDamaged(element.start);
    return value;
  }

  Value expand(Context& context, uint32_t handle) const override {
    const Element container = elementAt(handle, blob_.size());
    const size_t count = countItems(context, handle);
    context.spend(count);
    if (container.type == JsonbType::Array) {
      ListBuilder list(context.arena(), count);
      for (size_t at = container.payload; at < container.end;) {
        const Element item = elementAt(at, container.end);
        list.push(read(context, item));
        at = item.end;
      }
      return list.toList();
    }
    Table& table = Table::create(context, count / 2);
    for (size_t at = container.payload; at < container.end;) {
      const Element key = keyAt(at, container.end);
      const Element value = elementAt(key.end, container.end);
      const Value name = read(context, key);
      table.insert(context, name, read(context, value));
      at = value.end;
    }
    return Value::map(&table);
  }

  size_t countItems(Context& context, uint32_t handle) const override {
    const Element container = elementAt(handle, blob_.size());
    size_t count = 0;
    for (size_t at = container.payload; at < container.end; ++count) {
      context.spend(count % 4 == 0 ? 1 : 0);
      at = elementAt(at, container.end).end;
    }
    return count;
  }

  Value find(Context& context, uint32_t handle, std::string_view wanted,
             size_t effort) const override {
    const Element container = elementAt(handle, blob_.size());
    size_t at = container.payload;
    size_t work = 0;
    for (; at < container.end && work < effort; ++work) {
      at = skipOtherMembers(blob_, at, container.end, wanted, effort - 1, work);
      const Element key = keyAt(at, container.end);
      const Element value = elementAt(key.end, container.end);
      const std::string_view name =
          key.hasEscapes() ? readKeyWithEscapes(context, key.start) : payloadOf(blob_, key);
      if (equalText(context, name, wanted)) {
        spendOnSearch(context, work + 1);
        return read(context, value);
      }
      at = value.end;
    }
    spendOnSearch(context, work);
    return at < container.end ? Value::gaveUp() : Value::absent();
  }

  bool copyAsJson(Context& context, uint32_t handle, int depth, TextBuilder& out) const override {
    try {
      KeyChecker keys;
      return copyContainer({context, out, keys}, elementAt(handle, blob_.size()), depth);
    } catch (const Failure& failure) {
      // The writer knows which damage is to be named first, and skips that under a repeated key.
      if (failure.cause() != Failure::Cause::BadData) throw;
      return false;
    }
  }

 private:
  struct Copy {
    Context& context;
    TextBuilder& out;
    KeyChecker& keys;
  };

  bool copyContainer(const Copy& copy, const Element& container, int depth) const {
    if (depth >= kMaxValueDepth) return false;
    const bool isObject = container.type == JsonbType::Object;
    const size_t firstKey = copy.keys.openObject();
    copy.out += isObject ? '{' : '[';
    for (size_t at = container.payload; at < container.end;) {
      copy.context.spend(2);
      if (at != container.payload) copy.out += ',';
      if (isObject && !copyKey(copy, at, container.end)) return false;
      const Element item = elementAt(at, container.end);
      if (item.type != JsonbType::Array && item.type != JsonbType::Object) {
        copyScalar(copy, item);
      } else if (!copyContainer(copy, item, depth + 1)) {
        return false;
      }
      at = item.end;
    }
    copy.out += isObject ? '}' : ']';
    return copy.keys.closeObject(firstKey);
  }

  // Moves `at` past the key.
  [[gnu::noinline]] bool copyKey(const Copy& copy, size_t& at, size_t limit) const {
    const Element key = keyAt(at, limit);
    at = key.end;
    const size_t start = copy.out.size();
    copyScalar(copy, key);
    copy.out += ':';
    const std::span<const char> written = copy.out.items().subspan(start);
    return copy.keys.add({written.data(), written.size()});
  }

  [[gnu::noinline]] void copyScalar(const Copy& copy, const Element& element) const {
    const std::string_view payload = payloadOf(blob_, element);
    if (element.type >= JsonbType::Int && element.type <= JsonbType::Float5 &&
        isWrittenAsItIs(payload, element.type)) {
      copy.out += payload;
      return;
    }
    const Arena::Mark mark = copy.context.arena().mark();
    const size_t capacity = copy.out.capacity();
    const Value value = read(copy.context, element);
    if (value.is(Kind::String)) {
      copy.context.spend(payload.size() / kBytesWalkedPerStep);
      writeString(copy.out, value.asText());
    } else if (value.isNumber()) {
      writeNumber(copy.context, copy.out, value);
    } else {
      copy.out += value.is(Kind::Null) ? "null" : value.asBool() ? "true" : "false";
    }
    if (element.hasEscapes() && copy.out.capacity() == capacity) copy.context.release(mark);
  }

  [[gnu::noinline]] std::string_view readKeyWithEscapes(Context& context, size_t start) const {
    return read(context, elementAt(start, blob_.size())).asText();
  }

  [[gnu::always_inline]] Element keyAt(size_t start, size_t limit) const {
    const Element key = elementAt(start, limit);
    if (!key.isText()) throwDamaged(start);
    return key;
  }

  // Passes the element in registers.
  [[gnu::always_inline]] Value read(Context& context, const Element& element) const {
    return read(context, element.type, element.start, payloadOf(blob_, element));
  }
  [[gnu::noinline]] Value read(Context& context, JsonbType type, size_t start,
                               std::string_view payload) const {
    if (type < JsonbType::Array) {
      const bool isPlainText = type == JsonbType::Text || type == JsonbType::TextRaw;
      context.spend(payload.size() / (isPlainText ? kBytesScannedPerStep : kBytesWalkedPerStep));
    }
    const auto offset = static_cast<size_t>(payload.data() - blob_.data());
    return valueOf(context.arena(), {type, start, offset, offset + payload.size()});
  }

  std::string_view blob_;
};

}  // namespace

bool looksLikeJsonb(std::string_view blob) {
  if (blob.empty()) return false;
  const Element root = readHeader(blob, 0, blob.size());
  if (root.end != blob.size() || root.type > JsonbType::Object) return false;
  if (root.type <= JsonbType::False) return root.payload == root.end;
  // These start JSON text, and are also headers of payloads of at most seven bytes.
  const bool mayBeText = blob[0] == '{' || blob[0] == '[' || isDigit(blob[0]);
  return !mayBeText || isWellFormed(blob, root);
}

Value readLongJsonb(Arena& arena, std::string_view blob) {
  const Element root = readHeader(blob, 0, blob.size());
  if (root.end != blob.size()) {
    throwBadData(
        "malformed JSONB: its header does not give its size, so it may have been cut short");
  }
  const Kind kind = root.type == JsonbType::Array ? Kind::List : Kind::Map;
  return Value::view(kind, arena.make<JsonbSource>(blob), 0);
}

Value readJsonb(Arena& arena, std::string_view blob) {
  const JsonbSource& source = *arena.make<JsonbSource>(blob);
  return source.valueOf(arena, source.elementAt(0, blob.size()));
}

}  // namespace cel::json
