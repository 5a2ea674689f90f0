// The one value type. A Value is two machine words and owns nothing: it views the caller's
// buffers, a program's constants or the evaluation's arena.
#pragma once

#include <bit>
#include <compare>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

#include "engine/base/precondition.h"

namespace cel {

class Message;
class Node;
class Opaque;
class Prepared;
class Table;
class ViewSource;
struct Error;

enum class Kind : uint8_t {
  Null,
  Bool,
  Int,
  Uint,
  Double,
  String,
  Bytes,
  Timestamp,
  Duration,
  List,
  Map,
  Optional,
  Type,
  Opaque,
  Message,
  Error,
  // The rest never reach an expression.
  Absent,    // A lookup found nothing.
  GaveUp,    // A lookup with a limit on its effort stopped short.
  Unread,    // A variable's slot has not been filled.
  Deferred,  // An operand that is no constant, and says where to get its value.
  Prepared,  // An argument that was compiled, such as a regex.
};

// For sets of kinds.
constexpr uint32_t bitOf(Kind kind) { return 1U << static_cast<uint32_t>(kind); }

struct Timestamp {
  int64_t seconds = 0;  // Since the Unix epoch.
  int32_t nanos = 0;    // From 0 to 999,999,999.

  // NOLINTNEXTLINE(modernize-use-nullptr): it sees the zero in the generated comparison.
  friend std::strong_ordering operator<=>(const Timestamp&, const Timestamp&) = default;
};

class Value {
 public:
  constexpr Value() = default;

  static constexpr Value null() { return {}; }
  static constexpr Value boolean(bool value) { return {Kind::Bool, value ? 1U : 0U}; }
  static constexpr Value integer(int64_t value) {
    return {Kind::Int, static_cast<uint64_t>(value)};
  }
  static constexpr Value uinteger(uint64_t value) { return {Kind::Uint, value}; }
  static constexpr Value real(double value) {
    return {Kind::Double, std::bit_cast<uint64_t>(value)};
  }
  // `text` must be valid UTF-8.
  static Value string(std::string_view text) { return to(Kind::String, text.data(), text.size()); }
  static Value bytes(std::string_view data) { return to(Kind::Bytes, data.data(), data.size()); }
  static constexpr Value timestamp(Timestamp time) {
    return {Kind::Timestamp, static_cast<uint64_t>(time.seconds),
            static_cast<uint32_t>(time.nanos)};
  }
  static constexpr Value duration(int64_t nanos) {
    return {Kind::Duration, static_cast<uint64_t>(nanos)};
  }
  static Value list(std::span<const Value> items) {
    return to(Kind::List, items.data(), items.size());
  }
  static Value map(const Table* table) { return to(Kind::Map, table); }
  // A list or map that stays in its document until it is read.
  static Value view(Kind kind, const ViewSource* source, uint32_t handle) {
    Value value = to(kind, source, handle);
    value.tag_ |= kViewFlag;
    return value;
  }
  static Value optional(const Value* content) { return to(Kind::Optional, content); }
  static constexpr Value none() { return {Kind::Optional, 0}; }
  static Value type(std::string_view name) { return to(Kind::Type, name.data(), name.size()); }
  static Value opaque(const Opaque* object) { return to(Kind::Opaque, object); }
  static Value message(const Message* message) { return to(Kind::Message, message); }
  static Value error(Error* error) { return to(Kind::Error, error); }
  static constexpr Value absent() { return {Kind::Absent, 0}; }
  static constexpr Value unread() { return {Kind::Unread, 0}; }
  static constexpr Value gaveUp() { return {Kind::GaveUp, 0}; }
  static Value deferred(const Node* node, uint32_t slot) { return to(Kind::Deferred, node, slot); }
  static Value prepared(const Prepared* prepared) { return to(Kind::Prepared, prepared); }

  // A stored value came from the host with no type, and may be read as other kinds. See
  // engine/stored/readings.h.
  constexpr Value stored() const { return withTag(tag_ | kStoredFlag); }
  static Value storedText(std::string_view text, bool mayBeNumeric) {
    const Value value = string(text);
    return value.withTag(value.tag_ | kStoredFlag | (mayBeNumeric ? kNumericTextFlag : 0));
  }
  constexpr Value unmarked() const { return withTag(tag_ & ~(kStoredFlag | kNumericTextFlag)); }
  constexpr bool isStored() const { return (tag_ & kStoredFlag) != 0; }
  // Whether it is text from a place that would have turned a number into text.
  constexpr bool mayBeNumericText() const { return (tag_ & kNumericTextFlag) != 0; }

  constexpr Kind kind() const { return static_cast<Kind>(tag_ & kKindMask); }
  constexpr bool is(Kind wanted) const { return kind() == wanted; }
  constexpr bool isError() const { return is(Kind::Error); }
  constexpr bool isView() const { return (tag_ & kViewFlag) != 0; }
  constexpr bool isTrue() const { return is(Kind::Bool) && asBool(); }

  // These alone rely on the order of the kinds.
  constexpr bool isNumber() const { return kind() >= Kind::Int && kind() <= Kind::Double; }
  constexpr bool isText() const { return is(Kind::String) || is(Kind::Bytes); }
  constexpr bool isContainer() const { return is(Kind::List) || is(Kind::Map); }
  // It has no parts.
  constexpr bool isScalar() const { return kind() <= Kind::Duration; }
  // It points to no memory.
  constexpr bool isSelfContained() const { return isScalar() && !isText(); }
  // It is a CEL value: neither an error nor one of the evaluator's own markers.
  constexpr bool isProper() const { return kind() < Kind::Error; }

  // The same value, for code that the compiler should specialise for its kind.
  constexpr Value knownToBe(Kind known) const {
    CEL_REQUIRE(is(known));
    return withTag((tag_ & ~kKindMask) | static_cast<uint64_t>(known));
  }

  // Each accessor requires the matching kind. Lists and maps are read through containers.h.
  constexpr bool asBool() const { return wordOf(is(Kind::Bool)) != 0; }
  constexpr int64_t asInt() const { return static_cast<int64_t>(wordOf(is(Kind::Int))); }
  constexpr uint64_t asUint() const { return wordOf(is(Kind::Uint)); }
  constexpr double asDouble() const { return std::bit_cast<double>(wordOf(is(Kind::Double))); }
  // The content of a string or bytes, or the name of a type.
  std::string_view asText() const {
    return {pointer<const char>(isText() || is(Kind::Type)), extra()};
  }
  constexpr Timestamp asTimestamp() const {
    return {static_cast<int64_t>(wordOf(is(Kind::Timestamp))), static_cast<int32_t>(extra())};
  }
  constexpr int64_t asNanos() const { return static_cast<int64_t>(wordOf(is(Kind::Duration))); }
  std::span<const Value> asItems() const {
    return {pointer<const Value>(is(Kind::List) && !isView()), extra()};
  }
  const Table& asTable() const { return *pointer<const Table>(is(Kind::Map) && !isView()); }
  const ViewSource& viewSource() const { return *pointer<const ViewSource>(isView()); }
  constexpr uint32_t viewHandle() const {
    CEL_REQUIRE(isView());
    return extra();
  }
  // Null for an empty optional.
  const Value* asOptional() const { return pointer<const Value>(is(Kind::Optional)); }
  const Opaque& asOpaque() const { return *pointer<const Opaque>(is(Kind::Opaque)); }
  const Message& asMessage() const { return *pointer<const Message>(is(Kind::Message)); }
  Error& asError() const { return *pointer<Error>(isError()); }
  const Node& deferredNode() const { return *pointer<const Node>(is(Kind::Deferred)); }
  // In one comparison.
  constexpr bool isDeferredTo(uint32_t slot) const {
    return tag_ == Value(Kind::Deferred, 0, slot).tag_;
  }
  constexpr uint32_t deferredSlot() const {
    CEL_REQUIRE(is(Kind::Deferred));
    return extra();
  }
  template <typename Derived>
  const Derived& asPrepared() const {
    return static_cast<const Derived&>(*pointer<const Prepared>(is(Kind::Prepared)));
  }
  // The raw word of a null, bool, number or duration, or a timestamp's seconds, for code that
  // treats several kinds alike.
  constexpr uint64_t bits() const { return wordOf(isSelfContained()); }

  // Any number as a double, rounding if need be.
  constexpr double toDouble() const {
    if (is(Kind::Double)) return asDouble();
    return is(Kind::Int) ? static_cast<double>(asInt()) : static_cast<double>(asUint());
  }

 private:
  static constexpr uint64_t kKindMask = 0xFF;
  static constexpr uint64_t kViewFlag = 0x100;
  static constexpr uint64_t kStoredFlag = 0x200;
  static constexpr uint64_t kNumericTextFlag = 0x400;

  constexpr Value(Kind kind, uint64_t word, uint32_t extra = 0)
      : word_(word), tag_(static_cast<uint64_t>(kind) | uint64_t{extra} << 32U) {}

  static Value to(Kind kind, const void* target, size_t extra = 0) {
    return {kind, reinterpret_cast<uintptr_t>(target), static_cast<uint32_t>(extra)};
  }
  constexpr Value withTag(uint64_t tag) const {
    Value value = *this;
    value.tag_ = tag;
    return value;
  }
  constexpr uint64_t wordOf([[maybe_unused]] bool hasRightKind) const {
    CEL_REQUIRE(hasRightKind);
    return word_;
  }
  template <typename Target>
  Target* pointer(bool hasRightKind) const {
    return std::bit_cast<Target*>(static_cast<uintptr_t>(wordOf(hasRightKind)));
  }
  constexpr uint32_t extra() const { return static_cast<uint32_t>(tag_ >> 32U); }

  // Two plain words, so that a Value is passed and returned in registers.
  uint64_t word_ = 0;
  uint64_t tag_ = 0;  // The kind, the flags, and in the upper half a size, handle or nanos.
};

static_assert(sizeof(Value) == 16 && std::is_trivially_copyable_v<Value>);

inline constexpr std::string_view kTimestampTypeName = "google.protobuf.Timestamp";
inline constexpr std::string_view kDurationTypeName = "google.protobuf.Duration";

// What `type(value)` is called.
std::string_view typeName(Value value);
// The same for messages to people, who say `timestamp`, `duration`, `null` and `optional`.
std::string_view shortTypeName(Value value);

}  // namespace cel
