// Statements that we run on the host's connection.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "ext/host/host.h"

namespace cel::sql {

struct Blob {
  std::string bytes;
};
using Parameter = std::variant<int64_t, double, std::string, Blob>;

// Every method throws if SQLite fails.
class Statement {
 public:
  Statement() = default;
  // The flags are those of sqlite3_prepare_v3().
  Statement(sqlite3* db, std::string sql, unsigned flags = 0);

  static bool compiles(sqlite3* db, std::string sql, unsigned flags = 0);
  // Nothing if the host's authorizer denies it.
  static std::optional<Statement> ifAuthorized(sqlite3* db, std::string sql);

  sqlite3_stmt* get() const { return statement_.get(); }
  const std::string& sql() const { return sql_; }

  // Parameters count from 1.
  void bind(int index, const Parameter& parameter) const;
  void bind(int index, sqlite3_value* value) const;
  void bindAll(std::span<const Parameter> parameters) const;

  // Returns whether there is a row.
  bool step() const {
    const int code = sqlite3_step(get());
    if (code != SQLITE_ROW && code != SQLITE_DONE) check(code);
    return code == SQLITE_ROW;
  }
  void reset() const { sqlite3_reset(get()); }

  // Empty for NULL.
  std::string text(int column) const;
  int integer(int column) const { return sqlite3_column_int(get(), column); }

 private:
  struct Finalizer {
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };

  void check(int code) const;

  std::string sql_;
  std::unique_ptr<sqlite3_stmt, Finalizer> statement_;
};

// The statements that have started and not finished, among which is the one that is calling us.
std::vector<sqlite3_stmt*> runningStatements(sqlite3* db);

// As an identifier, or with '\'' as a string.
std::string quoteSql(std::string_view name, char quote = '"');

}  // namespace cel::sql
