// Makes, parses and serialises libprotobuf's messages within an evaluation's budgets.
#pragma once

#include <google/protobuf/message.h>

#include <string_view>

#include "engine/proto/descriptors.h"
#include "engine/value/context.h"

namespace cel::proto {

// libprotobuf's own limit for parsing. Its other code recurses without one.
inline constexpr int kMaxMessageDepth = 100;

// A function that gives only a status gives null, or an error.
class Codec {
 public:
  Codec(Context& context, const Descriptors& descriptors)
      : context_(context), descriptors_(descriptors) {}

  Context& context() const { return context_; }
  const Descriptors& descriptors() const { return descriptors_; }

  // It lasts until the context is reset.
  pb::Message& make(const pb::Descriptor& type) const;
  // To call before libprotobuf allocates a message of that type by itself.
  void chargeFor(const pb::Descriptor& type) const;

  Value parse(std::string_view wire, pb::Message& message) const;
  // Deterministic bytes, in the arena.
  std::string_view serialize(const pb::Message& message) const;
  // Sets `content` to the message within an Any.
  Value unpack(const pb::Message& any, const pb::Message*& content) const;

  // A string, or an error.
  Value toJson(const pb::Message& message) const;
  Value parseJson(std::string_view text, pb::Message& message) const;

 private:
  Context& context_;
  const Descriptors& descriptors_;
};

// A string or bytes field, or with `index`, an element of one.
std::string_view textOf(Context& context, const pb::Message& message,
                        const pb::FieldDescriptor& field, int index = -1);

// The field with that number, which must exist.
inline const pb::FieldDescriptor& fieldOf(const pb::Message& message, int number) {
  return *message.GetDescriptor()->FindFieldByNumber(number);
}

// The fields of a map's entry, an Any, a Timestamp or a Duration. A wrapper has only the first.
inline constexpr int kFirstField = 1;
inline constexpr int kSecondField = 2;

}  // namespace cel::proto
