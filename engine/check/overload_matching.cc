#include "engine/check/overload_matching.h"

#include <algorithm>
#include <array>

#include "engine/base/ascii.h"
#include "engine/base/buffer.h"
#include "engine/check/registry.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

enum class Numbers : uint8_t { AsTyped, WhereExact };

// Whether the evaluator may turn this number into the one that is wanted, as it does 4.0 into 4.
bool mayConvert(const Overload& overload, const Type& wanted, const Expr& argument) {
  const Type& actual = *argument.type;
  if (wanted.is(TypeKind::Double)) {
    const bool isOperator = !isNameStart(overload.function->name[0]);
    return actual.isNumeric() && !isOperator;
  }
  if (!wanted.isNumeric() || !actual.is(TypeKind::Double)) return false;
  return argument.kind != ExprKind::Literal || exactInt(argument.value) ||
         exactUint(argument.value);
}

// Matches arguments against one signature, and learns its type parameters on the way.
class Matcher {
 public:
  Matcher(Arena& arena, Leniency leniency) : arena_(arena), leniency_(leniency) {}

  bool match(const Type& wanted, const Type& actual) {
    if (wanted.is(TypeKind::Parameter)) return bind(wanted, actual);
    if (wanted.is(TypeKind::Dyn)) return true;
    if (actual.isDynamic()) {
      isCertain_ = false;
      return std::all_of(wanted.arguments.begin(), wanted.arguments.end(),
                         [&](const Type* argument) { return match(*argument, actual); });
    }
    if (wanted.is(TypeKind::Wrapper) || actual.is(TypeKind::Null)) {
      return join(arena_, wanted, actual, Leniency::Strict) != nullptr;
    }
    if (actual.is(TypeKind::Wrapper)) return match(wanted, actual.argument(0));
    if (wanted.is(TypeKind::Number)) return actual.isNumeric();
    if (wanted.kind != actual.kind || wanted.name != actual.name) return false;
    return std::equal(wanted.arguments.begin(), wanted.arguments.end(), actual.arguments.begin(),
                      actual.arguments.end(),
                      [&](const Type* inner, const Type* given) { return match(*inner, *given); });
  }

  bool matchAll(const Overload& overload, std::span<Expr* const> arguments,
                Numbers numbers = Numbers::AsTyped) {
    for (size_t i = 0; i < arguments.size(); ++i) {
      const Type& wanted = *overload.parameters[overload.parameterFor(i)];
      if (match(wanted, *arguments[i]->type)) continue;
      if (numbers == Numbers::AsTyped || !mayConvert(overload, wanted, *arguments[i])) return false;
      isCertain_ = false;
    }
    return true;
  }

  const Type& substitute(const Type& type) {
    if (type.is(TypeKind::Parameter)) return *boundTo(type);
    if (type.arguments.empty()) return type;
    const std::span<const Type*> arguments = arena_.copy(type.arguments);
    for (const Type*& argument : arguments) argument = &substitute(*argument);
    return makeType(arena_, type.kind, type.name, arguments);
  }

  // Whether the match holds whatever the values turn out to be.
  bool isCertain() const { return isCertain_; }

 private:
  struct Binding {
    std::string_view name;
    const Type* type = &kUnknownType;
  };

  const Type*& boundTo(const Type& parameter) {
    size_t at = 0;
    while (!bindings_.at(at).name.empty() && bindings_[at].name != parameter.name) ++at;
    bindings_[at].name = parameter.name;
    return bindings_[at].type;
  }

  bool bind(const Type& parameter, const Type& actual) {
    const Type*& bound = boundTo(parameter);
    bound = join(arena_, *bound, actual, leniency_);
    return bound != nullptr;
  }

  Arena& arena_;
  Leniency leniency_;
  std::array<Binding, kMaxTypeParameters> bindings_;
  bool isCertain_ = true;
};

const Type* resultWith(Arena& arena, std::span<const Overload* const> overloads,
                       std::span<Expr* const> arguments, Numbers numbers) {
  const Type* result = nullptr;
  for (const Overload* overload : overloads) {
    Matcher matcher(arena, overload->function->leniency);
    if (!matcher.matchAll(*overload, arguments, numbers)) continue;
    const Type& candidate = matcher.substitute(*overload->result);
    result = result == nullptr ? &candidate : join(arena, *result, candidate, Leniency::Strict);
    if (result == nullptr || result->is(TypeKind::Dyn)) return &kDynType;
    if (matcher.isCertain()) break;
  }
  return result;
}

}  // namespace

const Type* resultOfCall(Arena& arena, std::span<const Overload* const> overloads,
                         std::span<Expr* const> arguments) {
  const Type* result = resultWith(arena, overloads, arguments, Numbers::AsTyped);
  return result != nullptr ? result : resultWith(arena, overloads, arguments, Numbers::WhereExact);
}

std::span<const Overload* const> narrowByContents(Arena& arena,
                                                  std::span<const Overload* const> overloads,
                                                  std::span<Expr* const> arguments) {
  const auto hasContents = [](const Expr* argument) {
    return !argument->type->arguments.empty() || argument->type->is(TypeKind::Message);
  };
  if (overloads.size() < 2 || std::none_of(arguments.begin(), arguments.end(), hasContents)) {
    return overloads;
  }
  const auto fits = [&](const Overload* overload) {
    return Matcher(arena, overload->function->leniency).matchAll(*overload, arguments);
  };
  const auto best = std::find_if(overloads.begin(), overloads.end(), fits);
  if (best == overloads.end()) return overloads;
  const auto wouldBeMistaken = [&](const Overload* other) { return takeSameKinds(*other, **best); };
  if (std::none_of(overloads.begin(), best, wouldBeMistaken)) return overloads;
  Buffer<const Overload*> kept(arena, overloads.size());
  for (auto at = overloads.begin(); at != overloads.end(); ++at) {
    if (at >= best || !wouldBeMistaken(*at)) kept.push(*at);
  }
  return kept.finish();
}

bool isAssignable(Arena& arena, const Type& wanted, const Type& actual) {
  return Matcher(arena, Leniency::Strict).match(wanted, actual);
}

}  // namespace cel
