// One evaluation of an expression on SQL values.
#pragma once

#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "ext/binding/connection.h"
#include "ext/binding/expression.h"

namespace cel::sql {

class Row {
 public:
  // Whether text with SQLite's JSON subtype is read as JSON.
  enum class Subtypes : uint8_t { Honour, Ignore };

  Row(Connection& connection, const Expression& expression)
      : connection_(connection), context_(connection.context()), expression_(expression) {
    expression.program().begin(context_);
  }
  ~Row() { connection_.finishRow(); }
  Row(const Row&) = delete;
  Row& operator=(const Row&) = delete;

  Context& context() const { return context_; }

  // Gives the result, or an error value for a row error of any sort. `activation` is a null
  // pointer, or has the type `storage`; `valueOf(i)` gives the i-th named value.
  template <Subtypes Policy, typename ValueOf>
  [[gnu::always_inline]] Value evaluate(sqlite3_value* activation, int storage, ValueOf valueOf) {
    try {
      if (activation != nullptr) {
        const Value root = readJson(0, activation, storage);
        if (!root.is(Kind::Map)) return activationError(activation, root);
        context_.setActivation(root);
      }
      for (const Expression::Binding& binding : expression_.bindings()) {
        const Value value = readNamed<Policy>(binding, valueOf(binding.input));
        if (value.isError()) return blame(binding, value);
        context_.slot(binding.slot) = value;
      }
      return expression_.program().run(context_);
    } catch (const Failure& failure) {
      return asRowError(failure);
    }
  }

  // What `work` gives, or an error value if it meets damage in a document that is read in place.
  template <typename Work>
  Value catchingBadData(Work work) {
    try {
      return work();
    } catch (const Failure& failure) {
      return asRowError(failure);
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
  template <Subtypes Policy>
  [[gnu::always_inline]] Value readNamed(const Expression::Binding& binding, sqlite3_value* value) {
    const int storage = sqlite3_value_type(value);
    if (binding.type == nullptr) {
      if (storage == SQLITE_INTEGER) return Value::integer(sqlite3_value_int64(value));
      if (storage == SQLITE_FLOAT) return Value::real(sqlite3_value_double(value));
      if (storage == SQLITE_TEXT) {
        const bool isJson =
            Policy == Subtypes::Honour && sqlite3_value_subtype(value) == kJsonSubtype;
        return isJson ? readJson(binding.input + 1, value, storage) : readText(value);
      }
    }
    return readTyped(binding, value, storage);
  }

  [[gnu::always_inline]] Value readText(sqlite3_value* value) {
    const std::string_view text = textOf(value);
    return utf8::isValid(text) ? Value::string(text) : invalidTextError(text);
  }

  [[gnu::always_inline]] Value readJson(size_t document, sqlite3_value* value, int storage) {
    try {
      if (storage == SQLITE_TEXT) return connection_.document(document).readText(textOf(value));
      if (storage == SQLITE_BLOB) return connection_.document(document).readBlob(blobOf(value));
      return readStored(value, storage);
    } catch (const Failure& failure) {
      return asRowError(failure);
    }
  }

  Value activationError(sqlite3_value* activation, Value root);
  Value invalidTextError(std::string_view text);
  Value readTyped(const Expression::Binding& binding, sqlite3_value* value, int storage);
  Value readStored(sqlite3_value* value, int storage);
  Value blame(const Expression::Binding& binding, Value error);
  Value asRowError(const Failure& failure);
  bool isOddMatch(Value result) const;

  Connection& connection_;
  Context& context_;
  const Expression& expression_;
};

}  // namespace cel::sql
