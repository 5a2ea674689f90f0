#include "ext/tables/filter/base_table.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/boundary.h"
#include "ext/host/sql_reader.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

struct StoredColumn {
  std::string name;
  std::string declaredType;
  bool isPrimaryKey;
  bool isHidden;
};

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
  Inspector(sqlite3* db, const Definition& definition) : db_(db), definition_(definition) {}

  BaseTable run() {
    locate();
    base_.sql = concat(quoteSql(base_.schema), ".", quoteSql(definition_.baseName), " AS t");
    readEncoding();
    readStoredColumns();
    for (const InputSpec& listed : definition_.columns) addColumn(listed);
    for (const StoredColumn& stored : stored_) {
      if (definition_.columns.empty() && !stored.isHidden) addColumn({stored.name, ""});
    }
    if (base_.sort == BaseTable::Sort::Table) {
      readIndexes();
      findRowid();
    }
    const bool hidesColumns =
        std::any_of(stored_.begin(), stored_.end(), [&](const StoredColumn& stored) {
          return !stored.isHidden && findExposed(stored.name) == nullptr;
        });
    base_.mayBeInHiddenOrder =
        hidesColumns && (base_.sort != BaseTable::Sort::Table || hasHiddenKey_);
    return std::move(base_);
  }

 private:
  Statement pragma(std::string_view name, std::string_view argument) const {
    return {db_,
            concat("PRAGMA ", quoteSql(base_.schema), ".", name, "(", quoteSql(argument), ")")};
  }

  Statement schemaEntry(std::string_view schema, std::string_view name,
                        std::string_view types) const {
    Statement entry(db_,
                    concat("SELECT type, rootpage, sql FROM ", quoteSql(schema),
                           ".sqlite_master WHERE name = ? COLLATE NOCASE AND type IN ", types));
    entry.bind(1, std::string(name));
    return entry;
  }

  // Only what the schema lists: a table-valued function could read files, say, on its behalf.
  void locate() {
    std::vector<std::string> schemas;
    const Statement databases(db_, "PRAGMA database_list");
    while (databases.step()) {
      std::string schema = databases.text(1);
      if (!definition_.baseSchema.empty() && !equalIgnoringCase(schema, definition_.baseSchema))
        continue;
      schemas.insert(schema == "temp" ? schemas.begin() : schemas.end(), schema);
    }
    for (const std::string& schema : schemas) {
      const Statement entry = schemaEntry(schema, definition_.baseName, "('table', 'view')");
      if (!entry.step()) continue;
      base_.schema = schema;
      if (entry.integer(1) == 0)
        base_.sort = entry.text(0) == "view" ? BaseTable::Sort::View : BaseTable::Sort::Virtual;
      return;
    }
    throwMisuse(concat("no such table: ", printable(definition_.baseSchema),
                       definition_.baseSchema.empty() ? "" : ".", printable(definition_.baseName)));
  }

  void readEncoding() {
    const Statement encoding(db_, "PRAGMA encoding");
    const std::string name = encoding.step() ? encoding.text(0) : "";
    if (name == "UTF-16le") base_.encoding = Encoding::Utf16Le;
    if (name == "UTF-16be") base_.encoding = Encoding::Utf16Be;
  }

  void readStoredColumns() {
    const Statement info = pragma("table_xinfo", definition_.baseName);
    while (info.step())
      stored_.push_back({info.text(1), info.text(2), info.integer(5) != 0, info.integer(6) == 1});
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
    if (stored == nullptr)
      throwMisuse(
          concat("no such column: ", printable(definition_.baseName), ".", printable(listed.name)));
    if (findExposed(listed.name) != nullptr)
      throwMisuse(concat("the column ", inQuotes(listed.name), " is listed twice"));
    Column& column = base_.columns.emplace_back();
    column.variable = {listed.name,
                       listed.type.empty() ? defaultTypeFor(stored->declaredType) : listed.type};
    column.sql = "t." + quoteSql(stored->name);
    column.declaredType = stored->declaredType;
    const std::string plain = column.sql + " COLLATE BINARY";
    if (wouldEqual(plain, "5", "'5.0'")) {
      column.affinity = Affinity::Numeric;
    } else if (wouldEqual(plain, "'5'", "5")) {
      column.affinity = Affinity::Text;
    }
    column.indexCollation = column.collation = collationOf(*stored, column);
  }

  // Asks SQLite how the column would compare if it held `content`. That covers views and the ANY of
  // STRICT tables, where the declared type does not tell.
  bool wouldEqual(std::string_view columnSql, std::string_view content,
                  std::string_view other) const {
    const Statement probe(
        db_, concat("SELECT c = ", other, " FROM (SELECT ", columnSql, " AS c FROM ", base_.sql,
                    " WHERE 0 UNION ALL SELECT ", content, " LIMIT 1)"));
    return probe.step() && probe.integer(0) != 0;
  }

  std::string collationOf(const StoredColumn& stored, const Column& column) const {
    if (base_.sort == BaseTable::Sort::View) {
      if (wouldEqual(column.sql, "'a'", "'A'")) return "NOCASE";
      return wouldEqual(column.sql, "'a'", "'a '") ? "RTRIM" : "BINARY";
    }
    const char* name = nullptr;
    checkHost(db_, sqlite3_table_column_metadata(db_, base_.schema.c_str(),
                                                 definition_.baseName.c_str(), stored.name.c_str(),
                                                 nullptr, &name, nullptr, nullptr, nullptr));
    return usableCollation(name);
  }

  // An application's own collation may not be registered on this connection.
  std::string usableCollation(std::string name) const {
    if (!isBuiltInCollation(name)) {
      return Statement::compiles(db_, "SELECT '' = '' COLLATE " + quoteSql(name)) ? name : "BINARY";
    }
    std::transform(name.begin(), name.end(), name.begin(), toUpper);
    return name;
  }

  void readIndexes() {
    const Statement indexes = pragma("index_list", definition_.baseName);
    while (indexes.step()) {
      hasPrimaryKeyIndex_ = hasPrimaryKeyIndex_ || indexes.text(3) == "pk";
      readIndex(indexes.text(1), indexes.integer(2) != 0, indexes.integer(4) != 0);
    }
  }

  void readIndex(const std::string& name, bool isUnique, bool isPartial) {
    const Statement entry = schemaEntry(base_.schema, name, "('index')");
    const auto extractions = readIndexKeys(entry.step() ? entry.text(2) : "");
    const Statement keys = pragma("index_xinfo", name);
    Column* leader = nullptr;
    size_t count = 0;
    for (; keys.step() && keys.integer(5) != 0; ++count) {
      const JsonExtraction* extraction =
          count < extractions.size() && extractions[count] ? &*extractions[count] : nullptr;
      Column* column = keys.integer(1) >= 0 || extraction != nullptr
                           ? findExposed(extraction == nullptr ? keys.text(2) : extraction->column)
                           : nullptr;
      hasHiddenKey_ = hasHiddenKey_ || column == nullptr;
      // A partial index does not show that its expression can be computed for every row.
      if (column == nullptr || isPartial) continue;
      const std::string collation = usableCollation(keys.text(4));
      if (extraction != nullptr) {
        column->indexedPaths.push_back(
            {extraction->path, extraction->toSql(column->sql), collation});
        continue;
      }
      if (!column->leadsAnIndex) column->indexCollation = collation;
      if (count == 0) (leader = column)->leadsAnIndex = true;
    }
    if (leader != nullptr && isUnique && count == 1) leader->isUnique = true;
  }

  void findRowid() {
    for (const StoredColumn& stored : stored_) {
      if (!stored.isPrimaryKey || hasPrimaryKeyIndex_) continue;
      Column* alias = findExposed(stored.name);
      if (alias == nullptr) {
        hasHiddenKey_ = true;
        return;
      }
      alias->leadsAnIndex = alias->isUnique = true;
      base_.rowidSql = alias->sql;
      return;
    }
    if (base_.columns.size() < stored_.size()) return;
    for (const std::string_view name : {"rowid", "_rowid_", "oid"}) {
      if (findStored(name) != nullptr) continue;
      if (Statement::compiles(db_, concat("SELECT t.", name, " FROM ", base_.sql)))
        base_.rowidSql = concat("t.", name);
      return;
    }
  }

  sqlite3* db_;
  const Definition& definition_;
  BaseTable base_;
  std::vector<StoredColumn> stored_;
  bool hasPrimaryKeyIndex_ = false;
  bool hasHiddenKey_ = false;
};

}  // namespace

bool Column::behavesLike(const Column& other) const {
  return variable.name == other.variable.name && variable.type == other.variable.type &&
         affinity == other.affinity && collation == other.collation;
}

BaseTable inspectBase(sqlite3* db, const Definition& definition) {
  return Inspector(db, definition).run();
}

bool isBuiltInCollation(std::string_view name) {
  return equalIgnoringCase(name, "BINARY") || equalIgnoringCase(name, "NOCASE") ||
         equalIgnoringCase(name, "RTRIM");
}

}  // namespace cel::sql
