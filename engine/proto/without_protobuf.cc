// Stands in for the rest of this folder in a build without protobuf.
#include "engine/base/failure.h"
#include "engine/proto/make_schema.h"

namespace cel {
namespace {

constexpr const char* kUnsupported = "this build has no protobuf support";

class EmptySchema final : public Schema {
 public:
  size_t load(std::string_view /*descriptorSet*/) override { throwMisuse(kUnsupported); }

  const Type* findMessage(Arena& /*arena*/, std::string_view /*name*/) const override {
    return nullptr;
  }
  std::string adviceForUnknown(std::string_view /*name*/) const override {
    return std::string("; ") + kUnsupported;
  }
  std::optional<int64_t> findEnumValue(std::string_view /*name*/) const override {
    return std::nullopt;
  }

  std::string_view packageOf(std::string_view /*message*/) const override {
    throwMisuse(kUnsupported);
  }
  const Type* findField(Arena& /*arena*/, std::string_view /*message*/,
                        std::string_view /*field*/) const override {
    throwMisuse(kUnsupported);
  }
  std::vector<std::string_view> fieldNames(std::string_view /*message*/) const override {
    throwMisuse(kUnsupported);
  }
  Value create(Context& /*context*/, std::string_view /*message*/,
               std::span<const FieldValue> /*fields*/) const override {
    throwMisuse(kUnsupported);
  }
  Value fromWire(Context& /*context*/, std::string_view /*message*/,
                 std::string_view /*bytes*/) const override {
    throwMisuse(kUnsupported);
  }
  Value fromJson(Context& /*context*/, std::string_view /*message*/,
                 std::string_view /*text*/) const override {
    throwMisuse(kUnsupported);
  }
};

}  // namespace

std::unique_ptr<Schema> makeSchema() { return std::make_unique<EmptySchema>(); }

}  // namespace cel
