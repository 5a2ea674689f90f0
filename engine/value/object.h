// Values whose representation belongs to a library. They live in an arena, so they are never
// destroyed and must hold nothing that needs to be.
#pragma once

#include <string_view>

#include "engine/value/value.h"

namespace cel {

class Context;

class Object {
 public:
  virtual std::string_view typeName() const = 0;
  // `other` has the same type name. `depth` counts the values that enclose the two.
  virtual bool equals(Context& context, const Object& other, int depth) const = 0;
  // Equal objects hash alike.
  virtual uint64_t hash(Context& context, int depth) const = 0;

 protected:
  ~Object() = default;
};

// A value with no visible parts, such as an IP address.
class Opaque : public Object {
 public:
  virtual std::string_view text(Context& context) const = 0;

 protected:
  ~Opaque() = default;
};

// A protobuf message. An extension's field name is its full name.
class Message : public Object {
 public:
  // The field's value or default, or an error if there is no such field.
  virtual Value field(Context& context, std::string_view name) const = 0;
  // A bool, or an error if there is no such field.
  virtual Value hasField(Context& context, std::string_view name) const = 0;
  virtual bool isEmpty(Context& context) const = 0;
  // Bytes in deterministic wire format, or an error.
  virtual Value toWire(Context& context) const = 0;
  // A string of minified protobuf JSON, or an error.
  virtual Value toJson(Context& context) const = 0;

 protected:
  ~Message() = default;
};

}  // namespace cel
