// Decides what each name in an expression means, and gives variables and locals their slots.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/check/environment.h"
#include "engine/syntax/ast.h"
#include "engine/value/builders.h"
#include "engine/value/table.h"

namespace cel {

struct Variable {
  static constexpr uint32_t kUndeclared = UINT32_MAX;

  std::string_view name;
  uint32_t declaration = kUndeclared;  // Its index in the environment's variables.
  // How often the expression means it as data. The `int` in `type(x) == int` has a slot, because a
  // key of that name would hide the type, but nobody would call it a variable.
  uint32_t uses = 0;
};

// `known` are the names that the expression could have used there.
std::string describeUndeclared(std::string_view name, std::span<const std::string_view> known);

class Names {
 public:
  Names(Context& context, const Environment& environment);

  // Locals are a stack, and a local's slot is its place in it.
  uint32_t pushLocal(std::string_view name, const Type& type);
  void popLocalsFrom(uint32_t slot) { locals_.truncate(slot); }
  uint32_t nextLocalSlot() const { return static_cast<uint32_t>(locals_.size()); }
  uint32_t localSlotCount() const { return localSlotCount_; }

  // If `expr` is a name, or a dotted name that means one thing as a whole, turns it into a Local,
  // Variable or Constant with its type, and returns true.
  bool resolve(Expr& expr);
  // The same for a single name, but never as a constant.
  bool resolveAsData(Expr& expr);
  // Turns `name` into an undeclared Variable, whether or not the environment allows that.
  void makeUndeclared(Expr& name);
  // Takes back the use that resolving `expr` counted.
  void discountUse(const Expr& expr);

  // If the call is to a function with a namespace, as `math.abs(x)` is, drops its receiver.
  void resolveNamespacedCall(Expr& call);
  // Gives a Message its full name, and returns its type; null if it is unknown.
  const Type* resolveMessage(Expr& message);

  std::string describeUndeclared(std::string_view name) const;
  std::span<const Variable> variables() const { return variables_.items(); }

 private:
  struct Local {
    std::string_view name;
    const Type* type;
  };

  template <typename Try>
  bool tryInContainer(std::string_view name, bool isAbsolute, Try tryName);
  std::optional<uint32_t> findLocal(const Expr& name);
  std::optional<uint32_t> findDeclaration(std::string_view name, bool isAbsolute);
  std::optional<Value> findConstant(std::string_view name);
  bool resolveAsConstant(Expr& expr, const Expr& root);
  void makeDeclared(Expr& expr, uint32_t declaration);
  void makeVariable(Expr& expr, Variable variable, const Type& type);

  Context& context_;
  const Environment& environment_;
  Buffer<Local> locals_;
  uint32_t localSlotCount_ = 0;
  Buffer<Variable> variables_;
  Table variableSlots_;
  std::string dottedName_;
  std::string candidate_;
};

}  // namespace cel
