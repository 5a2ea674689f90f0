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

void noteCollations(std::string_view sql, ComparisonSources& sources) {
  if (!collatesComparison(sql)) return;
  if (hasListQuery(sql) || SqlReader(sql).skipPast("OR")) sources.listMayCollate = true;
  if (mayOrderRows(sql)) sources.rowMayCollate = true;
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

using PlacedEntry = std::pair<std::string, SchemaEntry>;  // With its schema's name.

// Takes out and gives each view that is named and each trigger on a table that is, and adds their
// words. With `allTriggers` it takes the other triggers too.
std::vector<std::string> followViewsAndTriggers(std::vector<PlacedEntry>& entries,
                                                std::set<std::string>& words, bool allTriggers) {
  std::vector<std::string> followed;
  const auto follow = [&](const PlacedEntry& placed) {
    const SchemaEntry& entry = placed.second;
    const bool mayRun = entry.type == "trigger"
                            ? allTriggers || words.contains(inUpperCase(entry.table))
                            : entry.type == "view" && words.contains(inUpperCase(entry.name));
    if (mayRun) addWords(followed.emplace_back(entry.sql), words);
    return mayRun;
  };
  while (std::erase_if(entries, follow) != 0) {
  }
  return followed;
}

// Returns false if the authorizer hides the schema.
bool addEntries(sqlite3* db, std::string_view schema, std::vector<PlacedEntry>& entries) {
  std::optional<std::vector<SchemaEntry>> stored = readStoredSchema(db, schema);
  if (!stored) return false;
  for (SchemaEntry& entry : *stored) entries.emplace_back(schema, std::move(entry));
  return true;
}

}  // namespace

ComparisonSources findComparisonSources(sqlite3* db, std::string_view schema) {
  ComparisonSources sources;
  std::set<std::string> words;
  bool isKnown = true;
  bool writes = false;  // A foreign key may then set off a trigger on any table.
  for (sqlite3_stmt* statement : runningStatements(db)) {
    const char* sql = sqlite3_sql(statement);
    isKnown = isKnown && sql != nullptr;
    if (sql == nullptr) continue;
    writes = writes || sqlite3_stmt_readonly(statement) == 0;
    if (hasListQuery(sql)) sources.listMayBeQuery = true;
    noteCollations(sql, sources);
    addWords(sql, words);
  }
  // The comparison may also be in a view or trigger, and those of no other schema can name the
  // table.
  std::vector<PlacedEntry> entries;
  if (!isKnown || !addEntries(db, schema, entries) || !addEntries(db, "temp", entries)) {
    sources.listMayCollate = sources.rowMayCollate = true;
  }
  for (const std::string& sql : followViewsAndTriggers(entries, words, writes)) {
    noteCollations(sql, sources);
  }
  return sources;
}

bool mayUseTextAffinity(sqlite3* db) {
  std::set<std::string> words;
  for (sqlite3_stmt* statement : runningStatements(db)) {
    const char* sql = sqlite3_sql(statement);
    if (sql == nullptr) return true;
    addWords(sql, words);
  }
  std::vector<PlacedEntry> entries;
  for (const std::string& schema : schemaNames(db)) {
    if (!addEntries(db, schema, entries)) return true;
  }
  followViewsAndTriggers(entries, words, false);
  if (words.contains("CAST") || words.contains("NATURAL")) return true;
  return std::any_of(entries.begin(), entries.end(), [&](const PlacedEntry& placed) {
    const SchemaEntry& table = placed.second;
    return table.type == "table" && words.contains(inUpperCase(table.name)) &&
           std::any_of(words.begin(), words.end(), [&](const std::string& word) {
             return isTextColumn(db, placed.first, table.name, word);
           });
  });
}

}  // namespace cel::sql
