#include "ext/tables/filter/filter_table.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"

namespace cel::sql {
namespace {

// Runs `work`, and gives the message of any error that a change to the schema can cause.
template <typename Work>
std::string problemIn(Work work) {
  try {
    work();
    return {};
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::Misuse) throw;
    return failure.what();
  } catch (const HostError& error) {
    // SQLITE_LOCKED is how SQLite refuses to connect a table from within its own constructor.
    if (!error.isPlain() && error.code() != SQLITE_LOCKED) throw;
    return error.what();
  }
}

// The declared type, if SQLite would give it the column's affinity. Hosts read types such as
// BOOLEAN.
std::string typeToDeclare(const Column& column) {
  std::string type = column.declaredType;
  std::transform(type.begin(), type.end(), type.begin(), toUpper);
  const auto has = [&](std::string_view part) { return type.find(part) != std::string::npos; };
  Affinity implied = type.empty() || has("BLOB") ? Affinity::None : Affinity::Numeric;
  if (has("CHAR") || has("CLOB") || has("TEXT")) implied = Affinity::Text;
  if (has("INT")) implied = Affinity::Numeric;
  if (implied == column.affinity && !type.empty() && !has("HIDDEN"))
    return quoteSql(column.declaredType);
  if (column.affinity == Affinity::None) return "";
  return column.affinity == Affinity::Text ? "TEXT" : "NUMERIC";
}

// Something to declare, so that the table can still be dropped.
BaseTable placeholderFor(const Definition& definition) {
  BaseTable base;
  for (const InputSpec& listed : definition.columns) base.columns.emplace_back().variable = listed;
  if (base.columns.empty()) base.columns.emplace_back().variable.name = "missing base table";
  return base;
}

}  // namespace

FilterTable::FilterTable(Connection& connection, const TableArguments& arguments)
    : sqlite3_vtab{}, connection_(connection), definition_(arguments) {
  const std::string problem = problemIn([&] {
    const Visit visit(*this);
    adopt(inspectBase(connection.db(), definition_));
  });
  if (arguments.isNew) {
    if (!problem.empty()) throwMisuse(problem);
    Arena arena;
    for (const InputSpec& listed : definition_.columns) {
      if (!listed.type.empty()) parseInputType(arena, connection.schema(), listed.type);
    }
  }
  isPlaceholder_ = !problem.empty();
  if (isPlaceholder_) base_ = placeholderFor(definition_);
  declare();
}

void FilterTable::declare() const {
  std::string sql = "CREATE TABLE x(";
  for (const Column& column : base_.columns) {
    sql += concat(quoteSql(column.variable.name), " ", typeToDeclare(column), " COLLATE ",
                  quoteSql(column.collation), ", ");
  }
  // As in FTS5, the hidden column has the table's name.
  std::string hidden = definition_.name;
  while (std::any_of(base_.columns.begin(), base_.columns.end(), [&](const Column& column) {
    return equalIgnoringCase(column.variable.name, hidden);
  })) {
    hidden += '_';
  }
  sqlite3* db = connection_.db();
  checkHost(db, sqlite3_declare_vtab(db, concat(sql, quoteSql(hidden), " HIDDEN)").c_str()));
  // It is as harmless as a view, unless it would let a schema reach a virtual table that is not.
  if (base_.sort != BaseTable::Sort::Virtual) sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

void FilterTable::adopt(BaseTable base) {
  std::string key = "filter";
  for (const Column& column : base.columns) {
    appendToKey(key, column.variable.name);
    appendToKey(key, column.variable.type);
  }
  // SQLite compiles this again whenever the schema changes, and counts that.
  schemaWatch_ = Statement(
      connection_.db(), concat("SELECT 1 FROM ", quoteSql(base.schema), ".sqlite_master WHERE 0"));
  cacheKey_ = std::move(key);
  base_ = std::move(base);
  spare_.clear();
  spare_.reserve(kMaxSpareStatements);
}

bool FilterTable::hasSchemaChanged() const {
  if (schemaWatch_.get() == nullptr) return true;
  const int code = sqlite3_step(schemaWatch_.get());
  schemaWatch_.reset();
  return code != SQLITE_DONE ||
         sqlite3_stmt_status(schemaWatch_.get(), SQLITE_STMTSTATUS_REPREPARE, 0) != 0;
}

void FilterTable::refresh() {
  if (!hasSchemaChanged()) return;
  schemaWatch_ = {};
  BaseTable current;
  const std::string problem =
      problemIn([&] { current = inspectBase(connection_.db(), definition_); });
  if (!problem.empty()) throwUnusable(problem);
  if (isPlaceholder_)
    throwUnusable("its base was missing when the database was opened; open it again");
  if (current.sort == BaseTable::Sort::Virtual && base_.sort != current.sort)
    throwUnusable("its base has been replaced");
  // A column added since is left out until the table is next connected.
  std::vector<Column> kept;
  for (const Column& declared : base_.columns) {
    const auto found =
        std::find_if(current.columns.begin(), current.columns.end(),
                     [&](const Column& column) { return column.behavesLike(declared); });
    if (found == current.columns.end()) {
      throwUnusable(concat("the column ", inQuotes(declared.variable.name), " of ",
                           inQuotes(definition_.baseName), " has been altered or dropped"));
    }
    kept.push_back(*found);
  }
  current.columns = std::move(kept);
  // Statements that are already compiled count on the rowid being what it was.
  if (base_.rowidSql.empty() || current.rowidSql.empty()) current.rowidSql = base_.rowidSql;
  adopt(std::move(current));
}

SharedExpression FilterTable::compile(std::string_view filter) const {
  const Limits& limits = connection_.context().limits();
  checkSourceLength(filter, limits);
  return connection_.cache().get(filter, cacheKey_, [&] {
    std::vector<InputSpec> inputs;
    for (const Column& column : base_.columns) inputs.push_back(column.variable);
    return compileOrExplain(filter, inputs, connection_.compiler(),
                            {.allowsUndeclared = false, .keepsTree = true});
  });
}

Statement FilterTable::borrow(std::string sql) {
  const auto found = std::find_if(spare_.begin(), spare_.end(),
                                  [&](const Statement& spare) { return spare.sql() == sql; });
  if (found == spare_.end()) return {connection_.db(), std::move(sql)};
  Statement statement = std::move(*found);
  spare_.erase(found);
  return statement;
}

void FilterTable::giveBack(Statement statement) noexcept {
  // A statement on anything else could hold this very table, which would then never be released.
  if (statement.get() == nullptr || base_.sort != BaseTable::Sort::Table) return;
  statement.reset();
  sqlite3_clear_bindings(statement.get());
  if (spare_.size() == kMaxSpareStatements) spare_.erase(spare_.begin());
  spare_.push_back(std::move(statement));  // There is room: see adopt().
}

void FilterTable::throwCircular() const {
  throwMisuse(concat(inQuotes(definition_.name), " is defined on itself, or on more than ",
                     kMaxNesting, " other cel_filter tables"));
}

void FilterTable::throwUnusable(std::string_view reason) const {
  throwMisuse(concat("cannot use ", inQuotes(definition_.name), ", which filters ",
                     inQuotes(definition_.baseName), ": ", reason,
                     "; drop it and create it again"));
}

}  // namespace cel::sql
