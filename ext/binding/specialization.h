// An expression with some of its values filled in and worked out, to be run on many rows. It holds
// its own copy of those values, so it outlasts the call that gave them.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "engine/eval/folding.h"
#include "engine/json/document.h"
#include "ext/binding/expression.h"
#include "ext/host/host.h"

namespace cel::sql {

struct GivenValues {
  // Supplies the variables that are not named values. A null pointer, or not NULL.
  sqlite3_value* activation = nullptr;
  // For each of the expression's inputs, its value, or a null pointer if each row supplies it.
  std::span<sqlite3_value* const> inputs;
  // Whether a row may yet supply a variable that neither of those does.
  bool leavesOthersOpen = false;
};

// What is given of each variable, in the arena of `context`. It lasts as long as the SQL values and
// the documents do. Throws a Failure for a bad activation; a named value that does not fit is known
// as an error.
std::span<const Knowledge> readGiven(Context& context, const Schema& schema,
                                     const Expression& expression, const GivenValues& given,
                                     std::deque<json::Document>& documents);

class Specialization {
 public:
  Specialization() { context_.reserveForReuse(); }

  // Replaces what it held, reusing the memory. `expression` has kept its tree, and must last as
  // long as the result is used, as must `lender`, a plan of the same source whose constant regexes
  // it shares. The work has the budgets of one evaluation. Throws a Failure.
  void assign(const Compiler& compiler, const Expression& expression, const Plan& lender,
              const GivenValues& given, Folder::Aim aim);

  // What is left. A variable that was neither given nor left open always fails in it.
  const CheckedTree& tree() const { return tree_; }
  const Plan& plan() const { return plan_; }
  // The named values that each row supplies. See Row::evaluate().
  std::span<const Expression::Binding> bindings() const { return bindings_; }
  // The first variable that was neither given nor left open, even in a part that was dropped.
  const Expr* missingVariable() const { return missingVariable_; }
  // The given activation as a map, or absent.
  Value activation() const { return context_.activation(); }

  // What all the work took, and what the folding among it has saved each row.
  Folder::Budget spent() { return {context_.stepsSpent(), context_.arena().used()}; }
  Folder::Saved saved() const { return saved_; }

  // Its copy of a given value.
  sqlite3_value* copyOfActivation() const { return copies_.front().get(); }
  sqlite3_value* copyOfInput(size_t input) const { return inputs_[input]; }

 private:
  GivenValues copy(const Expression& expression, const GivenValues& given);

  std::vector<OwnedValue> copies_;
  std::vector<sqlite3_value*> inputs_;
  std::deque<json::Document> documents_;
  Context context_;
  CheckedTree tree_{};
  Plan plan_;
  std::vector<Expression::Binding> bindings_;
  const Expr* missingVariable_ = nullptr;
  Folder::Saved saved_;
};

}  // namespace cel::sql
