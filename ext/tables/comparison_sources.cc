#include "ext/tables/comparison_sources.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/ascii.h"
#include "ext/host/affinity.h"
#include "ext/host/sql_reader.h"
#include "ext/host/statement.h"
#include "ext/host/stored_schema.h"

namespace cel::sql {
namespace {

bool hasListQuery(std::string_view sql) {
  for (SqlReader reader(sql); reader.skipPast("IN");) {
    if (!reader.accept("(")) return true;  // A table's name.
    while (reader.accept("(")) {
    }
    if (reader.acceptKeyword("SELECT") || reader.acceptKeyword("WITH") ||
        reader.acceptKeyword("VALUES")) {
      return true;
    }
  }
  return false;
}

// Whether it has `(...) < (...)` or the like, as a comparison of row values does.
bool mayOrderRows(std::string_view sql) {
  for (SqlReader reader(sql); !reader.atEnd();) {
    if (!reader.accept(")")) {
      reader.skipToken();
      continue;
    }
    const bool orders = reader.accept("<") || reader.accept(">") || reader.acceptKeyword("BETWEEN");
    reader.accept("=");
    if (orders && reader.accept("(")) return true;
  }
  return false;
}

// A COLLATE in the last ORDER BY is of no concern to the comparisons of the query.
bool collatesComparison(std::string_view sql) {
  int depth = 0;
  bool isInOrder = false;
  for (SqlReader reader(sql); !reader.atEnd();) {
    if (reader.acceptKeyword("COLLATE")) {
      if (depth != 0 || !isInOrder) return true;
    } else if (depth == 0 && reader.acceptKeyword("ORDER")) {
      isInOrder = true;
    } else if (reader.accept(";") || reader.acceptKeyword("CONFLICT")) {
      isInOrder = false;
    } else {
      depth += reader.rest().starts_with('(') ? 1 : reader.rest().starts_with(')') ? -1 : 0;
      reader.skipToken();
    }
  }
  return false;
}

void addWords(std::string_view sql, std::set<std::string>& words) {
  for (SqlReader reader(sql); !reader.atEnd();) {
    if (std::optional<std::string> word = reader.name()) {
      words.insert(inUpperCase(*word));
    } else {
      reader.skipToken();
    }
  }
}

bool isTextColumn(sqlite3* db, const std::string& schema, const std::string& table,
                  const std::string& column) {
  const char* declared = nullptr;
  const int code = sqlite3_table_column_metadata(db, schema.c_str(), table.c_str(), column.c_str(),
                                                 &declared, nullptr, nullptr, nullptr, nullptr);
  if (code == SQLITE_NOMEM) throwOutOfMemory();
  return code == SQLITE_OK && declared != nullptr && affinityOf(declared) == Affinity::Text;
}

// The running statements, with the parts of the schemas that they may use.
struct SqlInPlay {
  struct Placed {
    std::string schema;
    SchemaEntry entry;
  };

  std::vector<std::string> texts;  // Of the statements, and of their views and triggers.
  std::set<std::string> words;     // Those of the texts, in upper case.
  std::vector<Placed> tables;      // Those that are named.
};

// Nothing if some of it cannot be read. A foreign key may set off a trigger on a table that is not
// named, and `withCascades` takes those too.
std::optional<SqlInPlay> findSqlInPlay(sqlite3* db, bool withCascades) {
  SqlInPlay found;
  bool takesAllTriggers = false;
  for (sqlite3_stmt* statement : runningStatements(db)) {
    const char* sql = sqlite3_sql(statement);
    if (sql == nullptr) return std::nullopt;
    addWords(found.texts.emplace_back(sql), found.words);
    if (withCascades && sqlite3_stmt_readonly(statement) == 0) takesAllTriggers = true;
  }
  std::vector<SqlInPlay::Placed> unused;
  for (const std::string& schema : schemaNames(db)) {
    std::optional<std::vector<SchemaEntry>> stored = readStoredSchema(db, schema);
    if (!stored) return std::nullopt;
    for (SchemaEntry& entry : *stored) unused.push_back({schema, std::move(entry)});
  }
  const auto take = [&](const SqlInPlay::Placed& placed) {
    const SchemaEntry& entry = placed.entry;
    const bool isTrigger = entry.type == "trigger";
    const bool isNamed = found.words.contains(inUpperCase(isTrigger ? entry.table : entry.name));
    if (entry.type == "index" || !(isNamed || (isTrigger && takesAllTriggers))) return false;
    if (entry.type == "table") {
      found.tables.push_back(placed);
    } else {
      addWords(found.texts.emplace_back(entry.sql), found.words);
    }
    return true;
  };
  while (std::erase_if(unused, take) != 0) {
  }
  return found;
}

}  // namespace

ComparisonSources findComparisonSources(sqlite3* db) {
  const std::optional<SqlInPlay> inPlay = findSqlInPlay(db, true);
  if (!inPlay) return {true, true, true};
  const bool hasCollatedColumn =
      std::any_of(inPlay->tables.begin(), inPlay->tables.end(),
                  [](const auto& table) { return SqlReader(table.entry.sql).skipPast("COLLATE"); });
  ComparisonSources sources;
  for (const std::string& sql : inPlay->texts) {
    const bool collates = collatesComparison(sql);
    // The column on the left of an IN wins over the subquery's, unless that has a COLLATE.
    if (hasListQuery(sql)) {
      sources.listMayBeQuery = true;
      if (collates) sources.listMayCollate = true;
    }
    if (!collates && !hasCollatedColumn) continue;
    if (SqlReader(sql).skipPast("OR")) sources.listMayCollate = true;
    if (mayOrderRows(sql)) sources.rowMayCollate = true;
  }
  return sources;
}

bool mayUseTextAffinity(sqlite3* db) {
  const std::optional<SqlInPlay> inPlay = findSqlInPlay(db, false);
  if (!inPlay) return true;
  const std::set<std::string>& words = inPlay->words;
  if (words.contains("CAST") || words.contains("NATURAL")) return true;
  return std::any_of(inPlay->tables.begin(), inPlay->tables.end(), [&](const auto& table) {
    return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
      return isTextColumn(db, table.schema, table.entry.name, word);
    });
  });
}

}  // namespace cel::sql
