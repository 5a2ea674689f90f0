// Adapts a pair of C++ classes to SQLite's virtual table interface.
//
// A table derives from sqlite3_vtab, and has:
//   Table(Connection&, const TableArguments&);
//   bool plan(sqlite3_index_info&);  // False if the plan cannot be used.
// Its cursor derives from sqlite3_vtab_cursor, and has:
//   explicit Cursor(Table&);
//   void start(int planNumber, const char* planText, SqlArguments);
//   void next();
//   bool atEnd() const;
//   void column(sqlite3_context*, int index);
//   int64_t rowid();
#pragma once

#include <span>

#include "ext/binding/connection.h"
#include "ext/host/boundary.h"

namespace cel::sql {

struct TableArguments {
  bool isNew;  // CREATE VIRTUAL TABLE is running.
  const char* schema;
  const char* name;
  std::span<const char* const> given;
};

enum class TableUse : uint8_t { AsFunction, Created };

template <typename Table, typename Cursor>
class ModuleOf {
 public:
  static constexpr sqlite3_module make(TableUse use) {
    sqlite3_module module{};
    if (use == TableUse::Created) module.xCreate = connect<true>;
    module.xConnect = connect<false>;
    module.xBestIndex = [](sqlite3_vtab* table, sqlite3_index_info* info) {
      bool isUsable = true;
      const int code =
          guarded(&table->zErrMsg, [&] { isUsable = static_cast<Table*>(table)->plan(*info); });
      return isUsable ? code : SQLITE_CONSTRAINT;
    };
    module.xDisconnect = module.xDestroy = [](sqlite3_vtab* table) {
      sqlite3_free(table->zErrMsg);
      delete static_cast<Table*>(table);
      return SQLITE_OK;
    };
    module.xOpen = [](sqlite3_vtab* table, sqlite3_vtab_cursor** cursor) {
      return guarded(&table->zErrMsg, [&] { *cursor = new Cursor(*static_cast<Table*>(table)); });
    };
    module.xClose = [](sqlite3_vtab_cursor* cursor) {
      delete static_cast<Cursor*>(cursor);
      return SQLITE_OK;
    };
    module.xFilter = [](sqlite3_vtab_cursor* cursor, int number, const char* text, int count,
                        sqlite3_value** values) {
      return run(cursor, [&](Cursor& self) {
        self.start(number, text, {values, static_cast<size_t>(count)});
      });
    };
    module.xNext = [](sqlite3_vtab_cursor* cursor) {
      return run(cursor, [](Cursor& self) { self.next(); });
    };
    module.xEof = [](sqlite3_vtab_cursor* cursor) {
      return static_cast<Cursor*>(cursor)->atEnd() ? 1 : 0;
    };
    module.xColumn = [](sqlite3_vtab_cursor* cursor, sqlite3_context* call, int index) {
      return run(cursor, [&](Cursor& self) { self.column(call, index); });
    };
    module.xRowid = [](sqlite3_vtab_cursor* cursor, sqlite3_int64* rowid) {
      return run(cursor, [&](Cursor& self) { *rowid = self.rowid(); });
    };
    return module;
  }

 private:
  template <bool IsNew>
  static int connect(sqlite3* /*db*/, void* handle, int count, const char* const* words,
                     sqlite3_vtab** table, char** error) {
    return guarded(error, [&] {
      const TableArguments arguments{
          IsNew, words[1], words[2], {words + 3, static_cast<size_t>(count - 3)}};
      *table = new Table(**static_cast<Connection::Handle*>(handle), arguments);
    });
  }

  template <typename Work>
  static int run(sqlite3_vtab_cursor* cursor, Work work) {
    return guarded(&cursor->pVtab->zErrMsg, [&] { work(*static_cast<Cursor*>(cursor)); });
  }
};

}  // namespace cel::sql
