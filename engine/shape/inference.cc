#include "engine/shape/inference.h"

#include <map>
#include <utility>
#include <vector>

#include "engine/base/failure.h"
#include "engine/json/writer.h"
#include "engine/shape/json_schema.h"
#include "engine/value/containers.h"

namespace cel::shape {

struct Inference::Node {
  Kinds kinds = 0;  // None if it was too deep to follow.
  std::map<std::string, std::unique_ptr<Node>, std::less<>> fields;
  std::unique_ptr<Node> values;  // In place of the fields, once it is a map.
  std::unique_ptr<Node> items;
};

namespace {

constexpr uint64_t kStepsPerField = 4;
constexpr uint64_t kStepsPerNode = 16;

// JSONB is read in place, so its damage shows only to one who reads it all.
void readThrough(Context& context, Value value, int depth) {
  context.spend(1);
  if (!value.is(Kind::List) && !value.is(Kind::Map)) return;
  checkValueDepth(depth);
  if (value.is(Kind::List)) {
    for (const Value item : listItems(context, value)) readThrough(context, item, depth + 1);
    return;
  }
  for (const Entry& entry : mapTable(context, value).entries()) {
    readThrough(context, entry.value, depth + 1);
  }
}

void writeType(TextBuilder& out, Kinds kinds) {
  std::vector<std::string_view> names;
  const bool hasFractions = (kinds & kindsOf(Kind::Double)) != 0;
  for (const SchemaType& type : kSchemaTypes) {
    const bool isIntegerOrNumber = (type.kinds & kNumberKinds) != 0;
    const bool isNumber = (type.kinds & kindsOf(Kind::Double)) != 0;
    if ((kinds & type.kinds) != 0 && (!isIntegerOrNumber || isNumber == hasFractions)) {
      names.push_back(type.name);
    }
  }
  out += names.size() == 1 ? R"("type":)" : R"("type":[)";
  std::string_view separator;
  for (const std::string_view name : names) {
    json::writeString(out += std::exchange(separator, ","), name);
  }
  if (names.size() != 1) out += ']';
}

}  // namespace

Inference::Inference() : root_(std::make_unique<Node>()) {}
Inference::~Inference() = default;

void Inference::add(Context& context, Value document) { add(context, *root_, document, 0); }

void Inference::add(Context& context, Node& node, Value value, int depth) {
  if (depth > kMaxDepth) return readThrough(context, value, depth);
  context.spend(1);
  node.kinds |= kindsOf(value.is(Kind::Uint) ? Kind::Int : value.kind());
  if (value.is(Kind::List)) {
    for (const Value item : listItems(context, value)) {
      add(context, orNew(context, node.items), item, depth + 1);
    }
  } else if (value.is(Kind::Map)) {
    for (const Entry& entry : mapTable(context, value).entries()) {
      add(context, fieldOf(context, node, entry.key.asText()), entry.value, depth + 1);
    }
  }
}

Inference::Node& Inference::fieldOf(Context& context, Node& object, std::string_view key) {
  if (object.values != nullptr) return *object.values;
  context.spend(kStepsPerField + key.size() / kBytesWalkedPerStep);
  if (const auto known = object.fields.find(key); known != object.fields.end()) {
    return *known->second;
  }
  if (object.fields.size() == kMostFields) {
    makeMap(context, object);
    return *object.values;
  }
  charge(context, bytesOfField(key));
  std::unique_ptr<Node> field;
  orNew(context, field);
  return *object.fields.emplace(key, std::move(field)).first->second;
}

Inference::Node& Inference::orNew(Context& context, std::unique_ptr<Node>& node) {
  if (node == nullptr) {
    context.spend(kStepsPerNode);
    charge(context, sizeof(Node));
    node = std::make_unique<Node>();
  }
  return *node;
}

void Inference::charge(Context& context, uint64_t bytes) {
  bytes_ += bytes;
  const uint64_t limit = context.limits().maxMemoryBytes;
  if (bytes_ > limit) throwLimit("the shape of the documents", "max_memory_bytes", limit);
}

uint64_t Inference::bytesOfField(std::string_view key) {
  constexpr uint64_t kTreeLinks = 4 * sizeof(void*);
  return kTreeLinks + sizeof(decltype(Node::fields)::value_type) + key.size();
}

// `from` is about to be dropped, and no longer counts.
void Inference::merge(Context& context, Node& into, Node& from) {
  into.kinds |= from.kinds;
  if (from.items != nullptr) merge(context, orNew(context, into.items), *from.items);
  if (from.values != nullptr) {
    makeMap(context, into);
    merge(context, *into.values, *from.values);
  }
  for (const auto& [key, field] : from.fields) {
    merge(context, fieldOf(context, into, key), *field);
    bytes_ -= bytesOfField(key);
  }
  from.fields.clear();
  bytes_ -= sizeof(Node);
}

void Inference::makeMap(Context& context, Node& object) {
  Node& values = orNew(context, object.values);
  for (const auto& [key, field] : object.fields) {
    merge(context, values, *field);
    bytes_ -= bytesOfField(key);
  }
  object.fields.clear();
}

void Inference::writeSchema(TextBuilder& out) const {
  out += R"({"$schema":"https://json-schema.org/draft/2020-12/schema")";
  if (root_->kinds != 0) writeKeywords(out += ',', *root_);
  out += '}';
}

void Inference::writeKeywords(TextBuilder& out, const Node& node) {
  if (node.kinds == 0) return;
  const auto writeInner = [&](const Node& inner) {
    writeKeywords(out += '{', inner);
    out += '}';
  };
  writeType(out, node.kinds);
  std::string_view separator = R"(,"properties":{)";
  for (const auto& [key, field] : node.fields) {
    json::writeString(out += std::exchange(separator, ","), key);
    out += ':';
    writeInner(*field);
  }
  if (!node.fields.empty()) out += '}';
  if (node.values != nullptr) {
    out += R"(,"additionalProperties":)";
    writeInner(*node.values);
  }
  if (node.items != nullptr) {
    out += R"(,"items":)";
    writeInner(*node.items);
  }
}

}  // namespace cel::shape
