#include "engine/check/registry.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/check/type_parser.h"
#include "engine/value/builders.h"

namespace cel {
namespace {

constexpr uint32_t bitOf(TypeKind kind) { return 1U << static_cast<uint32_t>(kind); }

uint32_t kindMask(const Type& type) {
  static_assert(static_cast<int>(TypeKind::Message) == static_cast<int>(Kind::Message));
  if (type.kind <= TypeKind::Message) return bitOf(type.kind);
  if (!type.is(TypeKind::Number)) return ~0U;
  return bitOf(TypeKind::Int) | bitOf(TypeKind::Uint) | bitOf(TypeKind::Double);
}

}  // namespace

Registry::Registry(std::vector<Library> libraries) : libraries_(std::move(libraries)) {
  for (const Library& library : libraries_) {
    for (const Function& function : library.functions) {
      for (const Function::Variant variant : function.overloads) {
        overloads_.push_back(parse(library, function, variant));
      }
    }
  }
  for (const Overload& overload : overloads_) byName_[overload.function->name].push_back(&overload);
}

std::span<const Overload* const> Registry::find(std::string_view name) const {
  const auto found = byName_.find(name);
  if (found == byName_.end()) return {};
  return found->second;
}

std::string_view Registry::findOpaqueType(std::string_view name) const {
  const auto found = std::find(opaqueTypes_.begin(), opaqueTypes_.end(), name);
  return found == opaqueTypes_.end() ? std::string_view() : *found;
}

Overload Registry::parse(const Library& library, const Function& function,
                         Function::Variant variant) {
  std::string_view rest = variant.signature;
  const TypeResolver resolver = [this](auto name, auto arguments) -> const Type& {
    return resolve(name, arguments);
  };
  const auto skip = [&](std::string_view symbol) {
    rest = trimSpaces(rest);
    const bool isNext = rest.starts_with(symbol);
    if (isNext) rest.remove_prefix(symbol.size());
    return isNext;
  };

  Buffer<const Type*> parameters(arena_);
  const bool isMethod = !skip("(");
  if (isMethod) parameters.push(&readType(rest, arena_, resolver));
  bool isWellFormed = !isMethod || skip(".(");
  while (!rest.starts_with(')') && !rest.starts_with("...")) {
    parameters.push(&readType(rest, arena_, resolver));
    skip(",");
  }
  const bool isVariadic = skip("...");
  isWellFormed = isWellFormed && skip(")") && skip("->");
  const Type& result = readType(rest, arena_, resolver);
  if (!isWellFormed || !rest.empty()) throwMisuse(concat("bad signature ", variant.signature));

  Buffer<uint32_t> masks(arena_);
  for (const Type* parameter : parameters.items()) masks.push(kindMask(*parameter));
  return {&function,  library.name,       variant.run,    isMethod,
          isVariadic, parameters.items(), masks.finish(), &result};
}

const Type& Registry::resolve(std::string_view name, std::span<const Type* const> arguments) {
  if (name == kNumberType.name) return kNumberType;
  if (name == kTypeType.name) return kTypeType;
  if (name == "optional") return optionalOf(arena_, *arguments[0]);
  if (name.size() == 1) return makeType(arena_, TypeKind::Parameter, name);
  if (findOpaqueType(name).empty()) opaqueTypes_.push_back(name);
  return makeType(arena_, TypeKind::Opaque, name, arguments);
}

}  // namespace cel
