// The Schema on libprotobuf's descriptors.
#include <memory>

#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/proto/make_schema.h"
#include "engine/proto/message_value.h"
#include "engine/proto/reading.h"
#include "engine/proto/writing.h"

namespace cel::proto {
namespace {

using Field = pb::FieldDescriptor;

const Type& typeOfMessage(Arena& arena, const pb::Descriptor& message);

const Type& typeOfElement(Arena& arena, const Field& field) {
  switch (field.cpp_type()) {
    case Field::CPPTYPE_BOOL: return kBoolType;
    case Field::CPPTYPE_INT32:
    case Field::CPPTYPE_INT64:
    case Field::CPPTYPE_ENUM: return kIntType;
    case Field::CPPTYPE_UINT32:
    case Field::CPPTYPE_UINT64: return kUintType;
    case Field::CPPTYPE_FLOAT:
    case Field::CPPTYPE_DOUBLE: return kDoubleType;
    case Field::CPPTYPE_STRING: return field.type() == Field::TYPE_BYTES ? kBytesType : kStringType;
    case Field::CPPTYPE_MESSAGE: break;
  }
  return typeOfMessage(arena, *field.message_type());
}

const Type& typeOfMessage(Arena& arena, const pb::Descriptor& message) {
  switch (message.well_known_type()) {
    case pb::Descriptor::WELLKNOWNTYPE_ANY:
    case pb::Descriptor::WELLKNOWNTYPE_VALUE: return kDynType;
    case pb::Descriptor::WELLKNOWNTYPE_TIMESTAMP: return kTimestampType;
    case pb::Descriptor::WELLKNOWNTYPE_DURATION: return kDurationType;
    case pb::Descriptor::WELLKNOWNTYPE_LISTVALUE: return listOf(arena, kDynType);
    case pb::Descriptor::WELLKNOWNTYPE_STRUCT: return mapOf(arena, kStringType, kDynType);
    default:
      return isWrapper(message) ? wrapperOf(arena, typeOfElement(arena, *message.field(0)))
                                : makeType(arena, TypeKind::Message, message.full_name());
  }
}

class ProtobufSchema final : public Schema {
 public:
  size_t load(std::string_view descriptorSet) override { return descriptors().load(descriptorSet); }

  const Type* findMessage(Arena& arena, std::string_view name) const override {
    const pb::Descriptor* message = mayKnow(name) ? descriptors().findMessage(name) : nullptr;
    return message == nullptr ? nullptr : &typeOfMessage(arena, *message);
  }

  std::string adviceForUnknown(std::string_view name) const override {
    const std::vector<std::string_view> names = descriptors().messageNames();
    for (const std::string_view known : names) {
      if (known.substr(known.rfind('.') + 1) == name)
        return "; did you mean " + inQuotes(known) + "?";
    }
    const std::string nearMiss = didYouMean(name, names);
    return nearMiss.empty() ? "; add message types with cel_load_protos" : nearMiss;
  }

  std::optional<int64_t> findEnumValue(std::string_view name) const override {
    const pb::EnumValueDescriptor* value =
        mayKnow(name) ? descriptors().findEnumValue(name) : nullptr;
    if (value == nullptr) return std::nullopt;
    return value->number();
  }

  std::string_view packageOf(std::string_view message) const override {
    return typeOf(message).file()->package();
  }

  const Type* findField(Arena& arena, std::string_view message,
                        std::string_view name) const override {
    const Field* field = descriptors().findField(typeOf(message), name);
    if (field == nullptr) return nullptr;
    if (field->is_map()) {
      const pb::Descriptor& entry = *field->message_type();
      return &mapOf(arena, typeOfElement(arena, *entry.field(0)),
                    typeOfElement(arena, *entry.field(1)));
    }
    const Type& element = typeOfElement(arena, *field);
    return field->is_repeated() ? &listOf(arena, element) : &element;
  }

  std::vector<std::string_view> fieldNames(std::string_view message) const override {
    return proto::fieldNames(typeOf(message));
  }

  Value create(Context& context, std::string_view type,
               std::span<const FieldValue> fields) const override {
    const Codec codec(context, descriptors());
    pb::Message& message = codec.make(typeOf(type));
    for (const FieldValue& given : fields) {
      const Field* field = descriptors().findField(*message.GetDescriptor(), given.name);
      if (field == nullptr) return noSuchFieldError(context, *message.GetDescriptor(), given.name);
      context.spend(4 + fields.size() / 4);
      if (std::any_of(fields.data(), &given,
                      [&](const FieldValue& earlier) { return earlier.name == given.name; })) {
        return context.fail("the field '{text}' is given twice", Value::string(given.name));
      }
      const Value status = writeField(codec, message, *field, given.value);
      if (status.isError()) return status;
    }
    return toValue(codec, message);
  }

  Value fromWire(Context& context, std::string_view type, std::string_view bytes) const override {
    return decode(context, type, &Codec::parse, bytes);
  }

  Value fromJson(Context& context, std::string_view type, std::string_view text) const override {
    return decode(context, type, &Codec::parseJson, text);
  }

 private:
  // Made on demand, so that a connection that uses no messages pays nothing.
  Descriptors& descriptors() const {
    if (descriptors_ == nullptr) descriptors_ = std::make_unique<Descriptors>();
    return *descriptors_;
  }
  bool mayKnow(std::string_view name) const {
    return descriptors_ != nullptr || name.starts_with("google.protobuf.");
  }
  const pb::Descriptor& typeOf(std::string_view name) const {
    return *descriptors().findMessage(name);
  }

  Value decode(Context& context, std::string_view type,
               Value (Codec::*parse)(std::string_view, pb::Message&) const,
               std::string_view input) const {
    const Codec codec(context, descriptors());
    pb::Message& message = codec.make(typeOf(type));
    const Value status = (codec.*parse)(input, message);
    return status.isError() ? status : toValue(codec, message);
  }

  mutable std::unique_ptr<Descriptors> descriptors_;
};

}  // namespace
}  // namespace cel::proto

std::unique_ptr<cel::Schema> cel::makeSchema() { return std::make_unique<proto::ProtobufSchema>(); }
