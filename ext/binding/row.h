// One evaluation of an expression on SQL values.
#pragma once

#include "engine/base/failure.h"
#include "ext/binding/connection.h"
#include "ext/binding/expression.h"
#include "ext/binding/inputs.h"

namespace cel::sql {

class Row {
 public:
  using Subtypes = sql::Subtypes;

  [[gnu::always_inline]] Row(Connection& connection, const Expression& expression)
      : connection_(connection), context_(connection.context()), expression_(expression) {
    const Program& program = expression.program();
    if (expression.bindsEveryVariable()) {
      program.beginUnfilled(context_);
    } else {
      program.begin(context_);
    }
  }
  [[gnu::always_inline]] ~Row() { connection_.finishRow(); }
  Row(const Row&) = delete;
  Row& operator=(const Row&) = delete;

  Context& context() const { return context_; }

  // Gives the result, or an error value for a row error of any sort. `activation` is a null
  // pointer, or has the type `storage`; `valueOf(i)` gives the i-th named value.
  template <Subtypes Policy, typename ValueOf>
  [[gnu::always_inline]] Value evaluate(sqlite3_value* activation, int storage, ValueOf valueOf) {
    return evaluate<Policy>(expression_.program().plan(), expression_.bindings(), activation,
                            storage, valueOf);
  }

  // The same for a plan that was made from the expression's tree, and needs only these bindings.
  template <Subtypes Policy, typename ValueOf>
  [[gnu::always_inline]] Value evaluate(const Plan& plan,
                                        std::span<const Expression::Binding> bindings,
                                        sqlite3_value* activation, int storage, ValueOf valueOf) {
    // A local, since the compiler would read a member again after each call into SQLite.
    Context& context = context_;
    try {
      if (activation != nullptr) {
        const Value root = readActivation(context, expression_.program(), connection_.document(0),
                                          activation, storage);
        if (root.isError()) return root;
        context.setActivation(root);
      }
      const Schema& schema = connection_.schema();
      for (const Expression::Binding& binding : bindings) {
        const Value value = readNamed<Policy>(
            context, schema, binding, valueOf(binding.input),
            [&]() -> json::Document& { return connection_.document(binding.input + 1); });
        context.slot(binding.slot) = value;
      }
      return plan.run(context);
    } catch (const Failure& failure) {
      return asRowError(context_, failure);
    }
  }

  // What `work` gives, or an error value if it meets damage in a document that is read in place.
  template <typename Work>
  Value catchingBadData(Work work) {
    try {
      return work();
    } catch (const Failure& failure) {
      return asRowError(context_, failure);
    }
  }

  // What cel_match makes of a result. Throws if it is not a bool, null or an error.
  bool isMatch(Value result) const {
    return result.is(Kind::Bool) ? result.asBool() : isOddMatch(result);
  }

  // Without the prefix "cel: ".
  std::string describe(Value error) const;
  [[noreturn]] void raise(Value error) const;

 private:
  bool isOddMatch(Value result) const;

  Connection& connection_;
  Context& context_;
  const Expression& expression_;
};

}  // namespace cel::sql
