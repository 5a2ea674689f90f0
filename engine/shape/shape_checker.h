// Checks an expression against the shapes of its variables.
#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/check/environment.h"
#include "engine/shape/shape.h"

namespace cel::shape {

struct Variables {
  // An object with a field for each variable that has a shape.
  const Shape& shapes;
  // Those that may be used although they have none, unless any may be.
  std::span<const std::string_view> others = {};
  bool allowsAnyOther = false;
  // Those that may be text as well as what their shape says, because they are stored with no type.
  std::span<const std::string_view> stored = {};
};

// For one compilation of `source`.
class ShapeChecker final : public Inspector {
 public:
  ShapeChecker(std::string_view source, const Variables& variables)
      : source_(source), variables_(variables) {}

  std::vector<Diagnostic> inspect(Context& context, const Expr& root) override;

  // The expression's type, as exactly as the shapes tell it.
  const std::string& type() const { return type_; }
  // Whether the shapes show that a name such as `int` means the type, and not a variable.
  bool isTypeName(std::string_view name) const { return typeNames_.contains(name); }

 private:
  class Walk;

  std::string_view source_;
  Variables variables_;
  std::string type_;
  std::set<std::string, std::less<>> typeNames_;
};

}  // namespace cel::shape
