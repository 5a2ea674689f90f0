// What the module adds to a connection. Each part has a function that registers it.
#pragma once

#include "ext/binding/connection.h"
#include "ext/host/host.h"

namespace cel::sql {

// Usable in indexes, generated columns, CHECKs, views and triggers.
inline constexpr int kPure = SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;

// Throws if SQLite refuses.
class Registrar {
 public:
  using Callback = void (*)(sqlite3_context*, int, sqlite3_value**);

  explicit Registrar(Connection::Handle connection) : connection_(std::move(connection)) {}

  void addFunction(const char* name, int argumentCount, int flags, Callback callback) const;
  // `finish` also runs if the statement is reset before the group ends.
  void addAggregate(const char* name, int argumentCount, int flags, Callback step,
                    void (*finish)(sqlite3_context*)) const;
  void addModule(const char* name, const sqlite3_module& module) const;

 private:
  Connection::Handle connection_;
};

void registerEvaluatingFunctions(const Registrar& registrar);
void registerPartialFunction(const Registrar& registrar);
void registerCheckingFunctions(const Registrar& registrar);
void registerConnectionFunctions(const Registrar& registrar);
void registerEachTable(const Registrar& registrar);
void registerListingTables(const Registrar& registrar);
void registerFilterTable(const Registrar& registrar);
void registerRulesTable(const Registrar& registrar);

}  // namespace cel::sql
