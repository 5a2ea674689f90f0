#include "engine/proto/descriptors.h"

#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/util/type_resolver_util.h>

#include <algorithm>
#include <array>
#include <map>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"

namespace cel::proto {
namespace {

constexpr std::array kWellKnownFiles{
    "google/protobuf/any.proto",     "google/protobuf/duration.proto",
    "google/protobuf/empty.proto",   "google/protobuf/field_mask.proto",
    "google/protobuf/struct.proto",  "google/protobuf/timestamp.proto",
    "google/protobuf/wrappers.proto"};

pb::FileDescriptorProto toProto(const pb::FileDescriptor& file) {
  pb::FileDescriptorProto proto;
  file.CopyTo(&proto);
  return proto;
}

// What a file defines, apart from its name and the choices of the tool that described it.
std::string contentOf(const pb::FileDescriptor& file) {
  pb::FileDescriptorProto proto = toProto(file);
  file.CopyJsonNameTo(&proto);
  proto.clear_name();
  proto.clear_options();
  proto.clear_dependency();
  return proto.SerializePartialAsString();
}

// Without a collector, protobuf writes its complaints to the host's standard error.
class FirstError final : public pb::DescriptorPool::ErrorCollector {
 public:
#if GOOGLE_PROTOBUF_VERSION < 4022000
  void AddError(const std::string& /*file*/, const std::string& element,
                const pb::Message* /*descriptor*/, ErrorLocation /*location*/,
                const std::string& message) override {
#else
  void RecordError(absl::string_view /*file*/, absl::string_view element,
                   const pb::Message* /*descriptor*/, ErrorLocation /*location*/,
                   absl::string_view message) override {
#endif
    if (text_.empty()) text_ = concat(printable(element), ": ", printable(message, 200));
  }

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

const pb::FileDescriptor* build(pb::DescriptorPool& pool, const pb::FileDescriptorProto& file,
                                std::string_view complaint) {
  FirstError error;
  const pb::FileDescriptor* built = pool.BuildFileCollectingErrors(file, &error);
  if (built == nullptr) throwMisuse(concat(complaint, ": ", error.text()));
  return built;
}

size_t countMessages(const pb::RepeatedPtrField<pb::DescriptorProto>& messages) {
  size_t count = 0;
  for (const pb::DescriptorProto& message : messages) {
    if (!message.options().map_entry()) count += 1 + countMessages(message.nested_type());
  }
  return count;
}

// Works out which files of a set are new. A pool cannot forget a file, so this is done in scratch
// pools, and the real one is touched only when all is well.
class Merger {
 public:
  explicit Merger(const std::vector<const pb::FileDescriptor*>& known) {
    for (const pb::FileDescriptor* file : known)
      remember(*build(merged_, toProto(*file), kDamaged));
  }

  // The files to add, each after its imports.
  std::vector<pb::FileDescriptorProto> merge(const pb::FileDescriptorSet& set) {
    for (const pb::FileDescriptorProto& file : set.file()) {
      if (!offered_.emplace(file.name(), &file).second &&
          offered_[file.name()]->SerializePartialAsString() != file.SerializePartialAsString()) {
        throwMisuse(concat(kDamaged, ": it has two versions of ", inQuotes(file.name())));
      }
    }
    for (const pb::FileDescriptorProto& file : set.file()) add(file.name(), file.name(), 0);
    return std::move(added_);
  }

 private:
  static constexpr std::string_view kDamaged = "the descriptor set is damaged";
  static constexpr int kMaxImportDepth = 100;

  void remember(const pb::FileDescriptor& file) {
    nameByContent_.emplace(contentOf(file), file.name());
  }

  // The set's own copy of a file comes first, except for the well-known ones.
  pb::FileDescriptorProto find(const std::string& name, const std::string& importer) const {
    const bool isWellKnown =
        std::find(kWellKnownFiles.begin(), kWellKnownFiles.end(), name) != kWellKnownFiles.end();
    if (const auto offered = offered_.find(name); offered != offered_.end() && !isWellKnown) {
      return *offered->second;
    }
    const pb::FileDescriptor* file = merged_.FindFileByName(name);
    if (file == nullptr && name.starts_with("google/protobuf/")) {
      file = pb::DescriptorPool::generated_pool()->FindFileByName(name);
    }
    if (file == nullptr) {
      throwMisuse(concat(inQuotes(importer), " imports ", inQuotes(name),
                         ", which is missing; run protoc with --include_imports"));
    }
    return toProto(*file);
  }

  void add(const std::string& name, const std::string& importer, int depth) {
    if (mergedNames_.contains(name)) return;
    if (depth > kMaxImportDepth)
      throwMisuse(concat(kDamaged, ": ", inQuotes(name), " imports itself"));
    pb::FileDescriptorProto file = find(name, importer);
    for (const std::string& import : file.dependency()) add(import, name, depth + 1);
    const auto known = nameByContent_.find(contentOf(*build(alone_, file, kDamaged)));
    if (known != nameByContent_.end()) {
      mergedNames_.emplace(name, known->second);
      return;
    }
    // Unrelated schemas may both have a file called, say, common.proto.
    while (merged_.FindFileByName(file.name()) != nullptr) file.mutable_name()->append("+");
    for (std::string& import : *file.mutable_dependency()) import = mergedNames_.at(import);
    remember(
        *build(merged_, file, "a known type has a different definition in the descriptor set"));
    mergedNames_.emplace(name, file.name());
    added_.push_back(std::move(file));
  }

  pb::DescriptorPool alone_;   // The set by itself.
  pb::DescriptorPool merged_;  // The known files and the new ones.
  std::map<std::string, const pb::FileDescriptorProto*> offered_;
  std::map<std::string, std::string> nameByContent_;
  std::map<std::string, std::string> mergedNames_;
  std::vector<pb::FileDescriptorProto> added_;
};

}  // namespace

Descriptors::Descriptors()
    : factory_(&pool_),
      resolver_(pb::util::NewTypeResolverForDescriptorPool(kTypeUrlPrefix, &pool_)) {
  for (const char* name : kWellKnownFiles) {
    const pb::FileDescriptor* file = pb::DescriptorPool::generated_pool()->FindFileByName(name);
    if (file == nullptr) throwMisuse(concat("libprotobuf lacks ", name));
    files_.push_back(build(pool_, toProto(*file), name));
  }
}

size_t Descriptors::load(std::string_view descriptorSet) {
  pb::FileDescriptorSet set;
  if (!set.ParsePartialFromArray(descriptorSet.data(), static_cast<int>(descriptorSet.size())) ||
      set.file().empty()) {
    throwMisuse("this is not a FileDescriptorSet; make one with protoc --descriptor_set_out");
  }
  size_t count = 0;
  for (pb::FileDescriptorProto& file : *set.mutable_file()) {
    file.clear_source_code_info();
    count += countMessages(file.message_type());
  }
  for (const pb::FileDescriptorProto& file : Merger(files_).merge(set)) {
    files_.push_back(build(pool_, file, file.name()));
  }
  return count;
}

const pb::Descriptor* Descriptors::findMessage(std::string_view name) const {
  return pool_.FindMessageTypeByName(std::string(name));
}

const pb::EnumValueDescriptor* Descriptors::findEnumValue(std::string_view name) const {
  const size_t dot = name.rfind('.');
  if (dot == std::string_view::npos) return nullptr;
  const pb::EnumDescriptor* type = pool_.FindEnumTypeByName(std::string(name.substr(0, dot)));
  return type == nullptr ? nullptr : type->FindValueByName(std::string(name.substr(dot + 1)));
}

const pb::FieldDescriptor* Descriptors::findField(const pb::Descriptor& message,
                                                  std::string_view name) const {
  const std::string text(name);
  if (const pb::FieldDescriptor* field = message.FindFieldByName(text)) return field;
  const pb::FieldDescriptor* extension = pool_.FindExtensionByName(text);
  return extension != nullptr && extension->containing_type() == &message ? extension : nullptr;
}

std::vector<std::string_view> Descriptors::messageNames() const {
  std::vector<std::string_view> names;
  for (const pb::FileDescriptor* file : files_) {
    for (int i = 0; i < file->message_type_count(); ++i)
      names.emplace_back(file->message_type(i)->full_name());
  }
  return names;
}

std::vector<std::string_view> fieldNames(const pb::Descriptor& message) {
  std::vector<std::string_view> names;
  names.reserve(static_cast<size_t>(message.field_count()));
  for (int i = 0; i < message.field_count(); ++i) names.emplace_back(message.field(i)->name());
  return names;
}

}  // namespace cel::proto
