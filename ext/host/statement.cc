#include "ext/host/statement.h"

#include "ext/host/boundary.h"

namespace cel::sql {

Statement::Statement(sqlite3* db, std::string sql, unsigned flags) : sql_(std::move(sql)) {
  sqlite3_stmt* prepared = nullptr;
  checkHost(db, sqlite3_prepare_v3(db, sql_.c_str(), -1, flags, &prepared, nullptr));
  statement_.reset(prepared);
}

bool Statement::compiles(sqlite3* db, std::string sql, unsigned flags) {
  try {
    return Statement(db, std::move(sql), flags).get() != nullptr;
  } catch (const HostError& error) {
    if (!error.isPlain()) throw;
    return false;
  }
}

std::optional<Statement> Statement::ifAuthorized(sqlite3* db, std::string sql) {
  try {
    return Statement(db, std::move(sql));
  } catch (const HostError& error) {
    if (error.code() != SQLITE_AUTH) throw;
    return std::nullopt;
  }
}

void Statement::bind(int index, const Parameter& parameter) const {
  if (const auto* integer = std::get_if<int64_t>(&parameter))
    return check(sqlite3_bind_int64(get(), index, *integer));
  if (const auto* real = std::get_if<double>(&parameter))
    return check(sqlite3_bind_double(get(), index, *real));
  if (const auto* text = std::get_if<std::string>(&parameter)) {
    return check(sqlite3_bind_text64(get(), index, text->data(), text->size(), SQLITE_TRANSIENT,
                                     SQLITE_UTF8));
  }
  const std::string& bytes = std::get<Blob>(parameter).bytes;
  check(sqlite3_bind_blob64(get(), index, bytes.data(), bytes.size(), SQLITE_TRANSIENT));
}

void Statement::bind(int index, sqlite3_value* value) const {
  check(sqlite3_bind_value(get(), index, value));
}

void Statement::bindAll(std::span<const Parameter> parameters) const {
  int index = 0;
  for (const Parameter& parameter : parameters) bind(++index, parameter);
}

std::string Statement::text(int column) const {
  sqlite3_value* value = sqlite3_column_value(get(), column);
  return std::string(sqlite3_value_type(value) == SQLITE_NULL ? "" : textOf(value));
}

void Statement::check(int code) const { checkHost(sqlite3_db_handle(get()), code); }

std::vector<sqlite3_stmt*> runningStatements(sqlite3* db) {
  std::vector<sqlite3_stmt*> running;
  sqlite3_stmt* statement = nullptr;
  while ((statement = sqlite3_next_stmt(db, statement)) != nullptr) {
    if (sqlite3_stmt_busy(statement) != 0) running.push_back(statement);
  }
  return running;
}

std::string quoteSql(std::string_view name, char quote) {
  std::string text(1, quote);
  for (const char character : name) text.append(character == quote ? 2 : 1, character);
  return text + quote;
}

}  // namespace cel::sql
