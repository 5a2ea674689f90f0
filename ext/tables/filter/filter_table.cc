#include "ext/tables/filter/filter_table.h"

#include <algorithm>
#include <iterator>
#include <limits>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/tables/filter/outer_planner.h"
#include "ext/tables/filter/scan.h"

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
  sqlite3* db = connection.db();
  const std::string problem = problemIn([&] {
    const Visit visit(*this);
    const std::optional<BaseLocation> location = locateBase(db, definition_);
    if (!location) {
      throw HostError(SQLITE_AUTH, concat("the authorizer hides sqlite_master, which ",
                                          inQuotes(definition_.name), " reads on its first use"));
    }
    base_ = inspectBase(db, definition_, *location);
    exposure_ = exposureOf(db, definition_, base_);
    watchSchema(base_.schema);
    fingerprint_ = location->fingerprint;
  });
  if (!problem.empty() && arguments.isNew) throwMisuse(problem);
  if (!problem.empty()) base_ = placeholderFor(definition_);
  compiler_.emplace(connection, base_, definition_.declarations);
  if (arguments.isNew) compiler_->checkDefinition();
  declare();
}

FilterTable::~FilterTable() = default;

void FilterTable::declare() const {
  std::string sql = "CREATE TABLE x(";
  for (const Column& column : base_.columns) {
    sql += concat(quoteSql(column.variable.name), " ", column.typeToDeclare(), " COLLATE ",
                  quoteSql(column.collation), ", ");
  }
  std::vector<std::string> taken;
  taken.reserve(base_.columns.size());
  for (const Column& column : base_.columns) taken.push_back(column.variable.name);
  const auto unique = [&](std::string name) {
    const auto isSame = [&](const std::string& other) { return equalIgnoringCase(other, name); };
    while (std::any_of(taken.begin(), taken.end(), isSame)) name += '_';
    return quoteSql(taken.emplace_back(std::move(name)));
  };
  // As in FTS5, the first hidden column has the table's name. Were it BINARY, SQLite would conclude
  // from `f = 'a' AND f = 'b'` that there are no rows. The type repeats the collation because
  // SQLite, having cut HIDDEN out of it, takes the type's last six letters for the collation's
  // name.
  sql += concat(unique(definition_.name), " HIDDEN NOCASE COLLATE NOCASE");
  sqlite3* db = connection_.db();
  const int room =
      sqlite3_limit(db, SQLITE_LIMIT_COLUMN, -1) - static_cast<int>(base_.columns.size());
  for (int i = 1; i < std::min(kMaxCallArguments, room); ++i)
    sql += concat(", ", unique(argumentName(i)), " HIDDEN");
  declareExposure(db, exposure_, base_);
  checkHost(db, sqlite3_declare_vtab(db, (sql + ")").c_str()));
}

bool FilterTable::plan(sqlite3_index_info& info) {
  const std::optional<OuterQuery> query = planOuterQuery(info, base_, branches_);
  if (!query) return false;
  info.idxNum = static_cast<int>(planCount_++ % std::numeric_limits<int>::max());
  info.idxStr = sqlite3_mprintf("%s", query->encode(definition_.sql()).c_str());
  if (info.idxStr == nullptr) throwOutOfMemory();
  info.needToFreeIdxStr = 1;
  return true;
}

std::shared_ptr<QueryMemory> FilterTable::memoryOf(int planNumber, const char* planText) {
  branches_.forget();
  const auto found = std::find_if(memories_.rbegin(), memories_.rend(),
                                  [&](const auto& kept) { return kept.first == planNumber; });
  if (found != memories_.rend()) {
    std::rotate(memories_.rbegin(), found, std::next(found));
  } else {
    if (memories_.size() == kMaxMemories) memories_.erase(memories_.begin());
    memories_.emplace_back(planNumber, std::make_shared<QueryMemory>(OuterQuery::decode(planText),
                                                                     base_.columns.size()));
  }
  return memories_.back().second;
}

// SQLite compiles this again whenever the schema changes, and counts that. It also does so for a
// new authorizer, and after some PRAGMAs.
void FilterTable::watchSchema(const std::string& schema) {
  schemaWatch_ =
      Statement::ifAuthorized(connection_.db(),
                              concat("SELECT 1 FROM ", quoteSql(schema), ".sqlite_master WHERE 0"))
          .value_or(Statement());
}

bool FilterTable::maySchemaHaveChanged() const {
  if (schemaWatch_.get() == nullptr) return true;
  const int code = sqlite3_step(schemaWatch_.get());
  schemaWatch_.reset();
  // A progress handler may say stop only once.
  if (code == SQLITE_INTERRUPT) checkHost(connection_.db(), code);
  return code != SQLITE_DONE ||
         sqlite3_stmt_status(schemaWatch_.get(), SQLITE_STMTSTATUS_REPREPARE, 0) != 0;
}

void FilterTable::refresh() {
  if (!maySchemaHaveChanged()) return;
  schemaWatch_ = {};
  sqlite3* db = connection_.db();
  const std::string problem = problemIn([&] {
    const std::optional<BaseLocation> location = locateBase(db, definition_);
    if (!fingerprint_) {
      if (location) inspectBase(db, definition_, *location);  // For the cause, if it remains.
      throwMisuse("its base was missing when the database was opened; open it again");
    }
    if (!location) {
      if (base_.sort == BaseTable::Sort::View || hasSameColumns(db, definition_, base_)) return;
      throwMisuse("a column has been altered");
    }
    if (location->fingerprint != fingerprint_) reinspect(*location);
    watchSchema(base_.schema);
  });
  if (problem.empty()) return;
  throwMisuse(concat("cannot use ", inQuotes(definition_.name), ", which filters ",
                     inQuotes(definition_.baseName), ": ", problem,
                     "; drop it and create it again"));
}

void FilterTable::reinspect(const BaseLocation& location) {
  BaseTable current = inspectBase(connection_.db(), definition_, location);
  if (exposureOf(connection_.db(), definition_, current) > exposure_ ||
      (!current.module.empty() && current.module != base_.module)) {
    throwMisuse("its base has been replaced");
  }
  // A column added since is left out until the table is next connected.
  std::vector<Column> kept;
  for (const Column& declared : base_.columns) {
    const auto found =
        std::find_if(current.columns.begin(), current.columns.end(),
                     [&](const Column& column) { return column.behavesLike(declared); });
    if (found == current.columns.end()) {
      throwMisuse(concat("the column ", inQuotes(declared.variable.name), " of ",
                         inQuotes(definition_.baseName), " has been altered or dropped"));
    }
    kept.push_back(*found);
  }
  const auto isKey = [](const Column& column) { return column.isInKey; };
  if (std::count_if(kept.begin(), kept.end(), isKey) !=
      std::count_if(current.columns.begin(), current.columns.end(), isKey)) {
    for (Column& column : kept) column.isInKey = false;
  }
  current.columns = std::move(kept);
  // Statements that are already compiled count on the rowid being what it was.
  if (base_.rowidSql.empty() || current.rowidSql.empty()) current.rowidSql = base_.rowidSql;
  base_ = std::move(current);
  fingerprint_ = location.fingerprint;
  memories_.clear();
}

void FilterTable::throwCircular() const {
  throwMisuse(concat(inQuotes(definition_.name), " is defined on itself, or on more than ",
                     kMaxNesting, " other cel_filter tables"));
}

}  // namespace cel::sql
