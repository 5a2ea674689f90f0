#include "engine/proto/codec.h"

#include <google/protobuf/arena.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/wire_format_lite.h>

#include <array>

#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"

namespace cel::proto {
namespace {

using Wire = pb::internal::WireFormatLite;

// Estimates of libprotobuf's costs.
constexpr uint64_t kBytesPerMessage = 96;
constexpr uint64_t kBytesPerField = 24;
constexpr uint64_t kBytesPerWireField = 64;
constexpr uint64_t kStepsPerWireField = 6;
constexpr uint64_t kStepsPerJsonField = 40;
constexpr uint64_t kJsonBytesPerWireByte = 8;

class MessageArena final : public Resource {
 public:
  pb::Arena& get() { return arena_; }

 private:
  pb::Arena arena_;
};

pb::Arena& messageArena(Context& context) {
  for (const std::unique_ptr<Resource>& resource : context.resources()) {
    if (auto* found = dynamic_cast<MessageArena*>(resource.get())) return found->get();
  }
  auto fresh = std::make_unique<MessageArena>();
  pb::Arena& arena = fresh->get();
  context.own(std::move(fresh));
  return arena;
}

// Walks wire format ahead of libprotobuf, which can neither be stopped midway nor kept from
// logging. Two bytes can stand for a message of kilobytes, so the charge has to follow the
// structure.
class Survey {
 public:
  // What to do about the messages within an Any, which parsing leaves as bytes.
  enum class Reach : uint8_t { Parsing, Json };

  Survey(const Codec& codec, Reach reach) : codec_(codec), reach_(reach) {}

  // Gives what is wrong, or null.
  const char* run(std::string_view wire, const pb::Descriptor& type, int depth = 0) {
    pb::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(wire.data()),
                                   static_cast<int>(wire.size()));
    return readFields(input, wire, type, depth);
  }

 private:
  static constexpr const char* kMalformed = "it is not in protobuf's wire format";

  const char* readFields(pb::io::CodedInputStream& input, std::string_view wire,
                         const pb::Descriptor& type, int depth) {
    if (depth > kMaxMessageDepth) return "it nests more than 100 deep";
    codec_.chargeFor(type);
    std::array<std::string_view, 2> anyParts;
    while (const uint32_t tag = input.ReadTag()) {
      codec_.context().spend(kStepsPerWireField);
      codec_.context().arena().charge(kBytesPerWireField);
      const int number = Wire::GetTagFieldNumber(tag);
      const pb::FieldDescriptor* field = findField(type, number);
      if (reach_ == Reach::Json && field != nullptr && field->is_extension())
        return "libprotobuf would leave out its extension fields";
      const char* problem = nullptr;
      std::string_view payload;
      switch (Wire::GetTagWireType(tag)) {
        case Wire::WIRETYPE_END_GROUP: return nullptr;
        case Wire::WIRETYPE_START_GROUP:
          problem = readFields(input, wire, groupType(field, type), depth + 1);
          break;
        case Wire::WIRETYPE_LENGTH_DELIMITED:
          problem =
              readPayload(input, wire, payload) ? checkPayload(payload, field, depth) : kMalformed;
          if (number == kFirstField || number == kSecondField) anyParts[number - 1] = payload;
          break;
        default: problem = Wire::SkipField(&input, tag) ? nullptr : kMalformed;
      }
      if (problem != nullptr) return problem;
    }
    if (reach_ != Reach::Json || type.well_known_type() != pb::Descriptor::WELLKNOWNTYPE_ANY)
      return nullptr;
    const pb::Descriptor* content =
        codec_.descriptors().findMessage(anyParts[0].substr(anyParts[0].rfind('/') + 1));
    return content == nullptr ? nullptr : run(anyParts[1], *content, depth + 2);
  }

  const pb::FieldDescriptor* findField(const pb::Descriptor& type, int number) const {
    const pb::FieldDescriptor* field = type.FindFieldByNumber(number);
    return field != nullptr ? field
                            : codec_.descriptors().pool().FindExtensionByNumber(&type, number);
  }

  static const pb::Descriptor& groupType(const pb::FieldDescriptor* field,
                                         const pb::Descriptor& enclosing) {
    return field != nullptr && field->message_type() != nullptr ? *field->message_type()
                                                                : enclosing;
  }

  static bool readPayload(pb::io::CodedInputStream& input, std::string_view wire,
                          std::string_view& payload) {
    int size = 0;
    if (!input.ReadVarintSizeAsInt(&size)) return false;
    payload = wire.substr(static_cast<size_t>(input.CurrentPosition()), static_cast<size_t>(size));
    return input.Skip(size);
  }

  const char* checkPayload(std::string_view payload, const pb::FieldDescriptor* field, int depth) {
    if (field != nullptr && field->message_type() != nullptr)
      return run(payload, *field->message_type(), depth + 1);
    // A packed number of one byte takes up to eight, in an array that grows by doubling.
    const bool isPacked = field != nullptr && field->is_packable();
    codec_.context().arena().charge(payload.size() * (isPacked ? 16 : 1));
    codec_.context().spend(payload.size() / (isPacked ? 1 : kBytesScannedPerStep));
    const bool isString = field != nullptr && field->type() == pb::FieldDescriptor::TYPE_STRING;
    return isString && !utf8::isValid(payload) ? "a string in it has invalid UTF-8" : nullptr;
  }

  const Codec& codec_;
  Reach reach_;
};

Value nameOf(const pb::Message& message) {
  return Value::string(message.GetDescriptor()->full_name());
}

std::string typeUrlOf(const pb::Message& message) {
  return concat(kTypeUrlPrefix, "/", message.GetDescriptor()->full_name());
}

// Older versions of the JSON code write some complaints to the host's standard error.
#if GOOGLE_PROTOBUF_VERSION < 4022000
using LogSilencer = pb::LogSilencer;
#else
struct LogSilencer {};
#endif

// Without the excerpt and caret that may follow.
std::string firstLineOf(std::string_view message) {
  if (message.starts_with(": ")) message.remove_prefix(2);
  return printable(message.substr(0, message.find('\n')), 200);
}

struct JsonNesting {
  size_t depth = 0;
  size_t anyCount = 0;
};

// For text as json::write() gives it.
JsonNesting measureNesting(std::string_view text) {
  JsonNesting nesting;
  size_t depth = 0;
  bool isInString = false;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      isInString = !isInString;
      if (text.substr(at).starts_with(R"("@type":)")) ++nesting.anyCount;
    } else if (isInString) {
      at += text[at] == '\\' ? 1 : 0;
    } else if (text[at] == '[' || text[at] == '{') {
      nesting.depth = std::max(nesting.depth, ++depth);
    } else if (text[at] == ']' || text[at] == '}') {
      --depth;
    }
  }
  return nesting;
}

// libprotobuf describes the type anew for each conversion.
void chargeForJson(Context& context, const pb::Message& message, size_t bytes) {
  context.spend(kStepsPerJsonField *
                    (4 + static_cast<uint64_t>(message.GetDescriptor()->field_count())) +
                8 * bytes);
  context.arena().charge(kJsonBytesPerWireByte * bytes);
}

}  // namespace

pb::Message& Codec::make(const pb::Descriptor& type) const {
  chargeFor(type);
  return *descriptors_.factory().GetPrototype(&type)->New(&messageArena(context_));
}

void Codec::chargeFor(const pb::Descriptor& type) const {
  const auto fields = static_cast<uint64_t>(type.field_count());
  context_.spend(8 + fields);
  context_.arena().charge(kBytesPerMessage + kBytesPerField * fields);
}

Value Codec::parse(std::string_view wire, pb::Message& message) const {
  const char* problem = Survey(*this, Survey::Reach::Parsing).run(wire, *message.GetDescriptor());
  if (problem == nullptr &&
      !message.ParsePartialFromArray(wire.data(), static_cast<int>(wire.size()))) {
    problem = "it is not in protobuf's wire format";
  }
  if (problem == nullptr) return Value::null();
  return context_.fail("cannot read the {text} message: {text}", nameOf(message),
                       Value::string(problem));
}

std::string_view Codec::serialize(const pb::Message& message) const {
  const size_t size = message.ByteSizeLong();
  context_.spend(8 + 2 * static_cast<uint64_t>(message.GetDescriptor()->field_count()) + size);
  char* bytes = context_.arena().allocate<char>(size);
  pb::io::ArrayOutputStream array(bytes, static_cast<int>(size));
  pb::io::CodedOutputStream output(&array);
  output.SetSerializationDeterministic(true);
  message.SerializeWithCachedSizes(&output);
  return {bytes, size};
}

Value Codec::unpack(const pb::Message& any, const pb::Message*& content) const {
  const std::string_view url = textOf(context_, any, fieldOf(any, kFirstField));
  context_.spend(url.size() / kBytesScannedPerStep);
  const pb::Descriptor* type = descriptors_.findMessage(url.substr(url.rfind('/') + 1));
  if (type == nullptr) {
    return context_.fail("an Any holds the unknown type {}; add it with cel_load_protos",
                         Value::string(url));
  }
  pb::Message& message = make(*type);
  content = &message;
  return parse(textOf(context_, any, fieldOf(any, kSecondField)), message);
}

Value Codec::toJson(const pb::Message& message) const {
  // Going through deterministic bytes fixes the order of map entries.
  const std::string_view wire = serialize(message);
  chargeForJson(context_, message, wire.size());
  std::string text;
  if (const char* problem =
          Survey(*this, Survey::Reach::Json).run(wire, *message.GetDescriptor())) {
    text = problem;
  } else {
    [[maybe_unused]] const LogSilencer silencer;
    const auto status = pb::util::BinaryToJsonString(&descriptors_.resolver(), typeUrlOf(message),
                                                     std::string(wire), &text);
    if (status.ok()) return context_.makeString(text);
    text = firstLineOf(std::string(status.message()));
  }
  return context_.fail("cannot write the {text} message as JSON: {text}", nameOf(message),
                       context_.makeString(text));
}

Value Codec::parseJson(std::string_view text, pb::Message& message) const {
  const JsonNesting nesting = measureNesting(text);
  if (nesting.depth > kMaxMessageDepth) {
    return context_.fail("cannot read the {text} message from JSON: it nests more than 100 deep",
                         nameOf(message));
  }
  // libprotobuf buffers what is within an Any, once for each Any around it.
  chargeForJson(context_, message,
                text.size() * (1 + 8 * std::min(nesting.anyCount, nesting.depth)));
  std::string wire;
  [[maybe_unused]] const LogSilencer silencer;
  const auto status = pb::util::JsonToBinaryString(&descriptors_.resolver(), typeUrlOf(message),
                                                   std::string(text), &wire);
  if (status.ok()) return parse(wire, message);
  return context_.fail("cannot read the {text} message from JSON: {text}", nameOf(message),
                       context_.makeString(firstLineOf(std::string(status.message()))));
}

std::string_view textOf(Context& context, const pb::Message& message,
                        const pb::FieldDescriptor& field, int index) {
  const pb::Reflection& reflection = *message.GetReflection();
  std::string scratch;
  const std::string& text =
      index < 0 ? reflection.GetStringReference(message, &field, &scratch)
                : reflection.GetRepeatedStringReference(message, &field, index, &scratch);
  return &text == &scratch ? context.arena().copy(text) : text;
}

}  // namespace cel::proto
