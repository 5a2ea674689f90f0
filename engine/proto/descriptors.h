// A connection's message types.
#pragma once

#include <google/protobuf/descriptor.h>
#include <google/protobuf/dynamic_message.h>
#include <google/protobuf/util/type_resolver.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cel::proto {

namespace pb = google::protobuf;

inline constexpr const char* kTypeUrlPrefix = "type.googleapis.com";

class Descriptors {
 public:
  // Starts with the well-known types.
  Descriptors();

  // See Schema::load().
  size_t load(std::string_view descriptorSet);

  // Each gives null if there is none.
  const pb::Descriptor* findMessage(std::string_view name) const;
  const pb::EnumValueDescriptor* findEnumValue(std::string_view name) const;
  // A field by its name, or an extension by its full name.
  const pb::FieldDescriptor* findField(const pb::Descriptor& message, std::string_view name) const;

  // Those of the loaded files that are not nested.
  std::vector<std::string_view> messageNames() const;

  const pb::DescriptorPool& pool() const { return pool_; }
  pb::MessageFactory& factory() const { return factory_; }
  pb::util::TypeResolver& resolver() const { return *resolver_; }

 private:
  pb::DescriptorPool pool_;
  mutable pb::DynamicMessageFactory factory_;
  std::unique_ptr<pb::util::TypeResolver> resolver_;
  std::vector<const pb::FileDescriptor*> files_;  // Each after those that it imports.
};

// In the order of their declaration.
std::vector<std::string_view> fieldNames(const pb::Descriptor& message);

}  // namespace cel::proto
