#include "ext/binding/declarations.h"

#include <algorithm>

#include "engine/base/concat.h"
#include "engine/json/document.h"
#include "engine/value/containers.h"

namespace cel::sql {

Declarations::Declarations(std::string_view json, const Compiler& compiler) {
  constexpr std::string_view kExpected =
      R"(declarations must be a JSON object such as {"age": "int"})";
  json::Document document;
  Context context;
  try {
    const Value root = document.readText(json);
    if (!root.is(Kind::Map)) throwMisuse(concat(kExpected, ", not ", shortTypeName(root)));
    for (const Entry& entry : mapTable(context, root).entries()) {
      const std::string_view type = entry.value.is(Kind::String) ? entry.value.asText() : "json";
      parseInputType(context.arena(), compiler.schema, type);
      declared_.push_back({std::string(entry.key.asText()), std::string(type)});
    }
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::BadData) throw;
    throwMisuse(concat(kExpected, ": ", failure.what()));
  }
}

void Declarations::check(std::string_view source, const Compiler& compiler,
                         std::span<const InputSpec> inputs) const {
  std::vector<InputSpec> all(inputs.begin(), inputs.end());
  for (const InputSpec& declared : declared_) {
    const auto isNamesake = [&](const InputSpec& input) { return input.name == declared.name; };
    if (std::none_of(inputs.begin(), inputs.end(), isNamesake)) all.push_back(declared);
  }
  compileOrExplain(source, all, compiler, {.allowsUndeclared = false});
}

}  // namespace cel::sql
