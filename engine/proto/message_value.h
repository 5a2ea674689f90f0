#pragma once

#include "engine/proto/codec.h"
#include "engine/value/object.h"

namespace cel::proto {

// A view on a dynamic message.
class MessageValue final : public Message {
 public:
  MessageValue(const Descriptors& descriptors, const pb::Message& message)
      : descriptors_(descriptors), message_(message) {}

  // `value` must be a message.
  static const pb::Message& of(Value value) {
    return static_cast<const MessageValue&>(value.asMessage()).message_;
  }

  std::string_view typeName() const override { return message_.GetDescriptor()->full_name(); }
  bool equals(Context& context, const Object& other, int depth) const override;
  uint64_t hash(Context& context, int depth) const override;
  Value field(Context& context, std::string_view name) const override;
  Value hasField(Context& context, std::string_view name) const override;
  bool isEmpty(Context& context) const override;
  Value toWire(Context& context) const override;
  Value toJson(Context& context) const override;

 private:
  // Fields that are costly to convert are converted once, so that a loop over one stays linear.
  struct Converted {
    const pb::FieldDescriptor* field = nullptr;
    Value value;
    const Converted* next = nullptr;
  };

  Value read(Context& context, const pb::FieldDescriptor& field) const;
  std::span<const pb::FieldDescriptor* const> setFields(Context& context) const;

  const Descriptors& descriptors_;
  const pb::Message& message_;
  mutable const Converted* converted_ = nullptr;
};

Value noSuchFieldError(Context& context, const pb::Descriptor& type, std::string_view name);

}  // namespace cel::proto
