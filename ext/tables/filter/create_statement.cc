#include "ext/tables/filter/create_statement.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "ext/host/sql_reader.h"

namespace cel::sql {
namespace {

std::vector<std::string_view> nextList(SqlReader& reader) {
  for (; !reader.atEnd(); reader.skipToken()) {
    if (auto parts = reader.list()) return std::move(*parts);
  }
  return {};
}

IndexKey readKey(std::string_view text) {
  IndexKey key;
  SqlReader reader(text);
  while (reader.accept("(")) {
  }
  key.column = reader.name().value_or("");
  while (!reader.atEnd()) {
    if (reader.acceptKeyword("COLLATE")) {
      key.collation = reader.name().value_or("");
    } else if (!reader.accept(")") && !reader.acceptKeyword("ASC") &&
               !reader.acceptKeyword("DESC") && !reader.acceptKeyword("AUTOINCREMENT")) {
      key.column.clear();
      reader.skipToken();
    }
  }
  return key;
}

std::vector<IndexKey> readKeys(SqlReader& reader) {
  std::vector<IndexKey> keys;
  for (const std::string_view part : nextList(reader)) keys.push_back(readKey(part));
  return keys;
}

bool isTableConstraint(SqlReader reader) {
  const auto starts = {"CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"};
  return std::any_of(starts.begin(), starts.end(),
                     [&](const char* word) { return reader.acceptKeyword(word); });
}

// A column with its constraints, or constraints of the table, which need no commas between them.
void readTablePart(SqlReader reader, TableOutline& table) {
  const bool isColumn = !isTableConstraint(reader);
  if (isColumn) table.columns.push_back(reader.name().value_or(""));
  while (!reader.atEnd()) {
    const bool isPrimaryKey = reader.acceptKeyword("PRIMARY") && reader.acceptKeyword("KEY");
    if (!isPrimaryKey && !reader.acceptKeyword("UNIQUE")) {
      if (!reader.list()) reader.skipToken();
      continue;
    }
    if (isPrimaryKey && reader.acceptKeyword("DESC")) table.keyMayBeRowid = false;
    table.constraints.push_back(
        {.keys = isColumn ? std::vector{IndexKey{table.columns.back(), {}, ""}} : readKeys(reader),
         .isUnique = true,
         .isPrimaryKey = isPrimaryKey});
  }
}

}  // namespace

TableOutline readCreateTable(std::string_view sql) {
  TableOutline table;
  SqlReader reader(sql);
  for (const std::string_view part : nextList(reader)) readTablePart(SqlReader(part), table);
  table.isStrict = SqlReader(reader).skipPast("STRICT");
  table.hasRowid = !reader.skipPast("WITHOUT");
  return table;
}

IndexOutline readCreateIndex(std::string_view sql) {
  IndexOutline index;
  SqlReader reader(sql);
  index.isUnique = reader.acceptKeyword("CREATE") && reader.acceptKeyword("UNIQUE");
  index.keys = readKeys(reader);
  index.isPartial = reader.acceptKeyword("WHERE");
  auto extractions = readIndexKeys(sql);
  for (size_t i = 0; i < std::min(extractions.size(), index.keys.size()); ++i)
    index.keys[i].extraction = std::move(extractions[i]);
  return index;
}

std::string readCreateVirtualTable(std::string_view sql) {
  SqlReader reader(sql);
  reader.skipPast("USING");
  std::string module = reader.name().value_or("");
  std::transform(module.begin(), module.end(), module.begin(), toLower);
  return module;
}

}  // namespace cel::sql
