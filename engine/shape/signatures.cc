// The checker asks whether every value of a type fits a parameter. Here the question is whether
// some value of a shape does. A type parameter stands for all that it is matched with, so
// `list(A) + list(A)` gives a list of either side's items, and never fails on their account.
#include "engine/shape/signatures.h"

#include <utility>
#include <vector>

#include "engine/shape/queries.h"

namespace cel::shape {
namespace {

enum class Numbers : uint8_t { AsDeclared, OfAnyKind };

class Matcher {
 public:
  Matcher(Context& context, Numbers numbers) : context_(context), numbers_(numbers) {}

  bool match(const Type& wanted, const Shape& given) {
    context_.spend(1);
    if (wanted.is(TypeKind::Parameter)) bound_.push_back({wanted.name, &given});
    if (wanted.is(TypeKind::Parameter) || wanted.is(TypeKind::Dyn)) return true;
    // An empty list suits every function of lists.
    const Shape& actual = given.isEmpty() ? kDyn : given;
    const Kinds kinds = kindsTakenBy(wanted);
    if ((usualKinds(actual) & ~kinds) != 0) isCertain_ = false;
    if ((actual.kinds & kinds) == 0 && !actual.isDynamic()) return false;
    switch (wanted.kind) {
      case TypeKind::List: return match(wanted.argument(0), itemOf(context_, actual));
      case TypeKind::Optional: return match(wanted.argument(0), contentOf(context_, actual));
      case TypeKind::Map:
        return match(wanted.argument(0), ofKinds(context_, actual.keyKinds)) &&
               match(wanted.argument(1), anyFieldOf(context_, actual));
      default: return true;
    }
  }

  const Shape& substitute(const Type& type) {
    switch (type.kind) {
      case TypeKind::Parameter: return boundTo(type.name);
      case TypeKind::List: return listOf(context_, substitute(type.argument(0)));
      case TypeKind::Optional: return optionalOf(context_, substitute(type.argument(0)));
      case TypeKind::Map: {
        const Kinds keys = substitute(type.argument(0)).kinds;
        return mapOf(context_, keys, substitute(type.argument(1)));
      }
      default: return ofType(context_, type);
    }
  }

  // Whether the match holds whatever the values turn out to be, so that no later overload runs.
  bool isCertain() const { return isCertain_; }

 private:
  Kinds kindsTakenBy(const Type& wanted) const {
    const std::optional<Kind> kind = kindOf(wanted.kind);
    const Kinds kinds = kind ? kindsOf(*kind) : ofType(context_, wanted).kinds;
    return numbers_ == Numbers::OfAnyKind ? withEveryNumber(kinds) : kinds;
  }

  const Shape& boundTo(std::string_view parameter) {
    std::vector<const Shape*> shapes;
    for (const auto& [name, shape] : bound_) {
      if (name == parameter) shapes.push_back(shape);
    }
    return shapes.empty() ? kDyn : anyOf(context_, shapes);
  }

  Context& context_;
  Numbers numbers_;
  std::vector<std::pair<std::string_view, const Shape*>> bound_;
  bool isCertain_ = true;
};

const Shape* resultWith(Context& context, std::span<const Overload* const> overloads,
                        std::span<const Shape* const> arguments, Numbers numbers) {
  std::vector<const Shape*> results;
  for (const Overload* overload : overloads) {
    Matcher matcher(context, numbers);
    bool fits = true;
    for (size_t i = 0; fits && i < arguments.size(); ++i) {
      fits = matcher.match(*overload->parameters[overload->parameterFor(i)], *arguments[i]);
    }
    if (!fits) continue;
    results.push_back(&matcher.substitute(*overload->result));
    if (matcher.isCertain() && numbers == Numbers::AsDeclared) break;
  }
  return results.empty() ? nullptr : &anyOf(context, results);
}

}  // namespace

const Shape* resultOfCall(Context& context, std::span<const Overload* const> overloads,
                          std::span<const Shape* const> arguments) {
  // An int plus an int is an int, even though the document may have written 7.0. Another kind of
  // number counts only where it gives a result that could not otherwise be had.
  const Shape* usual = resultWith(context, overloads, arguments, Numbers::AsDeclared);
  const Shape* possible = resultWith(context, overloads, arguments, Numbers::OfAnyKind);
  if (usual == nullptr || possible == nullptr) return possible;
  const bool addsKinds = (possible->kinds & ~withEveryNumber(usual->kinds)) != 0;
  return addsKinds && !possible->isDynamic() ? possible : usual;
}

}  // namespace cel::shape
