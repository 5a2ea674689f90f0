#include "engine/check/registry.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <string>
#include <tuple>

#include "engine/base/buffer.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"

namespace cel {
namespace {

uint32_t kindMask(const Type& type) {
  if (const std::optional<Kind> kind = kindOf(type.kind)) return bitOf(*kind);
  if (!type.is(TypeKind::Number)) return ~0U;
  return bitOf(Kind::Int) | bitOf(Kind::Uint) | bitOf(Kind::Double);
}

// A bit for each letter that is a type parameter within `type`.
uint32_t lettersIn(const Type& type) {
  uint32_t letters = type.is(TypeKind::Parameter) ? 1U << (type.name[0] - 'A') : 0;
  for (const Type* argument : type.arguments) letters |= lettersIn(*argument);
  return letters;
}

// Whether two of its parameters must agree, as in `(list(A), A)`.
bool tiesParameters(const Overload& overload) {
  uint32_t seen = 0;
  for (const Type* parameter : overload.parameters) {
    if ((seen & lettersIn(*parameter)) != 0) return true;
    seen |= lettersIn(*parameter);
  }
  return false;
}

bool takesAnything(const Type* type) { return type->isDynamic() || type->is(TypeKind::Parameter); }

bool isSameType(const Type* a, const Type* b) {
  if (takesAnything(a) && takesAnything(b)) return true;
  return a->kind == b->kind && a->name == b->name &&
         std::equal(a->arguments.begin(), a->arguments.end(), b->arguments.begin(),
                    b->arguments.end(), isSameType);
}

bool isSameKind(const Type* a, const Type* b) {
  const bool hasName = a->is(TypeKind::Opaque);
  return kindMask(*a) == kindMask(*b) && (!hasName || a->name == b->name);
}

bool areAlike(const Overload& a, const Overload& b, bool (*isSame)(const Type*, const Type*)) {
  return a.isMethod == b.isMethod && a.isVariadic == b.isVariadic &&
         std::equal(a.parameters.begin(), a.parameters.end(), b.parameters.begin(),
                    b.parameters.end(), isSame) &&
         a.function->name == b.function->name;
}

// Whether one call may have both among its overloads.
bool mayShareCall(const Overload& a, const Overload& b) {
  const size_t count = std::max(a.parameters.size(), b.parameters.size());
  return a.isMethod == b.isMethod && a.takes(count) && b.takes(count);
}

PreparedArgument preparedArgumentOf(const Overload& overload) {
  const PreparedArgument& prepared = overload.function->prepared;
  const bool isPresent = overload.isVariadic || prepared.index < overload.parameters.size();
  return isPresent && prepared.preparer != nullptr ? prepared : PreparedArgument();
}

void checkAlone(const Overload& overload) {
  const Function& function = *overload.function;
  const bool isNode = function.intrinsic == Intrinsic::Index ||  // Each has a node of its own.
                      function.intrinsic == Intrinsic::OptionalIndex;
  if (overload.run == nullptr && function.host == nullptr && !isNode) {
    throwMisuse("it has no implementation");
  }
  if (function.cost.steps == 0) throwMisuse("it costs no step");
  const PreparedArgument prepared = preparedArgumentOf(overload);
  if (prepared.preparer != nullptr &&
      !overload.parameters[overload.parameterFor(prepared.index)]->is(TypeKind::String)) {
    throwMisuse("its prepared argument is not a string");
  }
}

// A call is planned before its overload is known, so what the plan takes from one must hold for
// all.
void checkAgainst(const Overload& overload, const Overload& earlier) {
  if (!mayShareCall(overload, earlier)) return;
  // `(dyn, dyn)` is of use after `(A, A)`, for the calls whose types do not agree.
  if (haveSameParameters(overload, earlier) &&
      (tiesParameters(overload) || !tiesParameters(earlier))) {
    throwMisuse(concat("it repeats ", toString(earlier)));
  }
  if (overload.function->intrinsic != earlier.function->intrinsic) {
    throwMisuse(concat("its intrinsic differs from that of ", toString(earlier)));
  }
  if (preparedArgumentOf(overload) != preparedArgumentOf(earlier)) {
    throwMisuse(concat("its prepared argument differs from that of ", toString(earlier)));
  }
}

[[noreturn]] void throwBadDeclaration(const Function& function, std::string_view signature,
                                      std::string_view problem) {
  throwMisuse(concat("bad declaration of ", inQuotes(function.name), " as ", inQuotes(signature),
                     ": ", problem));
}

bool isHosts(const Overload* overload) { return overload->function->host != nullptr; }

// Lower for a host's overload that takes fewer kinds of value. The text only breaks ties.
std::tuple<bool, int, std::string> breadthOf(const Overload& overload) {
  int kinds = 0;
  for (const uint32_t mask : overload.kindMasks) kinds += std::popcount(mask);
  return {overload.isVariadic, kinds, toString(overload)};
}

}  // namespace

Overload makeOverload(Arena& arena, const Function& function, std::string_view library,
                      const CallShape& shape, const Type& result) {
  Buffer<uint32_t> masks(arena, shape.parameters.size());
  uint32_t letters = lettersIn(result);
  for (const Type* parameter : shape.parameters) {
    masks.push(kindMask(*parameter));
    letters |= lettersIn(*parameter);
  }
  if (std::popcount(letters) > kMaxTypeParameters) {
    throwMisuse(concat("it has more than ", kMaxTypeParameters, " type parameters"));
  }
  return {&function,        library,          nullptr,        shape.isMethod,
          shape.isVariadic, shape.parameters, masks.finish(), &result};
}

bool haveSameParameters(const Overload& a, const Overload& b) { return areAlike(a, b, isSameType); }

bool takeSameKinds(const Overload& a, const Overload& b) { return areAlike(a, b, isSameKind); }

Registry::Registry(std::vector<Library> libraries) : libraries_(std::move(libraries)) {
  size_t count = 0;
  for (const Library& library : libraries_) {
    opaqueTypes_.insert(opaqueTypes_.end(), library.types.begin(), library.types.end());
    for (const Function& function : library.functions) count += function.overloads.size();
  }
  overloads_.reserve(count);  // The index points into it.
  byName_.reserve(count);
  for (const Library& library : libraries_) {
    for (const Function& function : library.functions) {
      if (function.overloads.empty()) throwBadDeclaration(function, "", "it has no overload");
      for (const Function::Variant variant : function.overloads) {
        try {
          index(overloads_.emplace_back(parse(library, function, variant)));
        } catch (const Failure& failure) {
          throwBadDeclaration(function, variant.signature, failure.what());
        }
      }
    }
  }
}

std::unique_ptr<Registry> Registry::extend() const {
  std::unique_ptr<Registry> copy(new Registry);
  copy->overloads_ = overloads_;
  copy->byName_ = byName_;
  copy->opaqueTypes_ = opaqueTypes_;
  return copy;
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

const Type* Registry::findSignatureType(Arena& arena, std::string_view name,
                                        std::span<const Type* const> arguments) const {
  if (name == "optional" && arguments.size() == 1) return &optionalOf(arena, *arguments[0]);
  if (!findOpaqueType(name).empty()) return &makeType(arena, TypeKind::Opaque, name, arguments);
  if (!arguments.empty()) return nullptr;
  if (name == kNumberType.name) return &kNumberType;
  if (name == kTypeType.name) return &kTypeType;
  const bool isCapital = name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z';
  return isCapital ? &makeType(arena, TypeKind::Parameter, name) : nullptr;
}

Overload Registry::parse(const Library& library, const Function& function,
                         Function::Variant variant) {
  const TypeResolver resolve = [this](auto name, auto arguments) -> const Type& {
    const Type* type = findSignatureType(arena_, name, arguments);
    if (type == nullptr) throwMisuse(concat("unknown type ", inQuotes(name)));
    return *type;
  };
  std::string_view rest = variant.signature;
  const CallShape shape = readCallShape(rest, arena_, resolve, [](auto) { return false; });
  const Type& result = readType(rest, arena_, resolve);
  if (!shape.name.empty()) throwMisuse("a declared signature leaves the name out");
  if (!rest.empty()) throwMisuse(concat("unexpected ", inQuotes(rest)));
  Overload overload = makeOverload(arena_, function, library.name, shape, result);
  overload.run = variant.run;
  return overload;
}

void Registry::index(const Overload& overload) {
  checkAlone(overload);
  std::span<const Overload* const>& namesakes = byName_[overload.function->name];
  for (const Overload* earlier : namesakes) checkAgainst(overload, *earlier);
  Buffer<const Overload*> longer(arena_, namesakes.size() + 1);
  longer.append(namesakes);
  longer.push(&overload);
  namesakes = longer.finish();
}

bool Registry::wouldHideBuiltIn(const Overload& defined) const {
  const std::string_view name = defined.function->name;
  for (const Overload* namesake : find(name)) {
    if (!isHosts(namesake) && mayShareCall(defined, *namesake)) return true;
  }
  // Once there is a function `user.contains`, `user.contains(x)` is no longer a method's call.
  const size_t dot = name.rfind('.');
  if (dot == std::string_view::npos) return false;
  const std::span<const Overload* const> methods = find(name.substr(dot + 1));
  return std::any_of(methods.begin(), methods.end(),
                     [](const Overload* method) { return method->isMethod && !isHosts(method); });
}

void Registry::define(const Overload& overload) {
  const std::string_view name = overload.function->name;
  std::vector<const Overload*> namesakes;
  for (const Overload* namesake : find(name)) {
    if (!haveSameParameters(overload, *namesake)) namesakes.push_back(namesake);
  }
  const auto place = std::find_if(namesakes.begin(), namesakes.end(), [&](const Overload* other) {
    return !isHosts(other) || breadthOf(overload) < breadthOf(*other);
  });
  namesakes.insert(place, &overload);
  const bool hides = wouldHideBuiltIn(overload);

  // Whatever may run out of memory comes before the first change.
  overloads_.reserve(overloads_.size() + 1);
  byName_[name] = arena_.copy<const Overload*>(namesakes);
  std::erase_if(overloads_, [&](const Overload& old) { return haveSameParameters(overload, old); });
  overloads_.push_back(overload);
  hidesBuiltIn_ = hidesBuiltIn_ || hides;
}

}  // namespace cel
