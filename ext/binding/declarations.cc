#include "ext/binding/declarations.h"

#include <algorithm>
#include <map>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/shape/json_schema.h"
#include "engine/shape/shape_checker.h"
#include "engine/value/containers.h"

namespace cel::sql {
namespace {

using shape::kExpectedDeclarations;

// `shapes` may be null.
Verdict judgeWith(std::string_view source, std::span<const InputSpec> inputs,
                  const Compiler& compiler, bool allowsUndeclared, shape::ShapeChecker* shapes) {
  Verdict verdict;
  try {
    const Expression expression(source, inputs, compiler,
                                {.allowsUndeclared = allowsUndeclared, .inspector = shapes});
    verdict.type = shapes == nullptr ? toString(expression.program().type()) : shapes->type();
    for (const Variable& variable : expression.program().variables()) {
      if (variable.uses > 0 && (shapes == nullptr || !shapes->isTypeName(variable.name))) {
        verdict.variables.emplace_back(variable.name);
      }
    }
    std::sort(verdict.variables.begin(), verdict.variables.end());
  } catch (const CompileError& error) {
    verdict.problems = error.diagnostics();
  }
  return verdict;
}

void throwFirstProblem(std::string_view source, const Verdict& verdict) {
  if (verdict.problems.empty()) return;
  throwMisuse(showAt(source, verdict.problems[0].offset, verdict.problems[0].message));
}

// For declarations that make no sense, if they look like a JSON Schema.
std::string_view adviceForNames(Context& context, Value root) {
  for (const std::string_view keyword : {"properties", "$ref", "$defs", "definitions", "oneOf"}) {
    if (!findField(context, root, keyword).is(Kind::Absent)) {
      return R"(. If this is a JSON Schema, it needs its "$schema" key)";
    }
  }
  return {};
}

const Type& readDeclaredType(Arena& arena, const Schema& schema, std::string_view text) {
  if (trimSpaces(text).starts_with('{')) {
    throwMisuse(concat("the type ", inQuotes(text), " is JSON within a string; pass it to ",
                       "json_object() as json(x)"));
  }
  return parseInputType(arena, schema, text);
}

}  // namespace

Verdict judgeUndeclared(std::string_view source, const Compiler& compiler) {
  return judgeWith(source, {}, compiler, true, nullptr);
}

Declarations::Declarations(std::string_view json, const Compiler& compiler, Storage storage)
    : json_(json),
      storage_(storage),
      context_(limitsForCompiling(compiler.limits), compiler.interruptCheck) {
  try {
    const Value root =
        storage == Storage::Blob ? document_.readBlob(json_) : document_.readText(json_);
    if (!root.is(Kind::Map)) {
      throwMisuse(concat(kExpectedDeclarations, ", not ", shortTypeName(root)));
    }
    const shape::TypeReader readType = [&](std::string_view text) -> const Type& {
      return readDeclaredType(context_.arena(), compiler.schema, text);
    };
    if (shape::isJsonSchema(context_, root, readType)) {
      readSchema(root);
    } else {
      readNames(root, readType);
    }
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::BadData) throw;
    throwMisuse(concat(kExpectedDeclarations, ": ", failure.what()));
  }
  constexpr size_t kCopiesOfText = 4;  // Ours, the document's, and its index.
  bytes_ = sizeof(Declarations) + kCopiesOfText * json_.size() + context_.arena().reservedBytes() +
           declared_.capacity() * sizeof(InputSpec);
}

void Declarations::readSchema(Value root) {
  isSchema_ = true;
  shapes_ = &shape::readJsonSchema(context_, root);
  if (shapes_->mayBe(Kind::Map)) return;
  throwMisuse(concat("the JSON Schema allows no object, whose keys would be the variables; ",
                     R"(give the value a name, as in {"name": {"$schema": ...}})"));
}

void Declarations::readNames(Value root, const shape::TypeReader& readType) {
  Buffer<shape::Field> fields(context_.arena());
  try {
    for (const Entry& entry : mapTable(context_, root).entries()) {
      const std::string_view name = entry.key.asText();
      const bool isFlat = entry.value.is(Kind::String) && !entry.value.asText().empty();
      if (isFlat) {
        readType(entry.value.asText());
      } else {
        fields.push({name, &shape::readNested(context_, name, entry.value, readType)});
      }
      declared_.push_back({std::string(name), std::string(isFlat ? entry.value.asText() : "json")});
    }
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::Misuse) throw;
    throwMisuse(concat(failure.what(), adviceForNames(context_, root)));
  }
  if (fields.size() == 0) return;
  shape::sortFields(context_, fields.items());
  shapes_ =
      context_.arena().make<shape::Shape>(shape::Shape{.isClosed = true, .fields = fields.items()});
}

// An input that has a type of its own is evaluated as that, whatever the declarations say.
std::vector<InputSpec> Declarations::withDeclared(std::span<const InputSpec> inputs) const {
  std::vector<InputSpec> all(inputs.begin(), inputs.end());
  std::map<std::string_view, size_t> places;
  for (size_t i = 0; i < inputs.size(); ++i) places.emplace(inputs[i].name, i);
  for (const InputSpec& declared : declared_) {
    const auto place = places.find(declared.name);
    if (place == places.end()) {
      all.push_back(declared);
    } else if (std::string& type = all[place->second].type; type.empty() || type == "json") {
      type = declared.type;
    }
  }
  return all;
}

Verdict Declarations::judgeAmong(std::string_view source, const Compiler& compiler,
                                 std::span<const InputSpec> inputs, bool allowsUndeclared,
                                 std::span<const std::string_view> stored) const {
  if (shapes_ == nullptr) return judgeWith(source, inputs, compiler, allowsUndeclared, nullptr);
  std::vector<std::string_view> names;
  names.reserve(inputs.size());
  for (const InputSpec& input : inputs) names.push_back(input.name);
  shape::ShapeChecker shapes(source, {*shapes_, names, allowsUndeclared, stored});
  // A schema may allow names that it does not list, so there only the shapes can refuse one.
  return judgeWith(source, inputs, compiler, allowsUndeclared || isSchema_, &shapes);
}

Verdict Declarations::judge(std::string_view source, const Compiler& compiler) const {
  return judgeAmong(source, compiler, declared_, false, {});
}

void Declarations::check(std::string_view source, const Compiler& compiler) const {
  throwFirstProblem(source, judge(source, compiler));
}

void Declarations::check(std::string_view source, const Compiler& compiler,
                         std::span<const InputSpec> inputs) const {
  std::vector<std::string_view> stored;
  for (const InputSpec& input : inputs) {
    if (input.type.empty()) stored.push_back(input.name);
  }
  throwFirstProblem(source, judgeAmong(source, compiler, withDeclared(inputs), true, stored));
}

}  // namespace cel::sql
