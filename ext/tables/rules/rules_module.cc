// Registers cel_rules, with the methods of a table that stores things.
#include <utility>

#include "ext/binding/registration.h"
#include "ext/tables/rules/rules_cursor.h"

namespace cel::sql {
namespace {

using rules::RulesTable;

template <typename Work>
int run(sqlite3_vtab* table, Work work) {
  return guarded(&table->zErrMsg, [&] { work(*static_cast<RulesTable*>(table)); });
}

int destroy(sqlite3_vtab* table) {
  const int code = run(table, [](RulesTable& self) { self.store().tables().drop(); });
  return code == SQLITE_OK ? table->pModule->xDisconnect(table) : code;
}

// Damage is a finding to report. Anything else means that the check could not be made.
int checkIntegrity(sqlite3_vtab* table, const char* /*schema*/, const char* /*name*/, int /*flags*/,
                   char** finding) {
  const int code =
      guarded(finding, [&] { static_cast<RulesTable*>(table)->store().checkIntegrity(); });
  if (*finding != nullptr && (code == SQLITE_CORRUPT_VTAB || code == SQLITE_ERROR))
    return SQLITE_OK;
  sqlite3_free(std::exchange(*finding, nullptr));
  return code;
}

// SQLite 3.44 added xIntegrity at the end. A host before that never reads so far.
struct Module {
  sqlite3_module methods{};
#if SQLITE_VERSION_NUMBER < 3044000
  decltype(&checkIntegrity) xIntegrity = checkIntegrity;
#endif
};

constexpr Module makeModule() {
  sqlite3_module module = ModuleOf<RulesTable, rules::RulesCursor>::make(TableUse::Created);
  module.iVersion = 4;
  module.xDestroy = destroy;
  module.xUpdate = [](sqlite3_vtab* table, int count, sqlite3_value** values,
                      sqlite3_int64* rowid) {
    return run(table, [&](RulesTable& self) {
      *rowid = self.update({values, static_cast<size_t>(count)});
    });
  };
  // Without xBegin, SQLite would not call xSync.
  module.xBegin = [](sqlite3_vtab* /*table*/) { return SQLITE_OK; };
  module.xSync = [](sqlite3_vtab* table) {
    return run(table, [](RulesTable& self) { self.store().requireWhole(); });
  };
  module.xRename = [](sqlite3_vtab* table, const char* name) {
    return run(table, [&](RulesTable& self) { self.store().tables().rename(name); });
  };
  module.xShadowName = [](const char* suffix) {
    return static_cast<int>(rules::ShadowTables::isSuffix(suffix));
  };
#if SQLITE_VERSION_NUMBER >= 3044000
  module.xIntegrity = checkIntegrity;
#endif
  return {module};
}

}  // namespace

void registerRulesTable(const Registrar& registrar) {
  static constexpr Module kModule = makeModule();
  registrar.addModule("cel_rules", kModule.methods);
}

}  // namespace cel::sql
