#include "ext/testing/database.h"

#include <cstdlib>

#include "ext/sqlite_cel.h"

namespace cel::testing {
namespace {

int appendRow(sqlite3_stmt* statement, std::string& rows) {
  for (int i = 0; i < sqlite3_column_count(statement); ++i) {
    const bool isNull = sqlite3_column_type(statement, i) == SQLITE_NULL;
    const unsigned char* text = sqlite3_column_text(statement, i);
    if (!isNull && text == nullptr && sqlite3_errcode(sqlite3_db_handle(statement)) == SQLITE_NOMEM)
      return SQLITE_NOMEM;
    if (!rows.empty()) rows += i == 0 ? ';' : '|';
    rows += text == nullptr ? "NULL" : reinterpret_cast<const char*>(text);
  }
  return SQLITE_ROW;
}

}  // namespace

const sqlite3_api_routines* hostRoutines() {
  static const sqlite3_api_routines* routines = nullptr;
  static const bool kIsFound = [] {
    const auto note = +[](sqlite3*, char**, const sqlite3_api_routines* given) {
      routines = given;
      return SQLITE_OK;
    };
    sqlite3_auto_extension(reinterpret_cast<void (*)()>(note));
    const Database unused(Database::Linking::None);
    return sqlite3_cancel_auto_extension(reinterpret_cast<void (*)()>(note)) != 0;
  }();
  return kIsFound ? routines : nullptr;
}

Database::Database(Linking linking) {
  sqlite3* opened = nullptr;
  code_ = sqlite3_open(":memory:", &opened);
  db_.reset(opened);
  if (code_ == SQLITE_OK && linking == Linking::Static)
    code_ = sqlite3_cel_init(opened, nullptr, hostRoutines());
  if (code_ == SQLITE_OK && linking == Linking::Module) code_ = loadModule();
}

int Database::loadModule() const {
  sqlite3_enable_load_extension(get(), 1);
  return sqlite3_load_extension(get(), std::getenv("CEL_MODULE"), nullptr, nullptr);
}

std::string Database::run(std::string_view sql, std::initializer_list<std::string_view> texts) {
  std::string rows;
  const char* end = sql.data() + sql.size();
  for (const char* rest = sql.data(); rest != end;) {
    sqlite3_stmt* prepared = nullptr;
    code_ = sqlite3_prepare_v2(get(), rest, static_cast<int>(end - rest), &prepared, &rest);
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared,
                                                                          sqlite3_finalize);
    int index = 0;
    for (const std::string_view text : texts) {
      if (++index > sqlite3_bind_parameter_count(prepared) || code_ != SQLITE_OK) break;
      code_ = sqlite3_bind_text64(prepared, index, text.data(), text.size(), SQLITE_STATIC,
                                  SQLITE_UTF8);
    }
    while (prepared != nullptr && (code_ == SQLITE_OK || code_ == SQLITE_ROW) &&
           (code_ = sqlite3_step(prepared)) == SQLITE_ROW) {
      code_ = appendRow(prepared, rows);
    }
    if (code_ == SQLITE_DONE) code_ = SQLITE_OK;
    if (code_ != SQLITE_OK) return std::string("error: ") + sqlite3_errmsg(get());
  }
  return rows;
}

}  // namespace cel::testing
