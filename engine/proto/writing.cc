#include "engine/proto/writing.h"

#include <cmath>
#include <limits>
#include <utility>

#include "engine/base/base64.h"
#include "engine/base/concat.h"
#include "engine/json/document.h"
#include "engine/proto/message_value.h"
#include "engine/proto/reading.h"
#include "engine/value/containers.h"
#include "engine/value/scalar_text.h"
#include "engine/value/time.h"

namespace cel::proto {
namespace {

using Field = pb::FieldDescriptor;
using Reflection = pb::Reflection;
using Descriptor = pb::Descriptor;

// The fields of google.protobuf.Value.
enum JsonKind : int { kJsonNull = 1, kJsonNumber, kJsonString, kJsonBool, kJsonStruct, kJsonList };

// The message that holds such a value within an Any.
std::string_view carrierOf(Value value) {
  switch (value.kind()) {
    case Kind::Null: return "google.protobuf.Value";
    case Kind::Bool: return "google.protobuf.BoolValue";
    case Kind::Int: return "google.protobuf.Int64Value";
    case Kind::Uint: return "google.protobuf.UInt64Value";
    case Kind::Double: return "google.protobuf.DoubleValue";
    case Kind::String: return "google.protobuf.StringValue";
    case Kind::Bytes: return "google.protobuf.BytesValue";
    case Kind::List: return "google.protobuf.ListValue";
    case Kind::Map: return "google.protobuf.Struct";
    default: return typeName(value);
  }
}

// Whether null in place of this field's message means that there is none.
bool isOmittedWhenNull(const Field& field) {
  if (field.message_type() == nullptr) return false;
  switch (field.message_type()->well_known_type()) {
    case Descriptor::WELLKNOWNTYPE_ANY:
    case Descriptor::WELLKNOWNTYPE_VALUE:
    case Descriptor::WELLKNOWNTYPE_LISTVALUE:
    case Descriptor::WELLKNOWNTYPE_STRUCT: return false;
    default: return true;
  }
}

float toFloat(double number) {
  if (!(std::abs(number) > std::numeric_limits<float>::max())) return static_cast<float>(number);
  return number > 0 ? std::numeric_limits<float>::infinity()
                    : -std::numeric_limits<float>::infinity();
}

// Each method gives null, or an error.
class Writer {
 public:
  Writer(const Codec& codec, const Field& target)
      : codec_(codec), context_(codec.context()), target_(target) {}

  Value writeField(pb::Message& message, const Field& field, Value value) {
    if (field.is_map())
      return value.is(Kind::Map) ? writeMap(message, field, value) : refuse(value);
    if (!field.is_repeated()) return writeElement(message, field, value);
    if (!value.is(Kind::List)) return refuse(value);
    for (const Value item : listItems(context_, value)) {
      const Value status = writeElement(message, field, item);
      if (status.isError()) return status;
    }
    return Value::null();
  }

 private:
  Value refuse(Value value) const {
    return context_.fail("the field '{text}' cannot hold {}, of type {type}",
                         Value::string(target_.name()), value, value);
  }

  pb::Message& addMessage(pb::Message& message, const Field& field) const {
    codec_.chargeFor(*field.message_type());
    pb::MessageFactory* factory = &codec_.descriptors().factory();
    return field.is_repeated()
               ? *message.GetReflection()->AddMessage(&message, &field, factory)
               : *message.GetReflection()->MutableMessage(&message, &field, factory);
  }

  Value writeMap(pb::Message& message, const Field& field, Value map) {
    const Field& keyField = *field.message_type()->FindFieldByNumber(kFirstField);
    const Field& valueField = *field.message_type()->FindFieldByNumber(kSecondField);
    for (const Entry& entry : mapTable(context_, map).entries()) {
      context_.spend(1);
      if (entry.value.is(Kind::Null) && isOmittedWhenNull(valueField)) continue;
      pb::Message& pair = addMessage(message, field);
      Value status = writeElement(pair, keyField, entry.key);
      if (!status.isError()) status = writeElement(pair, valueField, entry.value);
      if (status.isError()) return status;
    }
    return Value::null();
  }

  // Sets a singular field, or adds to a repeated one.
  Value writeElement(pb::Message& message, const Field& field, Value value) {
    context_.spend(4);
    if (field.message_type() == nullptr)
      return writeScalar(message, field, value) ? Value::null() : refuse(value);
    if (value.is(Kind::Null) && isOmittedWhenNull(field)) return value;
    if (depth_ == kMaxMessageDepth) return context_.fail("a message nests more than 100 deep");
    ++depth_;
    const Value status = fill(addMessage(message, field), value);
    --depth_;
    return status;
  }

  [[gnu::noinline]] bool writeScalar(pb::Message& message, const Field& field, Value value) const {
    const auto store = [&](auto set, auto add, auto content) {
      context_.arena().charge(32);
      (message.GetReflection()->*(field.is_repeated() ? add : set))(&message, &field,
                                                                    std::move(content));
      return true;
    };
    const bool isInt32 = value.is(Kind::Int) && std::in_range<int32_t>(value.asInt());
    switch (field.cpp_type()) {
      case Field::CPPTYPE_BOOL:
        return value.is(Kind::Bool) &&
               store(&Reflection::SetBool, &Reflection::AddBool, value.asBool());
      case Field::CPPTYPE_INT32:
        return isInt32 && store(&Reflection::SetInt32, &Reflection::AddInt32,
                                static_cast<int32_t>(value.asInt()));
      case Field::CPPTYPE_ENUM:
        return (isInt32 || (value.is(Kind::Null) &&
                            field.enum_type()->full_name() == "google.protobuf.NullValue")) &&
               store(&Reflection::SetEnumValue, &Reflection::AddEnumValue,
                     static_cast<int32_t>(value.bits()));
      case Field::CPPTYPE_INT64:
        return value.is(Kind::Int) &&
               store(&Reflection::SetInt64, &Reflection::AddInt64, value.asInt());
      case Field::CPPTYPE_UINT32:
        return value.is(Kind::Uint) && std::in_range<uint32_t>(value.asUint()) &&
               store(&Reflection::SetUInt32, &Reflection::AddUInt32,
                     static_cast<uint32_t>(value.asUint()));
      case Field::CPPTYPE_UINT64:
        return value.is(Kind::Uint) &&
               store(&Reflection::SetUInt64, &Reflection::AddUInt64, value.asUint());
      // JSON does not tell 10 from 10.0, so these take any number.
      case Field::CPPTYPE_FLOAT:
        return value.isNumber() &&
               store(&Reflection::SetFloat, &Reflection::AddFloat, toFloat(value.toDouble()));
      case Field::CPPTYPE_DOUBLE:
        return value.isNumber() &&
               store(&Reflection::SetDouble, &Reflection::AddDouble, value.toDouble());
      default: return writeText(message, field, value);
    }
  }

  bool writeText(pb::Message& message, const Field& field, Value value) const {
    if (!value.is(field.type() == Field::TYPE_BYTES ? Kind::Bytes : Kind::String)) return false;
    context_.arena().charge(sizeof(std::string) + value.asText().size());
    context_.spend(value.asText().size() / kBytesScannedPerStep);
    if (field.is_repeated()) {
      message.GetReflection()->AddString(&message, &field, std::string(value.asText()));
    } else {
      message.GetReflection()->SetString(&message, &field, std::string(value.asText()));
    }
    return true;
  }

  // Makes an empty message stand for `value`.
  Value fill(pb::Message& message, Value value) {
    switch (message.GetDescriptor()->well_known_type()) {
      case Descriptor::WELLKNOWNTYPE_ANY: return fillAny(message, value);
      case Descriptor::WELLKNOWNTYPE_VALUE: return fillJson(message, value);
      case Descriptor::WELLKNOWNTYPE_TIMESTAMP:
        if (!value.is(Kind::Timestamp)) return refuse(value);
        return fillPair(message, Value::integer(value.asTimestamp().seconds),
                        Value::integer(value.asTimestamp().nanos));
      case Descriptor::WELLKNOWNTYPE_DURATION:
        if (!value.is(Kind::Duration)) return refuse(value);
        return fillPair(message, Value::integer(value.asNanos() / kNanosPerSecond),
                        Value::integer(value.asNanos() % kNanosPerSecond));
      case Descriptor::WELLKNOWNTYPE_LISTVALUE:
      case Descriptor::WELLKNOWNTYPE_STRUCT:
        return writeField(message, fieldOf(message, kFirstField), value);
      default: break;
    }
    if (isWrapper(*message.GetDescriptor()))
      return writeField(message, fieldOf(message, kFirstField), value);
    if (!value.is(Kind::Message) ||
        MessageValue::of(value).GetDescriptor() != message.GetDescriptor())
      return refuse(value);
    // Copying through bytes charges for the copy and limits its depth.
    return codec_.parse(codec_.serialize(MessageValue::of(value)), message);
  }

  Value fillPair(pb::Message& message, Value first, Value second) {
    writeScalar(message, fieldOf(message, kFirstField), first);
    writeScalar(message, fieldOf(message, kSecondField), second);
    return Value::null();
  }

  [[gnu::noinline]] Value fillAny(pb::Message& any, Value value) {
    const Descriptor* type = codec_.descriptors().findMessage(carrierOf(value));
    if (type == nullptr) return refuse(value);
    pb::Message& content = codec_.make(*type);
    const Value status = fill(content, value);
    if (status.isError()) return status;
    return fillPair(any, context_.makeString(concat(kTypeUrlPrefix, "/", type->full_name())),
                    Value::bytes(codec_.serialize(content)));
  }

  Value fillJson(pb::Message& message, Value value) {
    const Value json = toJsonKind(value);
    JsonKind kind = kJsonNumber;
    switch (json.kind()) {
      case Kind::Error: return json;
      case Kind::Null: kind = kJsonNull; break;
      case Kind::String: kind = kJsonString; break;
      case Kind::Bool: kind = kJsonBool; break;
      case Kind::Map: kind = kJsonStruct; break;
      case Kind::List: kind = kJsonList; break;
      default: break;
    }
    return writeElement(message, fieldOf(message, kind), json);
  }

  // The value as protobuf's JSON mapping has it.
  [[gnu::noinline]] Value toJsonKind(Value value) const {
    switch (value.kind()) {
      case Kind::Int:
      case Kind::Uint:
        if (std::abs(value.toDouble()) < 0x1p53) return value;
        [[fallthrough]];
      case Kind::Timestamp:
      case Kind::Duration: return context_.makeString(ScalarText().of(value));
      case Kind::Bytes:
        context_.spend(value.asText().size() / kBytesWalkedPerStep);
        return Value::string(
            encodeBase64(context_.arena(), value.asText(), Base64Alphabet::Standard));
      case Kind::Message: {
        const Value text = value.asMessage().toJson(context_);
        return text.isError() ? text : json::readText(context_.arena(), text.asText());
      }
      default: return value;
    }
  }

  const Codec& codec_;
  Context& context_;
  const Field& target_;
  int depth_ = 0;
};

}  // namespace

Value writeField(const Codec& codec, pb::Message& message, const Field& field, Value value) {
  return Writer(codec, field).writeField(message, field, value);
}

}  // namespace cel::proto
