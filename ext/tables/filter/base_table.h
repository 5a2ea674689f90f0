// What a cel_filter table knows of the table or view beneath it.
#pragma once

#include <string>
#include <vector>

#include "ext/tables/filter/definition.h"
#include "ext/tables/filter/json_path.h"

namespace cel::sql {

// How a comparison with the column converts values.
enum class Affinity : uint8_t { None, Text, Numeric };

enum class Encoding : uint8_t { Utf8, Utf16Le, Utf16Be };

struct IndexedPath {
  JsonPath path;
  std::string sql;
  std::string collation;
};

struct Column {
  InputSpec variable;
  std::string sql;  // Qualified, so that SQLite never takes a missing column for a string.
  std::string declaredType;
  Affinity affinity = Affinity::None;
  std::string collation = "BINARY";

  std::string indexCollation = "BINARY";  // That of an index on it, if there is one.
  bool leadsAnIndex = false;
  bool isUnique = false;
  std::vector<IndexedPath> indexedPaths;

  // Whether statements that were compiled for one are right for the other.
  bool behavesLike(const Column& other) const;
};

struct BaseTable {
  enum class Sort : uint8_t { Table, View, Virtual };

  std::string schema;
  std::string sql;  // For a FROM clause.
  Sort sort = Sort::Table;
  Encoding encoding = Encoding::Utf8;
  std::vector<Column> columns;  // Only those that the definition exposes.
  std::string rowidSql;  // Empty if there is no rowid, or if it would reveal an unlisted column.

  bool mayBeInHiddenOrder = false;  // A scan could give rows in the order of an unlisted column.

  // Only a real table applies affinity to what it stores. A view may be a union of unlike columns.
  bool storesByAffinity() const { return sort == Sort::Table; }
};

// Throws a Failure if the base or a listed column is missing. `definition` lists no columns for
// all.
BaseTable inspectBase(sqlite3* db, const Definition& definition);

bool isBuiltInCollation(std::string_view name);

}  // namespace cel::sql
