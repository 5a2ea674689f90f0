#include "engine/proto/message_value.h"

#include <google/protobuf/unknown_field_set.h>

#include "engine/base/failure.h"
#include "engine/proto/reading.h"
#include "engine/value/compare.h"

namespace cel::proto {
namespace {

constexpr uint64_t kStepsToFindField = 4;
// Comparing a message takes about as much stack as this many levels of list.
constexpr int kDepthPerMessage = 4;

std::string unknownFieldsOf(Context& context, const pb::Message& message) {
  std::string bytes;
  message.GetReflection()->GetUnknownFields(message).SerializeToString(&bytes);
  context.spend(bytes.size());
  return bytes;
}

}  // namespace

Value noSuchFieldError(Context& context, const pb::Descriptor& type, std::string_view name) {
  return context.fail("no field '{text}' in {text}", Value::string(name),
                      Value::string(type.full_name()));
}

bool MessageValue::equals(Context& context, const Object& other, int depth) const {
  checkValueDepth(depth);
  const auto& peer = static_cast<const MessageValue&>(other);
  const auto fields = setFields(context);
  const auto peerFields = peer.setFields(context);
  if (!std::equal(fields.begin(), fields.end(), peerFields.begin(), peerFields.end())) return false;
  for (const pb::FieldDescriptor* field : fields) {
    const Value mine = read(context, *field);
    const Value theirs = peer.read(context, *field);
    // An Any of an unknown type can only be compared as bytes.
    if (mine.isError() || theirs.isError())
      return equal(context, toWire(context), peer.toWire(context));
    if (!equal(context, mine, theirs, depth + kDepthPerMessage)) return false;
  }
  return unknownFieldsOf(context, message_) == unknownFieldsOf(context, peer.message_);
}

uint64_t MessageValue::hash(Context& context, int depth) const {
  checkValueDepth(depth);
  uint64_t code = 0;
  for (const pb::FieldDescriptor* field : setFields(context)) {
    const Value value = read(context, *field);
    if (!value.isError())
      code = mixHash(code, hashValue(context, value, depth + kDepthPerMessage).code);
  }
  return code;
}

Value MessageValue::field(Context& context, std::string_view name) const {
  context.spend(kStepsToFindField + name.size() / kBytesScannedPerStep);
  const pb::FieldDescriptor* field = descriptors_.findField(*message_.GetDescriptor(), name);
  return field == nullptr ? noSuchFieldError(context, *message_.GetDescriptor(), name)
                          : read(context, *field);
}

Value MessageValue::hasField(Context& context, std::string_view name) const {
  context.spend(kStepsToFindField + name.size() / kBytesScannedPerStep);
  const pb::FieldDescriptor* field = descriptors_.findField(*message_.GetDescriptor(), name);
  if (field == nullptr) return noSuchFieldError(context, *message_.GetDescriptor(), name);
  const pb::Reflection& reflection = *message_.GetReflection();
  return Value::boolean(field->is_repeated() ? reflection.FieldSize(message_, field) > 0
                                             : reflection.HasField(message_, field));
}

bool MessageValue::isEmpty(Context& context) const { return setFields(context).empty(); }

Value MessageValue::toWire(Context& context) const {
  return Value::bytes(Codec(context, descriptors_).serialize(message_));
}

Value MessageValue::toJson(Context& context) const {
  return Codec(context, descriptors_).toJson(message_);
}

Value MessageValue::read(Context& context, const pb::FieldDescriptor& field) const {
  const Codec codec(context, descriptors_);
  if (!field.is_repeated() && field.message_type() == nullptr)
    return readField(codec, message_, field);
  for (const Converted* known = converted_; known != nullptr; known = known->next) {
    context.spend(1);
    if (known->field == &field) return known->value;
  }
  const Value value = readField(codec, message_, field);
  if (value.isError()) return value;
  converted_ = context.arena().make<Converted>(&field, value, converted_);
  context.arena().keep();
  return value;
}

std::span<const pb::FieldDescriptor* const> MessageValue::setFields(Context& context) const {
  context.spend(8 + static_cast<uint64_t>(message_.GetDescriptor()->field_count()));
  std::vector<const pb::FieldDescriptor*> fields;
  message_.GetReflection()->ListFields(message_, &fields);
  return context.arena().copy(std::span<const pb::FieldDescriptor* const>(fields));
}

}  // namespace cel::proto
