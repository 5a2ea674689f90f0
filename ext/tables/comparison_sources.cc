#include "ext/tables/comparison_sources.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/ascii.h"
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

std::string inUpperCase(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(), toUpper);
  return text;
}

void addWords(std::string_view sql, std::set<std::string>& words) {
  for (SqlReader reader(sql); !reader.atEnd();) {
    if (std::optional<std::string> word = reader.name()) {
      words.insert(inUpperCase(std::move(*word)));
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
  const std::string type = inUpperCase(code == SQLITE_OK && declared != nullptr ? declared : "");
  const auto has = [&](const char* part) { return type.find(part) != std::string::npos; };
  return !has("INT") && (has("CHAR") || has("CLOB") || has("TEXT"));
}

using PlacedEntry = std::pair<std::string, SchemaEntry>;  // With its schema's name.

// Adds the words of each view that is named, and of each trigger on a table that is.
void followViewsAndTriggers(std::vector<PlacedEntry>& entries, std::set<std::string>& words) {
  const auto follow = [&](const PlacedEntry& placed) {
    const SchemaEntry& entry = placed.second;
    if (entry.type != "view" && entry.type != "trigger") return false;
    if (!words.contains(inUpperCase(entry.type == "view" ? entry.name : entry.table))) return false;
    addWords(entry.sql, words);
    return true;
  };
  while (std::erase_if(entries, follow) != 0) {
  }
}

}  // namespace

ListSources findListSources(sqlite3* db, std::string_view schema) {
  ListSources sources;
  const auto hasCollatedList = [](std::string_view sql) {
    return SqlReader(sql).skipPast("COLLATE") &&
           (hasListQuery(sql) || SqlReader(sql).skipPast("OR"));
  };
  for (sqlite3_stmt* statement : runningStatements(db)) {
    const char* sql = sqlite3_sql(statement);
    if (sql != nullptr && hasListQuery(sql)) sources.mayBeQuery = true;
    if (sql == nullptr || hasCollatedList(sql)) sources.mayHaveOwnCollation = true;
  }
  // The IN may also be in a view or trigger, and those of no other schema can name the table.
  for (const std::string_view name : {schema, std::string_view("temp")}) {
    const std::optional<std::vector<SchemaEntry>> entries = readStoredSchema(db, name);
    if (!entries || std::any_of(entries->begin(), entries->end(), [&](const SchemaEntry& entry) {
          return !entry.hasPages && hasCollatedList(entry.sql);
        })) {
      sources.mayHaveOwnCollation = true;
    }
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
    std::optional<std::vector<SchemaEntry>> stored = readStoredSchema(db, schema);
    if (!stored) return true;
    for (SchemaEntry& entry : *stored) entries.emplace_back(schema, std::move(entry));
  }
  followViewsAndTriggers(entries, words);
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
