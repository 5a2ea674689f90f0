// A set of functions, indexed by name. The libraries' functions are fixed when it is made. A host
// adds its own to a copy, and nothing that a compiled program refers to is ever moved or freed.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/check/function.h"
#include "engine/check/type_parser.h"

namespace cel {

class Registry {
 public:
  // Throws a Failure that names the first bad declaration.
  explicit Registry(std::vector<Library> libraries);

  // A copy for a host to define functions in. This one must outlive it.
  std::unique_ptr<Registry> extend() const;

  // In the order of their declarations.
  std::span<const Overload> overloads() const { return overloads_; }
  // Both the global functions and the methods of that name. Of those that take a call's arguments,
  // the first runs.
  std::span<const Overload* const> find(std::string_view name) const;
  // The full name of an opaque type that a library declares, or nothing.
  std::string_view findOpaqueType(std::string_view name) const;
  // The meaning of a name that only signatures use, such as `number` or `A`, or of an opaque type.
  // Null for any other.
  const Type* findSignatureType(Arena& arena, std::string_view name,
                                std::span<const Type* const> arguments) const;

  // Adds a host's overload, which must outlive the registry. It goes before the libraries', and
  // replaces one that has the same parameters. Among a host's, the narrowest goes first, so that
  // the order of defining them does not matter.
  void define(const Overload& overload);
  // Whether some call that meant a library's function may now mean a host's.
  bool hidesBuiltIn() const { return hidesBuiltIn_; }

 private:
  Registry() = default;

  Overload parse(const Library& library, const Function& function, Function::Variant variant);
  void index(const Overload& overload);
  bool wouldHideBuiltIn(const Overload& defined) const;

  std::vector<Library> libraries_;
  Arena arena_;
  std::vector<Overload> overloads_;
  std::unordered_map<std::string_view, std::span<const Overload* const>> byName_;
  std::vector<std::string_view> opaqueTypes_;
  bool hidesBuiltIn_ = false;
};

// Throws a Failure if it has more type parameters than the checker can follow.
Overload makeOverload(Arena& arena, const Function& function, std::string_view library,
                      const CallShape& shape, const Type& result);

// Whether the two are called alike and declare the same types, with `dyn` and `A` as one.
bool haveSameParameters(const Overload& a, const Overload& b);
// Whether they would look the same to the evaluator, which does not see what a list or map holds.
bool takeSameKinds(const Overload& a, const Overload& b);

}  // namespace cel
