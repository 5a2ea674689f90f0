// What a cel_filter table knows of the table or view beneath it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ext/host/affinity.h"
#include "ext/host/stored_schema.h"
#include "ext/tables/filter/definition.h"
#include "ext/tables/filter/json_path.h"

namespace cel::sql {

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
  // A view's column that has no affinity at all, so that it takes that of what it is compared with.
  bool isExpression = false;
  std::string collation = "BINARY";

  std::string indexCollation = "BINARY";  // That of an index on it, if there is one.
  bool leadsAnIndex = false;
  bool isUnique = false;
  bool isInKey = false;  // The primary key of a WITHOUT ROWID table, if all of that is exposed.
  std::vector<IndexedPath> indexedPaths;

  // Whether statements that were compiled for one are right for the other.
  bool behavesLike(const Column& other) const;
  // As SQL, a type with the column's affinity. It is the declared one if that will do, since hosts
  // read types such as BOOLEAN.
  std::string typeToDeclare() const;
};

struct BaseTable {
  enum class Sort : uint8_t { Table, View, Virtual };

  std::string schema;
  std::string sql;  // For a FROM clause.
  Sort sort = Sort::Table;
  std::string module;  // Of a virtual table.
  Encoding encoding = Encoding::Utf8;
  std::vector<Column> columns;  // Only those that the definition exposes.
  std::string rowidSql;  // Empty if there is no rowid, or if it would reveal an unlisted column.

  bool mayBeInHiddenOrder = false;  // A scan could give rows in the order of an unlisted column.

  // Only a real table applies affinity to what it stores. A view may be a union of unlike columns.
  bool storesByAffinity() const { return sort == Sort::Table; }
};

// Where the base is, and what its schema says.
struct BaseLocation {
  std::string schema;
  std::vector<SchemaEntry> entries;
  size_t position = 0;       // Of the base among them.
  uint64_t fingerprint = 0;  // Of every definition that the base may depend on.
};

// Throws a Failure if the base is missing. Nothing if the authorizer hides the schema.
std::optional<BaseLocation> locateBase(sqlite3* db, const Definition& definition);

// Throws a Failure if a listed column is missing.
BaseTable inspectBase(sqlite3* db, const Definition& definition, const BaseLocation& location);

// Whether the columns of a base that is no view are still declared as they were. It asks nothing
// of the authorizer.
bool hasSameColumns(sqlite3* db, const Definition& definition, const BaseTable& base);

bool isBuiltInCollation(std::string_view name);

}  // namespace cel::sql
