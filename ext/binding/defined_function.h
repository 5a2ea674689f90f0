// A CEL function whose body is a SQL function of the connection.
//
// SQLite offers no way to call a function but to run a statement, so a call of
// `geo.km(1.0, [2])` binds its arguments to
//
//   SELECT "haversine"(?, json(?))
//
// A bound value cannot have the JSON subtype that a list has as a result, and json() gives it that.
// Calls with other shapes of arguments need other statements, so a few are kept.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "engine/check/function.h"
#include "ext/binding/connection.h"
#include "ext/binding/defined_signature.h"

namespace cel::sql {

class DefinedFunction final : public HostFunction {
 public:
  // Throws a Failure if the signature is bad.
  DefinedFunction(Connection& connection, std::string_view signature, std::string_view sqlName);
  DefinedFunction(const DefinedFunction&) = delete;
  DefinedFunction& operator=(const DefinedFunction&) = delete;

  const Overload& overload() const { return overload_; }
  const std::string& sqlName() const { return sqlName_; }
  bool hasSameMeaning(const DefinedFunction& other) const;

  // Throws a Failure that says why the SQL function will not do.
  void requireFitBody() const;
  void dropStatements() { idle_.clear(); }

  Value call(Context& context, Arguments arguments) const override;

 private:
  struct Finalizer {
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };
  using OwnedStatement = std::unique_ptr<sqlite3_stmt, Finalizer>;
  // A letter for each argument: 'j' for JSON, and 'v' for any other value.
  using Shape = std::string;

  OwnedStatement prepare(const Shape& shape) const;
  OwnedStatement prepareForCall(const Shape& shape) const;
  int step(sqlite3_stmt* statement, Arguments stored, Connection::Tab& tab) const;
  Value run(Context& context, const Shape& shape, Arguments stored, Connection::Tab& tab) const;
  Value readResult(Context& context, sqlite3_value* value) const;
  Value failure(Context& context, int code) const;

  Connection& connection_;
  std::string sqlName_;
  Arena arena_;
  ResultType result_;
  Function function_;
  Overload overload_{};
  // A statement leaves its place while it runs, since the function may come to call itself.
  mutable std::unordered_map<Shape, OwnedStatement> idle_;
};

}  // namespace cel::sql
