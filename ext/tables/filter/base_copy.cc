#include "ext/tables/filter/base_copy.h"

#include <optional>

#include "engine/base/concat.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

constexpr std::string_view kAlias = "t.";

// Of a column of the copy.
std::string bareName(const std::string& sql) { return sql.substr(kAlias.size()); }

std::string typeAndCollation(const Column& column) {
  return concat(column.typeToDeclare(), " COLLATE ", column.indexCollation);
}

}  // namespace

BaseCopy::BaseCopy(sqlite3* host, const BaseTable& base) : stored_(base) {
  open(host);
  std::string selected = "1";
  std::string declared = "unused";
  const auto include = [&](const std::string& sql, const std::string& declaration) {
    if (!Statement::ifAuthorized(host, concat("SELECT ", sql, " FROM ", base.sql))) return false;
    selected += ", " + sql;
    declared += ", " + declaration;
    return true;
  };
  stored_.sql = "copied AS t";
  const bool hasRowid = !base.rowidSql.empty() && include(base.rowidSql, "id INT");
  stored_.rowidSql = hasRowid ? concat(kAlias, "id") : "";
  if (hasRowid) unindexed_.insert(stored_.rowidSql);
  for (size_t i = 0; i < base.columns.size(); ++i) {
    Column& column = stored_.columns[i];
    column.sql = concat(kAlias, "column", i);
    column.indexedPaths.clear();
    column.indexCollation = isBuiltInCollation(column.collation) ? column.collation : "BINARY";
  }
  searched_ = stored_;
  for (size_t i = 0; i < base.columns.size(); ++i) {
    Column& column = searched_.columns[i];
    const std::string name = bareName(column.sql);
    std::string declaration = concat(name, " ", typeAndCollation(column));
    if (!base.storesByAffinity() && column.affinity != Affinity::None) {
      column.sql += "_compared";
      declaration = concat(name, ", ", bareName(column.sql), " ", typeAndCollation(column), " AS (",
                           name, ")");
    }
    if (include(base.columns[i].sql, declaration)) unindexed_.insert(column.sql);
  }

  run(concat("CREATE TABLE copied(", declared, ")"));
  const Statement rows(host, concat("SELECT ", selected, " FROM ", base.sql));
  const int count = sqlite3_column_count(rows.get());
  std::string values = "?";
  for (int i = 1; i < count; ++i) values += ", ?";
  const Statement insert(db(), concat("INSERT INTO copied VALUES (", values, ")"));
  while (rows.step()) {
    for (int i = 0; i < count; ++i) insert.bind(i + 1, sqlite3_column_value(rows.get(), i));
    insert.step();
    insert.reset();
  }
  for (const Column& column : searched_.columns) {
    if (column.leadsAnIndex) addIndex(column.sql);
  }
}

void BaseCopy::open(sqlite3* host) {
  // As with SQLite's own temporary tables, a large one goes to a file unless the host forbids that.
  constexpr int kInMemory = 2;
  const std::optional<Statement> store = Statement::ifAuthorized(host, "PRAGMA temp_store");
  const bool mayUseFile = store && store->step() && store->integer(0) != kInMemory;
  sqlite3* opened = nullptr;
  const int code = sqlite3_open(mayUseFile ? "" : ":memory:", &opened);
  db_.reset(opened);
  checkHost(opened, code);
  if (stored_.encoding == Encoding::Utf16Le) run("PRAGMA encoding = 'UTF-16le'");
  if (stored_.encoding == Encoding::Utf16Be) run("PRAGMA encoding = 'UTF-16be'");
  run("BEGIN");
}

void BaseCopy::run(std::string sql) const { Statement(db(), std::move(sql)).step(); }

void BaseCopy::prepareFor(const OuterQuery& query) {
  for (const OuterQuery::Constraint& constraint : query.constraints) {
    const bool isRowid = constraint.column == OuterQuery::kRowid;
    addIndex(isRowid ? searched_.rowidSql : searched_.columns[constraint.column].sql);
  }
}

void BaseCopy::addIndex(const std::string& columnSql) {
  if (unindexed_.erase(columnSql) == 0) return;
  const std::string name = bareName(columnSql);
  run(concat("CREATE INDEX by_", name, " ON copied(", name, ")"));
}

}  // namespace cel::sql
