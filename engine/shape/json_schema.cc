// A schema's keywords all hold at once, so its shape is the intersection of a few parts:
//
//   {"type": "object", "properties": {"next": {"$ref": "#"}}, "anyOf": [A, B], "then": C}
//   is   allOf [ a map with `next`,  anyOf [A, B],  anyOf [C, anything] ]
//
// The last part shows what becomes of a keyword that holds only sometimes. It rules nothing out,
// but the fields that it lists are known.
//
// The schemas of fields and items are read later, from a queue. By then the schema around them has
// its shape, so `next` above simply points back at it, and the stack does not grow with the
// nesting. A reference that is met while its target is still being read is thus a loop that says
// nothing, as {"$ref": "#"} is, and becomes dyn.
#include "engine/shape/json_schema.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "engine/shape/references.h"
#include "engine/value/containers.h"

namespace cel::shape {
namespace {

constexpr uint64_t kStepsPerSchema = 40;

Kinds kindsOfTypeName(Value name) {
  for (const auto& [known, kinds] : kSchemaTypes) {
    if (name.is(Kind::String) && name.asText() == known) return kinds;
  }
  return kJsonKinds;
}

bool isGiven(Value keyword) { return !keyword.is(Kind::Absent); }
bool isFalse(Value keyword) { return keyword.is(Kind::Bool) && !keyword.asBool(); }

class SchemaReader {
 public:
  SchemaReader(Context& context, Value root) : context_(context), references_(context, root) {}

  const Shape& readAll() {
    const Shape& root = readReference("", "", 0);
    for (size_t i = 0; i < queue_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows.
      const Queued next = queue_[i];
      *next.place = &read(next.schema, 0);
    }
    return root;
  }

 private:
  struct Queued {
    Subschema schema;
    const Shape** place;
  };

  // An object of keywords, with the URI that holds within it.
  struct Keywords {
    Value object;
    std::string_view base;
    int depth;
  };

  using Parts = std::vector<const Shape*>;

  Value get(Value object, std::string_view keyword) {
    return object.is(Kind::Map) ? findField(context_, object, keyword) : Value::absent();
  }
  std::span<const Value> itemsOf(Value list) {
    return list.is(Kind::List) ? listItems(context_, list) : std::span<const Value>();
  }
  std::span<const Entry> entriesOf(Value map) {
    return map.is(Kind::Map) ? mapTable(context_, map).entries() : std::span<const Entry>();
  }

  const Shape& read(const Subschema& schema, int depth) {
    context_.spend(kStepsPerSchema);
    if (schema.value.is(Kind::Bool)) return schema.value.asBool() ? kAnything : kNothing;
    if (!schema.value.is(Kind::Map) || depth > kMaxShapeHeight) return kDyn;
    const Value object = Value::map(&mapTable(context_, schema.value));
    const Keywords keywords{object, references_.baseWithin({object, schema.base}), depth};
    Parts parts{&readPlain(keywords)};
    addEnums(keywords, parts);
    addCombinations(keywords, parts);
    addConditionals(keywords, parts);
    addMentionedFields(keywords, parts);
    for (const std::string_view keyword : {"if", "not"}) {
      const Value test = get(object, keyword);
      if (isGiven(test)) parts.push_back(&readTested({test, keywords.base, depth + 1}));
    }
    if (const Value reference = get(object, "$ref"); isGiven(reference)) {
      if (references_.ignoresSiblings()) parts = {&perhaps(allOf(context_, parts))};
      parts.push_back(reference.is(Kind::String)
                          ? &readReference(reference.asText(), keywords.base, depth + 1)
                          : &kDyn);
    }
    if (isGiven(get(object, "$dynamicRef")) || isGiven(get(object, "$recursiveRef"))) {
      parts.push_back(&kDyn);
    }
    const Shape& whole = allOf(context_, parts);
    if (!get(object, "nullable").isTrue()) return whole;
    return anyOf(context_, whole, ofKinds(context_, kindsOf(Kind::Null)));
  }

  const Shape& readWithin(const Keywords& outer, Value schema) {
    return read({schema, outer.base}, outer.depth + 1);
  }

  void readLater(const Keywords& outer, Value schema, const Shape*& place) {
    context_.spend(1);
    context_.arena().charge(sizeof(Queued));
    place = &kDyn;
    queue_.push_back({{schema, outer.base}, &place});
  }

  [[gnu::noinline]] const Shape& readReference(std::string_view reference, std::string_view base,
                                               int depth) {
    const auto [entry, isNew] = targets_.try_emplace(references_.absolute(reference, base), &kDyn);
    if (!isNew) return *entry->second;
    context_.arena().charge(entry->first.size());
    if (const std::optional<Subschema> target = references_.find(entry->first)) {
      entry->second = &read(*target, depth);
    }
    return *entry->second;
  }

  const Shape& perhaps(const Shape& shape) { return anyOf(context_, shape, kAnything); }

  [[gnu::noinline]] const Shape& readPlain(const Keywords& keywords) {
    constexpr std::array<std::string_view, 8> kPlainKeywords{
        "type",          "properties", "patternProperties", "additionalProperties",
        "propertyNames", "items",      "prefixItems",       "unevaluatedProperties"};
    const auto isThere = [&](std::string_view name) { return isGiven(get(keywords.object, name)); };
    if (std::none_of(kPlainKeywords.begin(), kPlainKeywords.end(), isThere)) return kAnything;
    Shape& shape = *context_.arena().make<Shape>();
    const Value type = get(keywords.object, "type");
    shape.kinds = itemsOf(type).empty() ? kindsOfTypeName(type) : 0;
    for (const Value name : itemsOf(type)) shape.kinds |= kindsOfTypeName(name);
    if (shape.mayBe(Kind::Map)) readFields(keywords, shape);
    if (shape.mayBe(Kind::List)) readItems(keywords, shape);
    return shape;
  }

  std::span<const Field> readNamedSchemas(const Keywords& keywords, Value map) {
    Buffer<Field> fields(context_.arena(), entriesOf(map).size());
    for (const Entry& entry : entriesOf(map)) fields.push({entry.key.asText(), nullptr});
    sortFields(context_, fields.items());
    for (Field& field : fields.items()) readLater(keywords, get(map, field.name), field.shape);
    return fields.items();
  }

  void readFields(const Keywords& keywords, Shape& shape) {
    shape.fields = readNamedSchemas(keywords, get(keywords.object, "properties"));
    shape.patterns = readNamedSchemas(keywords, get(keywords.object, "patternProperties"));
    const Value additional = get(keywords.object, "additionalProperties");
    const Value unevaluated = get(keywords.object, "unevaluatedProperties");
    shape.isClosed = !shape.fields.empty() || isFalse(additional) || isFalse(unevaluated);
    if (isFalse(additional)) return;
    if (isGiven(additional)) {
      readLater(keywords, additional, shape.otherFields);
    } else if (!isFalse(unevaluated) &&
               (isGiven(unevaluated) || isGiven(get(keywords.object, "propertyNames")))) {
      shape.otherFields = &kAnything;
    }
  }

  void readItems(const Keywords& keywords, Shape& shape) {
    Value first = get(keywords.object, "prefixItems");
    Value others = get(keywords.object, "items");
    if (others.is(Kind::List)) {  // The spelling before 2020-12.
      first = std::exchange(others, get(keywords.object, "additionalItems"));
    }
    const std::span<const Value> schemas = itemsOf(first);
    const Shape** places = context_.arena().allocate<const Shape*>(schemas.size());
    for (size_t i = 0; i < schemas.size(); ++i) readLater(keywords, schemas[i], places[i]);
    shape.firstItems = {places, schemas.size()};
    if (isGiven(others)) readLater(keywords, others, shape.items);
  }

  [[gnu::noinline]] void addEnums(const Keywords& keywords, Parts& parts) {
    const std::span<const Value> members = itemsOf(get(keywords.object, "enum"));
    if (!members.empty()) parts.push_back(&ofMembers(context_, members));
    const Value constant = get(keywords.object, "const");
    if (isGiven(constant)) parts.push_back(&ofMembers(context_, {&constant, 1}));
  }

  void addCombinations(const Keywords& keywords, Parts& parts) {
    for (const Value schema : itemsOf(get(keywords.object, "allOf"))) {
      parts.push_back(&readWithin(keywords, schema));
    }
    for (const std::string_view keyword : {"anyOf", "oneOf"}) {
      Parts branches;
      for (const Value schema : itemsOf(get(keywords.object, keyword))) {
        branches.push_back(&readWithin(keywords, schema));
      }
      if (!branches.empty()) parts.push_back(&anyOf(context_, branches));
    }
  }

  void addConditionals(const Keywords& keywords, Parts& parts) {
    for (const std::string_view keyword : {"then", "else"}) {
      const Value schema = get(keywords.object, keyword);
      if (isGiven(schema)) parts.push_back(&perhaps(readWithin(keywords, schema)));
    }
    for (const std::string_view keyword : {"dependencies", "dependentSchemas"}) {
      for (const Entry& entry : entriesOf(get(keywords.object, keyword))) {
        if (entry.value.is(Kind::Map)) parts.push_back(&perhaps(readWithin(keywords, entry.value)));
      }
    }
    if (const Value schema = get(keywords.object, "contains"); isGiven(schema)) {
      Shape& list = *context_.arena().make<Shape>();
      readLater(keywords, schema, list.items);
      parts.push_back(&perhaps(list));
    }
  }

  // A field that is required exists, even if `properties` leaves it out.
  [[gnu::noinline]] void addMentionedFields(const Keywords& keywords, Parts& parts) {
    const Value listed = get(keywords.object, "properties");
    std::vector<Field> mentioned;
    const auto mention = [&](Value name) {
      context_.spend(1);
      if (name.is(Kind::String) && !isGiven(get(listed, name.asText()))) {
        mentioned.push_back({name.asText(), &kAnything});
      }
    };
    for (const Value name : itemsOf(get(keywords.object, "required"))) mention(name);
    for (const std::string_view keyword :
         {"dependencies", "dependentSchemas", "dependentRequired"}) {
      for (const Entry& entry : entriesOf(get(keywords.object, keyword))) {
        mention(entry.key);
        for (const Value name : itemsOf(entry.value)) mention(name);
      }
    }
    if (mentioned.empty()) return;
    sortFields(context_, mentioned);
    parts.push_back(context_.arena().make<Shape>(
        Shape{.fields = context_.arena().copy(std::span<const Field>(mentioned))}));
  }

  // A schema that a value is only tested against. It rules nothing out, but its fields exist.
  [[gnu::noinline]] const Shape& readTested(const Keywords& test) {
    context_.spend(kStepsPerSchema);
    if (!test.object.is(Kind::Map)) return kAnything;
    if (test.depth > kMaxShapeHeight) return kDyn;
    const auto within = [&](Value schema) {
      return &readTested({schema, test.base, test.depth + 1});
    };
    Buffer<Field> fields(context_.arena());
    for (const Entry& entry : entriesOf(get(test.object, "properties"))) {
      fields.push({entry.key.asText(), within(entry.value)});
    }
    sortFields(context_, fields.items());
    Parts parts{context_.arena().make<Shape>(
        Shape{.fields = fields.items(), .items = within(get(test.object, "items"))})};
    addMentionedFields(test, parts);
    for (const std::string_view keyword : {"allOf", "anyOf", "oneOf"}) {
      for (const Value part : itemsOf(get(test.object, keyword))) parts.push_back(within(part));
    }
    for (const std::string_view keyword : {"if", "then", "else", "not"}) {
      const Value part = get(test.object, keyword);
      if (isGiven(part)) parts.push_back(within(part));
    }
    if (const Value reference = get(test.object, "$ref"); reference.is(Kind::String)) {
      parts.push_back(&perhaps(readReference(reference.asText(), test.base, test.depth + 1)));
    }
    return allOf(context_, parts);
  }

  Context& context_;
  References references_;
  std::map<std::string, const Shape*> targets_;  // By absolute URI.
  std::vector<Queued> queue_;
};

}  // namespace

const Shape& readJsonSchema(Context& context, Value schema) {
  return SchemaReader(context, schema).readAll();
}

}  // namespace cel::shape
