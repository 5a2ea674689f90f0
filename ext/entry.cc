// The entry point.
#include "ext/binding/registration.h"
#include "ext/binding/sql_wording.h"
#include "ext/host/boundary.h"
#include "ext/sqlite_cel.h"

namespace cel::sql {
namespace {

constexpr int kOldestHost = 3038000;

void releaseHandle(void* handle) { delete static_cast<Connection::Handle*>(handle); }

void load(sqlite3* db) {
  setWording(kSqlWording);
  // Loading again keeps the limits, the cache and the message types.
  if (Connection::isLoadedOn(db)) return;
  const auto connection = std::make_shared<Connection>(db);
  const Registrar registrar(connection);
  registerEvaluatingFunctions(registrar);
  registerPartialFunction(registrar);
  registerCheckingFunctions(registrar);
  registerConnectionFunctions(registrar);
  registerEachTable(registrar);
  registerListingTables(registrar);
  registerFilterTable(registrar);
  registerRulesTable(registrar);
  connection->markLoaded();
}

}  // namespace

// SQLite releases each handle, even if it refuses the registration.

void Registrar::addFunction(const char* name, int argumentCount, int flags,
                            Callback callback) const {
  sqlite3* db = connection_->db();
  checkHost(db, sqlite3_create_function_v2(db, name, argumentCount, SQLITE_UTF8 | flags,
                                           new Connection::Handle(connection_), callback, nullptr,
                                           nullptr, releaseHandle));
}

void Registrar::addAggregate(const char* name, int argumentCount, int flags, Callback step,
                             void (*finish)(sqlite3_context*)) const {
  sqlite3* db = connection_->db();
  checkHost(db, sqlite3_create_function_v2(db, name, argumentCount, SQLITE_UTF8 | flags,
                                           new Connection::Handle(connection_), nullptr, step,
                                           finish, releaseHandle));
}

void Registrar::addModule(const char* name, const sqlite3_module& module) const {
  sqlite3* db = connection_->db();
  checkHost(db, sqlite3_create_module_v2(db, name, &module, new Connection::Handle(connection_),
                                         releaseHandle));
}

}  // namespace cel::sql

extern "C" [[gnu::visibility("default")]] int sqlite3_cel_init(sqlite3* db, char** error,
                                                               const sqlite3_api_routines* api) {
  if (api == nullptr) return SQLITE_MISUSE;  // The host was built with SQLITE_OMIT_LOAD_EXTENSION.
  const auto refuse = [&](const char* format) {
    if (error != nullptr) *error = api->mprintf(format, api->libversion());
    return SQLITE_ERROR;
  };
  if (api->libversion_number() < cel::sql::kOldestHost) {
    return refuse("sqlite-cel needs SQLite 3.38.0 or later, and this is %s");
  }
  if (!cel::sql::sqlite3_api.adopt(*api)) {
    return refuse(
        "sqlite-cel is in use by another SQLite in this process; for %s, load a copy of the file");
  }
  return cel::sql::guarded(error, [&] { cel::sql::load(db); });
}
