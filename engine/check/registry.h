// An immutable set of functions, indexed by name.
#pragma once

#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/check/function.h"

namespace cel {

class Registry {
 public:
  explicit Registry(std::vector<Library> libraries);

  // In the order of their declarations.
  std::span<const Overload> overloads() const { return overloads_; }
  // Both the global functions and the methods of that name.
  std::span<const Overload* const> find(std::string_view name) const;
  // The full name of an opaque type that some function uses, or nothing.
  std::string_view findOpaqueType(std::string_view name) const;

 private:
  Overload parse(const Library& library, const Function& function, Function::Variant variant);
  const Type& resolve(std::string_view name, std::span<const Type* const> arguments);

  std::vector<Library> libraries_;
  Arena arena_;
  std::vector<Overload> overloads_;
  std::unordered_map<std::string_view, std::vector<const Overload*>> byName_;
  std::vector<std::string_view> opaqueTypes_;
};

}  // namespace cel
