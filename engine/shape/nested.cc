#include "engine/shape/nested.h"

#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/shape/json_schema.h"
#include "engine/value/containers.h"

namespace cel::shape {
namespace {

constexpr size_t kMaxNesting = 200;

// Nothing in a document is converted, so a time is there as text, or as a count of the unit that
// its type has.
const Shape& asInDocument(Context& context, const Type& type) {
  switch (type.kind) {
    case TypeKind::Bytes:
    case TypeKind::Timestamp:
    case TypeKind::Duration:
      return ofType(context, type.arguments.empty() ? kStringType : kIntType);
    case TypeKind::List: return listOf(context, asInDocument(context, type.argument(0)));
    case TypeKind::Map:
      return mapOf(context, kindsOf(Kind::String), asInDocument(context, type.argument(1)));
    default: return ofType(context, type);
  }
}

class NestedReader {
 public:
  NestedReader(Context& context, const TypeReader& readType)
      : context_(context), readType_(readType) {}

  // `step` leads to it from the declaration around it: a field's name, or nothing for an item.
  const Shape& read(std::string_view step, Value declaration) {
    context_.spend(8);
    path_.push_back(step);
    if (path_.size() > kMaxNesting) {
      throwMisuse(concat("declarations nest more than ", kMaxNesting, " deep"));
    }
    const Shape& shape = declaration.is(Kind::Map)    ? readObject(declaration)
                         : declaration.is(Kind::List) ? readList(declaration)
                                                      : readTypeName(declaration);
    path_.pop_back();
    return shape;
  }

 private:
  const Shape& readObject(Value object) {
    if (isJsonSchema(context_, object, readType_)) return readJsonSchema(context_, object);
    const std::span<const Entry> entries = mapTable(context_, object).entries();
    Buffer<Field> fields(context_.arena(), entries.size());
    for (const Entry& entry : entries) {
      fields.push({entry.key.asText(), &read(entry.key.asText(), entry.value)});
    }
    sortFields(context_, fields.items());
    return *context_.arena().make<Shape>(
        Shape{.kinds = kindsOf(Kind::Map), .isClosed = !entries.empty(), .fields = fields.items()});
  }

  const Shape& readList(Value list) {
    const std::span<const Value> items = listItems(context_, list);
    if (items.size() > 1) refuse(R"(is a list of several types; give one, as in ["string"])");
    return listOf(context_, items.empty() ? kAnything : read({}, items[0]));
  }

  [[gnu::noinline]] const Shape& readTypeName(Value name) {
    if (!name.is(Kind::String) || name.asText().empty()) refuse("has no type's name");
    context_.spend(name.asText().size());
    try {
      return asInDocument(context_, readType_(name.asText()));
    } catch (const Failure& failure) {
      if (failure.cause() != Failure::Cause::Misuse) throw;
      throwMisuse(concat("the declaration of ", place(), ": ", failure.what()));
    }
  }

  [[noreturn, gnu::noinline]] void refuse(std::string_view problem) const {
    throwMisuse(concat(kExpectedDeclarations, ", but ", place(), " ", problem));
  }

  std::string place() const {
    std::string text(path_[0]);
    for (const std::string_view step : std::span(path_).subspan(1)) {
      text += step.empty() ? "[0]" : concat(".", step);
    }
    return inQuotes(text);
  }

  Context& context_;
  const TypeReader& readType_;
  std::vector<std::string_view> path_;
};

}  // namespace

bool isJsonSchema(Context& context, Value declaration, const TypeReader& readType) {
  const Value draft = findField(context, declaration, "$schema");
  if (!draft.is(Kind::String)) return !draft.is(Kind::Absent);
  if (draft.asText().find('/') != std::string_view::npos) return true;  // A URI, as it should be.
  try {
    readType(draft.asText());
    return false;
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::Misuse) throw;
    return true;
  }
}

const Shape& readNested(Context& context, std::string_view name, Value declaration,
                        const TypeReader& readType) {
  return NestedReader(context, readType).read(name, declaration);
}

}  // namespace cel::shape
