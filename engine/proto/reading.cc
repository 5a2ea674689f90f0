#include "engine/proto/reading.h"

#include "engine/base/utf8.h"
#include "engine/proto/message_value.h"
#include "engine/value/containers.h"
#include "engine/value/sorting.h"
#include "engine/value/time.h"

namespace cel::proto {
namespace {

using Field = pb::FieldDescriptor;

constexpr int kSingular = -1;

Value readElement(const Codec& codec, const pb::Message& message, const Field& field, int index) {
  const pb::Reflection& reflection = *message.GetReflection();
  const auto get = [&](auto singular, auto repeated) {
    return index == kSingular ? (reflection.*singular)(message, &field)
                              : (reflection.*repeated)(message, &field, index);
  };
  using R = pb::Reflection;
  codec.context().spend(2);
  switch (field.cpp_type()) {
    case Field::CPPTYPE_BOOL: return Value::boolean(get(&R::GetBool, &R::GetRepeatedBool));
    case Field::CPPTYPE_INT32: return Value::integer(get(&R::GetInt32, &R::GetRepeatedInt32));
    case Field::CPPTYPE_INT64: return Value::integer(get(&R::GetInt64, &R::GetRepeatedInt64));
    case Field::CPPTYPE_ENUM:
      return Value::integer(get(&R::GetEnumValue, &R::GetRepeatedEnumValue));
    case Field::CPPTYPE_UINT32: return Value::uinteger(get(&R::GetUInt32, &R::GetRepeatedUInt32));
    case Field::CPPTYPE_UINT64: return Value::uinteger(get(&R::GetUInt64, &R::GetRepeatedUInt64));
    case Field::CPPTYPE_FLOAT: return Value::real(get(&R::GetFloat, &R::GetRepeatedFloat));
    case Field::CPPTYPE_DOUBLE: return Value::real(get(&R::GetDouble, &R::GetRepeatedDouble));
    case Field::CPPTYPE_STRING: {
      const std::string_view text = textOf(codec.context(), message, field, index);
      if (field.type() == Field::TYPE_BYTES) return Value::bytes(text);
      // Parsed strings have been checked, but a default comes from the descriptor.
      if (!field.has_default_value() || utf8::isValid(text)) return Value::string(text);
      return codec.context().fail("the default of {text} has invalid UTF-8",
                                  Value::bytes(field.name()));
    }
    case Field::CPPTYPE_MESSAGE: break;
  }
  return toValue(codec, index == kSingular
                            ? reflection.GetMessage(message, &field, &codec.descriptors().factory())
                            : reflection.GetRepeatedMessage(message, &field, index));
}

Value readList(const Codec& codec, const pb::Message& message, const Field& field) {
  const int size = message.GetReflection()->FieldSize(message, &field);
  ListBuilder list(codec.context().arena(), static_cast<uint64_t>(size));
  for (int i = 0; i < size; ++i) {
    const Value item = readElement(codec, message, field, i);
    if (item.isError()) return item;
    list.push(item);
  }
  return list.toList();
}

// A protobuf map has no order, so it is given that of its keys. Of equal keys the last wins.
Value readMap(const Codec& codec, const pb::Message& message, const Field& field) {
  Context& context = codec.context();
  const pb::Reflection& reflection = *message.GetReflection();
  const int size = reflection.FieldSize(message, &field);
  ListBuilder keys(context.arena(), static_cast<uint64_t>(size));
  ListBuilder values(context.arena(), static_cast<uint64_t>(size));
  for (int i = size - 1; i >= 0; --i) {
    const pb::Message& entry = reflection.GetRepeatedMessage(message, &field, i);
    const Value key = readElement(codec, entry, fieldOf(entry, kFirstField), kSingular);
    const Value value = readElement(codec, entry, fieldOf(entry, kSecondField), kSingular);
    if (key.isError() || value.isError()) return key.isError() ? key : value;
    keys.push(key);
    values.push(value);
  }
  const std::span<const Value> sortedKeys =
      sortByKeys(context, keys.items(), keys.items()).asItems();
  const std::span<const Value> sortedValues =
      sortByKeys(context, values.items(), keys.items()).asItems();
  Table& table = Table::create(context, keys.size());
  for (size_t i = 0; i < keys.size(); ++i) table.insert(context, sortedKeys[i], sortedValues[i]);
  return Value::map(&table);
}

Value readJsonValue(const Codec& codec, const pb::Message& message) {
  const Field* kind = message.GetReflection()->GetOneofFieldDescriptor(
      message, message.GetDescriptor()->oneof_decl(0));
  if (kind == nullptr || kind->cpp_type() == Field::CPPTYPE_ENUM) return Value::null();
  return readElement(codec, message, *kind, kSingular);
}

Value readTime(const Codec& codec, const pb::Message& message,
               Value (*make)(Context&, int64_t, int64_t)) {
  const pb::Reflection& reflection = *message.GetReflection();
  return make(codec.context(), reflection.GetInt64(message, &fieldOf(message, kFirstField)),
              reflection.GetInt32(message, &fieldOf(message, kSecondField)));
}

}  // namespace

bool isWrapper(const pb::Descriptor& type) {
  return type.well_known_type() >= pb::Descriptor::WELLKNOWNTYPE_DOUBLEVALUE &&
         type.well_known_type() <= pb::Descriptor::WELLKNOWNTYPE_BOOLVALUE;
}

Value toValue(const Codec& codec, const pb::Message& message) {
  const pb::Message* content = &message;
  while (content->GetDescriptor()->well_known_type() == pb::Descriptor::WELLKNOWNTYPE_ANY) {
    const Value status = codec.unpack(*content, content);
    if (status.isError()) return status;
  }
  switch (content->GetDescriptor()->well_known_type()) {
    case pb::Descriptor::WELLKNOWNTYPE_TIMESTAMP: return readTime(codec, *content, makeTimestamp);
    case pb::Descriptor::WELLKNOWNTYPE_DURATION: return readTime(codec, *content, makeDuration);
    case pb::Descriptor::WELLKNOWNTYPE_VALUE: return readJsonValue(codec, *content);
    case pb::Descriptor::WELLKNOWNTYPE_LISTVALUE:
      return readList(codec, *content, fieldOf(*content, kFirstField));
    case pb::Descriptor::WELLKNOWNTYPE_STRUCT:
      return readMap(codec, *content, fieldOf(*content, kFirstField));
    default: break;
  }
  if (isWrapper(*content->GetDescriptor()))
    return readElement(codec, *content, fieldOf(*content, kFirstField), kSingular);
  return Value::message(codec.context().arena().make<MessageValue>(codec.descriptors(), *content));
}

Value readField(const Codec& codec, const pb::Message& message, const Field& field) {
  if (field.is_map()) return readMap(codec, message, field);
  if (field.is_repeated()) return readList(codec, message, field);
  const pb::Descriptor* type = field.message_type();
  const bool isNullWhenUnset =
      type != nullptr &&
      (isWrapper(*type) || type->well_known_type() == pb::Descriptor::WELLKNOWNTYPE_ANY);
  if (isNullWhenUnset && !message.GetReflection()->HasField(message, &field)) return Value::null();
  return readElement(codec, message, field, kSingular);
}

}  // namespace cel::proto
