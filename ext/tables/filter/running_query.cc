#include "ext/tables/filter/running_query.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "ext/host/boundary.h"
#include "ext/host/statement.h"
#include "ext/host/stored_schema.h"
#include "ext/tables/filter/outer_query.h"

namespace cel::sql {
namespace {

bool hasKeyword(std::string_view sql, std::string_view word) {
  return SqlReader(sql).skipPast(word);
}

bool firesOnInsert(std::string_view createTrigger) {
  for (SqlReader reader(createTrigger); !reader.atEnd(); reader.skipToken()) {
    if (reader.acceptKeyword("INSERT")) return true;
    if (reader.acceptKeyword("ON")) break;
  }
  return false;
}

// The part of an INSERT that gives its rows. An upsert's update must see those before it.
std::string_view withoutUpsert(std::string_view sql) {
  for (SqlReader reader(sql); !reader.atEnd();) {
    const size_t before = sql.size() - reader.rest().size();
    if (!reader.acceptKeyword("ON")) {
      reader.skipToken();
    } else if (reader.acceptKeyword("CONFLICT") && hasKeyword(reader.rest(), "DO")) {
      return sql.substr(0, before);
    }
  }
  return sql;
}

// Nothing if SQLite will not say, as while an FTS table that the statement reads is itself reading.
std::optional<Statement> planOf(sqlite3* db, std::string_view sql) {
  SqlReader reader(sql);
  while (reader.accept(";")) {
  }
  try {
    return Statement::ifAuthorized(db, concat("EXPLAIN QUERY PLAN ", reader.rest()));
  } catch (const HostError& error) {
    if (!error.isPlain()) throw;
    return std::nullopt;
  }
}

// The table in a line of EXPLAIN QUERY PLAN, if it is a cel_filter table.
std::optional<QualifiedName> filterTableIn(std::string_view line) {
  const size_t mark = line.find(OuterQuery::kTableMark, line.find(" VIRTUAL TABLE "));
  if (mark == std::string_view::npos) return std::nullopt;
  SqlReader reader(line.substr(mark + OuterQuery::kTableMark.size()));
  return readQualifiedName(reader);
}

}  // namespace

sqlite3_stmt* runningWriter(sqlite3* db) {
  if (sqlite3_txn_state(db, nullptr) != SQLITE_TXN_WRITE) return nullptr;
  for (sqlite3_stmt* statement : runningStatements(db)) {
    if (sqlite3_stmt_readonly(statement) == 0) return statement;
  }
  return nullptr;
}

StreamingInsert::StreamingInsert(sqlite3* db, std::string sql) : sql_(std::move(sql)) {
  SqlReader reader(sql_);
  // RETURNING makes SQLite collect the rows first, as a trigger does.
  if (!reader.skipPast("INTO") || hasKeyword(sql_, "RETURNING")) return;
  target_ = readQualifiedName(reader).value_or(QualifiedName());
  findScans(db);
  if (!rescanned_.empty()) findDependents(db);
}

// A step of the plan runs again for each row of an earlier loop beside it, or beside a step that it
// is part of. A subquery that is not correlated runs once, wherever it is.
void StreamingInsert::findScans(sqlite3* db) {
  const std::optional<Statement> plan = planOf(db, withoutUpsert(sql_));
  std::set<int> stepsWithLoops;
  std::map<int, bool> isRepeated;
  bool mayStartLate = false;
  while (plan && plan->step()) {
    const int parent = plan->integer(1);
    const std::string line = plan->text(3);
    const bool isLoop = (line.starts_with("SCAN ") && line != "SCAN CONSTANT ROW") ||
                        line.starts_with("SEARCH ") || line.starts_with("MULTI-INDEX");
    const bool runsOnce = line.starts_with("LIST SUBQUERY") ||
                          line.starts_with("SCALAR SUBQUERY") || line.starts_with("MATERIALIZE");
    const bool repeats = isRepeated[parent] || line.starts_with("RECURSIVE") ||
                         line.starts_with("MULTI-INDEX") ||
                         (!runsOnce && stepsWithLoops.contains(parent));
    isRepeated[plan->integer(0)] = repeats;
    if (isLoop) stepsWithLoops.insert(parent);
    if (std::optional<QualifiedName> table = filterTableIn(line)) {
      const size_t planStart = line.rfind(':', line.find(OuterQuery::kTableMark)) + 1;
      mayStartLate = mayStartLate || repeats || !rescanned_.empty() ||
                     OuterQuery::decode(line.substr(planStart)).scansForEachFilter;
      rescanned_.push_back(std::move(*table));
    }
  }
  if (!mayStartLate) rescanned_.clear();
}

void StreamingInsert::findDependents(sqlite3* db) {
  std::vector<SchemaEntry> readers;
  for (const std::string& schema : schemaNames(db)) {
    std::optional<std::vector<SchemaEntry>> entries = readStoredSchema(db, schema);
    if (!entries) {
      isSchemaHidden_ = true;
      continue;
    }
    const bool mayHoldTrigger =
        schema == "temp" || target_.schema.empty() || equalIgnoringCase(schema, target_.schema);
    for (SchemaEntry& entry : *entries) {
      if (entry.type != "trigger") {
        if (!entry.hasPages) readers.push_back(std::move(entry));
      } else if (mayHoldTrigger && equalIgnoringCase(entry.table, target_.name) &&
                 firesOnInsert(entry.sql)) {
        // The SELECT ends before the first insert, and the trigger must see each new row.
        return rescanned_.clear();
      }
    }
  }
  dependents_ = {target_.name};
  for (size_t i = 0; i < dependents_.size(); ++i) {
    std::erase_if(readers, [&](const SchemaEntry& reader) {
      if (!hasName(reader.sql, dependents_[i])) return false;
      dependents_.push_back(reader.name);
      return true;
    });
  }
}

bool StreamingInsert::feeds(const Definition& definition, const BaseTable& base) const {
  const auto isBase = [&](std::string_view name) {
    return equalIgnoringCase(name, definition.baseName);
  };
  if (base.sort != BaseTable::Sort::Table)
    return isSchemaHidden_ || std::any_of(dependents_.begin(), dependents_.end(), isBase);
  return isBase(target_.name) &&
         (target_.schema.empty() || equalIgnoringCase(target_.schema, base.schema));
}

}  // namespace cel::sql
