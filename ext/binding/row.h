// One evaluation of an expression on SQL values.
#pragma once

#include "engine/base/failure.h"
#include "ext/binding/connection.h"
#include "ext/binding/expression.h"
#include "ext/binding/inputs.h"

namespace cel::sql {

// The two places that a row's named values come from. Each gives the value for an input.
struct PassedValues {
  static constexpr Subtypes kSubtypes = Subtypes::Honour;
  sqlite3_value* operator[](size_t input) const { return first[2 * input]; }

  sqlite3_value* const* first;  // A name stands between each and the next.
};
struct ColumnValues {
  // Whether a subtype survives a view depends on the query plan, so it must not decide a match.
  static constexpr Subtypes kSubtypes = Subtypes::Ignore;
  sqlite3_value* operator[](size_t input) const { return all[input]; }

  sqlite3_value* const* all;
};

class Row {
 public:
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
  // pointer, or has the type `storage`.
  template <typename Source>
  [[gnu::always_inline]] Value evaluate(sqlite3_value* activation, int storage, Source values) {
    return evaluate(expression_.program().plan(), expression_.bindings(), activation, storage,
                    values);
  }

  // The same for a plan that was made from the expression's tree, and needs only these bindings.
  template <typename Source>
  [[gnu::always_inline]] Value evaluate(const Plan& plan,
                                        std::span<const Expression::Binding> bindings,
                                        sqlite3_value* activation, int storage, Source values) {
    // A local, since the compiler would read a member again after each call into SQLite.
    Context& context = context_;
    try {
      if (activation != nullptr) {
        const Value root = readActivation(context, expression_.program(),
                                          connection_.activationDocument(), activation, storage);
        if (root.isError()) return root;
        context.setActivation(root);
      }
      if (!bindings.empty()) fillSlots(connection_, bindings, values);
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
  // Apart from its callers, so that the loop has the registers to itself.
  template <typename Source>
  [[gnu::noinline]] static void fillSlots(Connection& connection,
                                          std::span<const Expression::Binding> bindings,
                                          Source values) {
    Value* const slots = connection.context().slots();
    for (const Expression::Binding& binding : bindings) {
      sqlite3_value* value = values[binding.input];
      Value read = readUsualNamed<Source::kSubtypes>(binding, value);
      if (read.is(Kind::Absent)) [[unlikely]]
        read = readUnusual<Source::kSubtypes>(connection, binding, value);
      slots[binding.slot] = read;
    }
  }
  template <Subtypes Policy>
  [[gnu::noinline]] static Value readUnusual(Connection& connection,
                                             const Expression::Binding& binding,
                                             sqlite3_value* value) {
    return readUnusualNamed<Policy>(
        connection.context(), connection.schema(), binding, value,
        [&]() -> json::Document& { return connection.namedDocument(binding.input); });
  }

  bool isOddMatch(Value result) const;

  Connection& connection_;
  Context& context_;
  const Expression& expression_;
};

}  // namespace cel::sql
