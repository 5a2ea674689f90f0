// The message types that an expression may use. engine/proto implements this, so that nothing else
// needs protobuf's headers.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/check/type.h"
#include "engine/value/context.h"

namespace cel {

struct FieldValue {
  std::string_view name;
  Value value;
};

// Names are full names. Those that it returns, and those in its types, last as long as it does.
class Schema {
 public:
  virtual ~Schema() = default;

  // Adds a serialised FileDescriptorSet, wholly or not at all, and returns its number of message
  // types. Throws a Failure.
  virtual size_t load(std::string_view descriptorSet) = 0;

  // The type that a message has in CEL, where a Timestamp is a timestamp and so on. Null if
  // unknown.
  virtual const Type* findMessage(Arena& arena, std::string_view name) const = 0;
  // Why a message is unknown, as a clause that starts with "; ".
  virtual std::string adviceForUnknown(std::string_view name) const = 0;
  virtual std::optional<int64_t> findEnumValue(std::string_view name) const = 0;

  // The rest require a known message.

  virtual std::string_view packageOf(std::string_view message) const = 0;
  // Null if there is no such field.
  virtual const Type* findField(Arena& arena, std::string_view message,
                                std::string_view field) const = 0;
  virtual std::vector<std::string_view> fieldNames(std::string_view message) const = 0;

  // Each gives the message's value in CEL, or an error.
  virtual Value create(Context& context, std::string_view message,
                       std::span<const FieldValue> fields) const = 0;
  virtual Value fromWire(Context& context, std::string_view message,
                         std::string_view bytes) const = 0;
  // `text` is as json::write() gives it.
  virtual Value fromJson(Context& context, std::string_view message,
                         std::string_view text) const = 0;
};

}  // namespace cel
