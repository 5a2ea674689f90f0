// Folding works out the parts of a tree that do not depend on the row, and gives another tree with
// literals in their place. Its input stays as it was, so one compiled filter can be folded again
// for each caller's values. With `me` given as {"role": "dev", "name": "bob"}:
//
//   me.role == "admin" || owner == me.name
//   "dev"   == "admin" || owner == "bob"      the selections have only literals below them
//   false              || owner == "bob"      and then so has the comparison
//                         owner == "bob"      a false operand changes nothing
//
// There is no second evaluator here: a part is planned and run like any program. A part that gives
// an error is left in the tree, since `||` may absorb the error or `?:` never reach it.
//
// The result has the value of the input for every row, and fails where that fails. So `false || x`
// is not `x`, which would give 5 for a row where the original is an error.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "engine/check/checker.h"
#include "engine/eval/planner.h"

namespace cel {

// What is known of a variable before any row is.
struct Knowledge {
  enum class State : uint8_t { Unknown, Missing, Given };

  State state = State::Unknown;
  Value value = {};
};

class Folder {
 public:
  enum class Aim : uint8_t {
    // Only small parts whose operands are all constant. Nothing is dropped, because a bad regex
    // must fail to compile even in a branch that is never taken.
    Compiling,
    // All that the budget pays for. The rest is left to each row.
    Running,
    // The same, but nothing is dropped, so that every error keeps its wording too.
    Hoisting,
    // Everything, so that no limit can change the result. Exceeding one throws.
    Printing,
  };

  struct Budget {
    uint64_t steps = 0;
    uint64_t bytes = 0;
  };

  // `known` has an item for each variable, or is empty. `budget` is for Running and Hoisting.
  // The result lives in the arena of `context`, and refers to `tree` and to the given values.
  Folder(Context& context, const CheckedTree& tree, Aim aim, std::span<const Knowledge> known,
         Budget budget);

  // Leaves to each row the calls that fail this test, and those of the host's functions.
  using CallTest = bool (*)(const Expr& call);
  void evaluateOnly(CallTest test) { callTest_ = test; }

  CheckedTree fold();
  // The body of a loop for one of its turns: `values` are those of the loop's variables.
  const Expr& foldTurn(const Expr& loop, std::span<const Value> values);

  // At most what a row would take for the work that has been done here.
  struct Saved {
    double steps = 0;
    double bytes = 0;  // Only of the parts that became literals.
  };
  Saved saved() const { return saved_; }

 private:
  // How far out a part looks: to the row, to the local in slot `reach - 1`, or at nothing.
  using Reach = uint32_t;
  static constexpr Reach kRow = 0;
  static constexpr Reach kClosed = UINT32_MAX;

  struct Part {
    Expr* expr;
    Reach reach;
  };
  class Draft;

  Part visit(Expr& expr);
  Part visitCondition(Expr& expr);
  Part visitVariable(Expr& variable);
  Part visitLocal(Expr& local);
  Part visitConstant(Expr& constant);
  Part visitHas(Expr& has);
  Part visitOperation(Expr& expr);
  Part visitLogical(Expr& expr);
  Part visitConditional(Expr& expr);
  Part visitChain(Expr& chain);
  Part visitLet(Expr& let);
  Part visitLoop(Expr& written);

  bool mayEvaluate(const Expr& expr) const;
  Knowledge knowledgeOf(const Expr& variable) const;
  Part literal(const Expr& written, Value value);
  Part standIn(const Expr& original, Part part);
  Part rebuilt(const Expr& original, std::span<Expr*> children, Reach reach);
  Part settle(Part part);
  Part withValue(Part literal, Value value);
  template <typename Read>
  Part readLiteral(Part part, Read read);
  void readArguments(Draft& call);
  void convertViews(Expr& expr);
  void considerSet(Draft& call, const Expr& writtenList);
  template <typename Work>
  bool attempt(size_t operandCount, Work work);

  Context& context_;
  Arena& arena_;
  CheckedTree tree_;
  Aim aim_;
  std::span<const Knowledge> known_;
  Budget budget_;
  Saved saved_;
  CallTest callTest_ = nullptr;
  Scope scope_;
  std::span<const Expr*> locals_;  // The literal that each local in scope is, or null.
  bool hasViews_ = false;          // Whether a literal was made of a part of a document.
  bool prunes_;                    // Whether what cannot affect the result is dropped.
};

inline CheckedTree foldConstants(Context& context, const CheckedTree& tree) {
  return Folder(context, tree, Folder::Aim::Compiling, {}, {}).fold();
}

}  // namespace cel
