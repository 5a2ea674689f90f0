#include "ext/tables/filter/base_table.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "engine/base/bytes.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/boundary.h"
#include "ext/host/sql_reader.h"
#include "ext/host/statement.h"
#include "ext/tables/filter/create_statement.h"

namespace cel::sql {
namespace {

struct StoredColumn {
  std::string name;
  std::string declaredType;
  bool isHidden = false;
};

struct ColumnMetadata {
  std::string declaredType;
  std::string collation;
};

// For a column of a table or a virtual table.
ColumnMetadata metadataOf(sqlite3* db, const std::string& schema, const std::string& table,
                          const std::string& column) {
  const char* type = nullptr;
  const char* collation = nullptr;
  checkHost(db, sqlite3_table_column_metadata(db, schema.c_str(), table.c_str(), column.c_str(),
                                              &type, &collation, nullptr, nullptr, nullptr));
  return {type == nullptr ? "" : type, collation};
}

uint64_t fingerprintOf(const std::vector<SchemaEntry>& entries, uint64_t seed) {
  for (const SchemaEntry& entry : entries) seed = mixHash(seed, hashBytes(entry.sql));
  return seed;
}

std::string defaultTypeFor(std::string_view declaredType) {
  const std::string word = SqlReader(declaredType).name().value_or("");
  const auto isAnyOf = [&](std::initializer_list<std::string_view> names) {
    return std::any_of(names.begin(), names.end(),
                       [&](auto name) { return equalIgnoringCase(word, name); });
  };
  if (isAnyOf({"BOOLEAN"})) return "bool";
  if (isAnyOf({"DATE", "DATETIME", "TIMESTAMP"})) return "timestamp";
  return isAnyOf({"JSON", "JSONB"}) ? "json" : "";
}

class Inspector {
 public:
  Inspector(sqlite3* db, const Definition& definition, const BaseLocation& location)
      : db_(db), definition_(definition), location_(location) {}

  BaseTable run() {
    const SchemaEntry& entry = location_.entries[location_.position];
    base_.schema = location_.schema;
    base_.sql = concat(quoteSql(base_.schema), ".", quoteSql(definition_.baseName), " AS t");
    readEncoding();
    if (entry.hasPages) {
      readTable(entry.sql);
    } else {
      base_.sort = entry.type == "view" ? BaseTable::Sort::View : BaseTable::Sort::Virtual;
      if (base_.sort == BaseTable::Sort::Virtual) base_.module = readCreateVirtualTable(entry.sql);
      readColumnsByPragma();
      if (stored_.empty()) readColumnsBySelecting();
    }
    for (const InputSpec& listed : definition_.columns) addColumn(listed);
    for (const StoredColumn& stored : stored_) {
      if (definition_.columns.empty() && !stored.isHidden) addColumn({stored.name, ""});
    }
    if (base_.sort == BaseTable::Sort::Table) readKeys();
    const bool hidesColumns =
        mayHaveOtherColumns_ ||
        std::any_of(stored_.begin(), stored_.end(), [&](const StoredColumn& stored) {
          return !stored.isHidden && findExposed(stored.name) == nullptr;
        });
    base_.mayBeInHiddenOrder =
        hidesColumns && (base_.sort != BaseTable::Sort::Table || hasHiddenKey_);
    return std::move(base_);
  }

 private:
  void readEncoding() {
    const Statement letter(db_, "SELECT CAST('a' AS BLOB)");
    letter.step();
    const std::string_view bytes = blobOf(sqlite3_column_value(letter.get(), 0));
    if (bytes.size() == 2) base_.encoding = bytes[0] == 'a' ? Encoding::Utf16Le : Encoding::Utf16Be;
  }

  ColumnMetadata metadata(const std::string& column) const {
    return metadataOf(db_, base_.schema, definition_.baseName, column);
  }

  void readTable(std::string_view sql) {
    outline_ = readCreateTable(sql);
    for (const std::string& name : outline_.columns)
      stored_.push_back({name, metadata(name).declaredType});
  }

  // No text lists the columns of a view or a virtual table.
  void readColumnsByPragma() {
    const std::optional<Statement> info =
        Statement::ifAuthorized(db_, concat("PRAGMA ", quoteSql(base_.schema), ".table_xinfo(",
                                            quoteSql(definition_.baseName), ")"));
    while (info && info->step())
      stored_.push_back({info->text(1), info->text(2), info->integer(6) == 1});
  }

  void readColumnsBySelecting() {
    const auto typeAt = [](const Statement& statement, int index) {
      const char* type = sqlite3_column_decltype(statement.get(), index);
      return type == nullptr ? "" : type;
    };
    mayHaveOtherColumns_ = !definition_.columns.empty();
    for (const InputSpec& listed : definition_.columns) {
      const std::optional<Statement> one = Statement::ifAuthorized(
          db_, concat("SELECT t.", quoteSql(listed.name), " FROM ", base_.sql));
      stored_.push_back({listed.name, one ? typeAt(*one, 0) : ""});
    }
    if (mayHaveOtherColumns_) return;
    const Statement all(db_, "SELECT * FROM " + base_.sql);
    for (int i = 0; i < sqlite3_column_count(all.get()); ++i) {
      const char* name = sqlite3_column_name(all.get(), i);
      if (name == nullptr) throwOutOfMemory();
      stored_.push_back({name, typeAt(all, i)});
    }
  }

  const StoredColumn* findStored(std::string_view name) const {
    const auto found = std::find_if(stored_.begin(), stored_.end(), [&](auto& column) {
      return equalIgnoringCase(column.name, name);
    });
    return found == stored_.end() ? nullptr : &*found;
  }

  Column* findExposed(std::string_view name) {
    const auto found = std::find_if(base_.columns.begin(), base_.columns.end(), [&](auto& column) {
      return equalIgnoringCase(column.variable.name, name);
    });
    return found == base_.columns.end() ? nullptr : &*found;
  }

  void addColumn(const InputSpec& listed) {
    const StoredColumn* stored = findStored(listed.name);
    if (stored == nullptr) {
      throwMisuse(
          concat("no such column: ", printable(definition_.baseName), ".", printable(listed.name)));
    }
    if (findExposed(listed.name) != nullptr)
      throwMisuse(concat("the column ", inQuotes(listed.name), " is listed twice"));
    Column& column = base_.columns.emplace_back();
    column.variable = {listed.name,
                       listed.type.empty() ? defaultTypeFor(stored->declaredType) : listed.type};
    column.sql = "t." + quoteSql(stored->name);
    column.declaredType = stored->declaredType;
    const bool takesAnything = outline_.isStrict && equalIgnoringCase(column.declaredType, "ANY");
    column.affinity = takesAnything ? Affinity::None : affinityOf(column.declaredType);
    if (base_.sort != BaseTable::Sort::View) {
      column.collation = usableCollation(metadata(stored->name).collation);
    } else if (Statement::ifAuthorized(db_, concat("SELECT ", column.sql, " FROM ", base_.sql))) {
      probeComparisons(column);
    }
    column.indexCollation = column.collation;
    column.variable.hasTextAffinity = column.affinity == Affinity::Text;
  }

  // The declared type does not tell how a view's column compares.
  void probeComparisons(Column& column) const {
    const std::string plain = column.sql + " COLLATE BINARY";
    if (wouldEqual(plain, "5", "'5.0'")) {
      column.affinity = Affinity::Numeric;
    } else if (wouldEqual(plain, "'5'", "5")) {
      column.affinity = Affinity::Text;
    } else {
      column.affinity = Affinity::None;
      column.isExpression = wouldEqual(plain, "5", "CAST('5' AS TEXT)");
    }
    if (wouldEqual(column.sql, "'a'", "'A'")) {
      column.collation = "NOCASE";
    } else if (wouldEqual(column.sql, "'a'", "'a '")) {
      column.collation = "RTRIM";
    }
  }

  // Asks SQLite how the column would compare if it held `content`.
  bool wouldEqual(std::string_view columnSql, std::string_view content,
                  std::string_view other) const {
    const Statement probe(
        db_, concat("SELECT c = ", other, " FROM (SELECT ", columnSql, " AS c FROM ", base_.sql,
                    " WHERE 0 UNION ALL SELECT ", content, " LIMIT 1)"));
    return probe.step() && probe.integer(0) != 0;
  }

  // An application's own collation may not be registered on this connection.
  std::string usableCollation(const std::string& name) const {
    if (!isBuiltInCollation(name)) {
      return Statement::compiles(db_, "SELECT '' = '' COLLATE " + quoteSql(name)) ? name : "BINARY";
    }
    return inUpperCase(name);
  }

  void readKeys() {
    std::vector<IndexOutline> indexes;
    const IndexOutline* rowidKey = nullptr;
    for (const IndexOutline& constraint : outline_.constraints) {
      if (isRowid(constraint)) {
        rowidKey = &constraint;
        continue;
      }
      if (constraint.isPrimaryKey && !outline_.hasRowid) markKeyColumns(constraint.keys);
      indexes.push_back(constraint);
    }
    for (const SchemaEntry& entry : location_.entries) {
      if (entry.type == "index" && equalIgnoringCase(entry.table, definition_.baseName))
        indexes.push_back(readCreateIndex(entry.sql));
    }
    // SQLite, too, looks at the newest first.
    std::for_each(indexes.rbegin(), indexes.rend(), [this](auto& index) { addIndex(index); });
    if (rowidKey != nullptr) {
      adoptRowidAlias(findExposed(rowidKey->keys[0].column));
    } else if (outline_.hasRowid && base_.columns.size() == stored_.size()) {
      findRowidName();
    }
  }

  bool isRowid(const IndexOutline& constraint) const {
    if (!constraint.isPrimaryKey || constraint.keys.size() != 1) return false;
    const StoredColumn* stored = findStored(constraint.keys[0].column);
    return outline_.hasRowid && outline_.keyMayBeRowid && stored != nullptr &&
           equalIgnoringCase(stored->declaredType, "INTEGER");
  }

  void markKeyColumns(const std::vector<IndexKey>& keys) {
    const auto isExposed = [&](const IndexKey& key) { return findExposed(key.column) != nullptr; };
    if (!std::all_of(keys.begin(), keys.end(), isExposed)) return;
    for (const IndexKey& key : keys) findExposed(key.column)->isInKey = true;
  }

  void addIndex(const IndexOutline& index) {
    for (const IndexKey& key : index.keys) {
      const std::string& name = key.extraction ? key.extraction->column : key.column;
      Column* column = name.empty() ? nullptr : findExposed(name);
      hasHiddenKey_ = hasHiddenKey_ || column == nullptr;
      // A partial index does not show that its expression can be computed for every row.
      if (column == nullptr || index.isPartial) continue;
      const std::string implied = key.extraction ? "BINARY" : column->collation;
      const std::string collation =
          key.collation.empty() ? implied : usableCollation(key.collation);
      if (key.extraction) {
        column->indexedPaths.push_back(
            {key.extraction->path, key.extraction->toSql(column->sql), collation});
        continue;
      }
      if (!column->leadsAnIndex) column->indexCollation = collation;
      if (&key == index.keys.data()) column->leadsAnIndex = true;
      if (index.isUnique && index.keys.size() == 1) column->isUnique = true;
    }
  }

  void adoptRowidAlias(Column* alias) {
    if (alias == nullptr) {
      hasHiddenKey_ = true;
      return;
    }
    alias->leadsAnIndex = alias->isUnique = true;
    base_.rowidSql = alias->sql;
  }

  void findRowidName() {
    for (const std::string_view name : {"rowid", "_rowid_", "oid"}) {
      if (findStored(name) != nullptr) continue;
      base_.rowidSql = concat("t.", name);
      return;
    }
  }

  sqlite3* db_;
  const Definition& definition_;
  const BaseLocation& location_;
  BaseTable base_;
  TableOutline outline_;
  std::vector<StoredColumn> stored_;
  bool mayHaveOtherColumns_ = false;
  bool hasHiddenKey_ = false;
};

}  // namespace

bool Column::behavesLike(const Column& other) const {
  return variable.name == other.variable.name && variable.type == other.variable.type &&
         affinity == other.affinity && collation == other.collation;
}

std::string Column::typeToDeclare() const {
  if (affinityOf(declaredType) == affinity && !declaredType.empty() &&
      !typeMentions(declaredType, "HIDDEN")) {
    return quoteSql(declaredType);
  }
  if (affinity == Affinity::None) return "";
  return affinity == Affinity::Text ? "TEXT" : "NUMERIC";
}

// Only what a schema lists will do: a table-valued function could read files, say, on its behalf.
std::optional<BaseLocation> locateBase(sqlite3* db, const Definition& definition) {
  const bool isAnywhere = definition.baseSchema.empty();
  if (equalIgnoringCase(definition.baseName, definition.name) &&
      (isAnywhere || equalIgnoringCase(definition.baseSchema, definition.schema))) {
    throwMisuse(concat(inQuotes(definition.name), " is defined on itself"));
  }
  const std::vector<std::string> schemas = schemaNames(db);
  std::vector<std::string> searched = isAnywhere ? schemas : std::vector{definition.baseSchema};
  for (const std::string& schema : schemas) {
    if (equalIgnoringCase(schema, definition.baseSchema)) searched = {schema};
  }
  for (const std::string& schema : searched) {
    std::optional<std::vector<SchemaEntry>> entries = readStoredSchema(db, schema);
    if (!entries) return std::nullopt;
    const auto found = std::find_if(entries->begin(), entries->end(), [&](auto& entry) {
      return (entry.type == "table" || entry.type == "view") &&
             equalIgnoringCase(entry.name, definition.baseName);
    });
    if (found == entries->end()) continue;
    uint64_t fingerprint = fingerprintOf(*entries, hashBytes(schema));
    // A temporary view may read any schema.
    for (size_t i = 1; i < schemas.size() && schema == "temp" && !found->hasPages; ++i) {
      if (const auto others = readStoredSchema(db, schemas[i]))
        fingerprint = fingerprintOf(*others, fingerprint);
    }
    const auto position = static_cast<size_t>(found - entries->begin());
    return BaseLocation{schema, std::move(*entries), position, fingerprint};
  }
  throwMisuse(concat("no such table: ", printable(definition.baseSchema), isAnywhere ? "" : ".",
                     printable(definition.baseName)));
}

BaseTable inspectBase(sqlite3* db, const Definition& definition, const BaseLocation& location) {
  return Inspector(db, definition, location).run();
}

bool hasSameColumns(sqlite3* db, const Definition& definition, const BaseTable& base) {
  return std::all_of(base.columns.begin(), base.columns.end(), [&](const Column& column) {
    const ColumnMetadata now =
        metadataOf(db, base.schema, definition.baseName, column.variable.name);
    return now.declaredType == column.declaredType &&
           (equalIgnoringCase(now.collation, column.collation) ||
            !isBuiltInCollation(now.collation));
  });
}

bool isBuiltInCollation(std::string_view name) {
  return equalIgnoringCase(name, "BINARY") || equalIgnoringCase(name, "NOCASE") ||
         equalIgnoringCase(name, "RTRIM");
}

}  // namespace cel::sql
