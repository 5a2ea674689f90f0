#include "ext/tables/rules/shadow_tables.h"

#include <algorithm>
#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/boundary.h"

namespace cel::sql::rules {
namespace {

constexpr std::string_view kContent = "content";
constexpr std::string_view kIndex = "idx";
constexpr std::string_view kConfig = "config";
constexpr std::array kSuffixes{kContent, kIndex, kConfig};

// Such as ", c0, c1".
std::string listedColumns(size_t count) {
  std::string list;
  for (size_t i = 0; i < count; ++i) list += concat(", c", i);
  return list;
}

}  // namespace

ShadowTables::Run::Run(ShadowTables& tables, Sql sql)
    : tables_(tables), statement_(tables.statementFor(sql)) {}

ShadowTables::Run::~Run() {
  statement_.reset();
  if (bound_ != 0) sqlite3_clear_bindings(statement_.get());
  tables_.isBusy_ = false;
}

void ShadowTables::Run::bind(int64_t number) { statement_.bind(++bound_, Parameter(number)); }
void ShadowTables::Run::bind(sqlite3_value* value) { statement_.bind(++bound_, value); }

void ShadowTables::Run::bind(std::string_view bytes) {
  checkHost(tables_.connection_.db(),
            sqlite3_bind_blob64(statement_.get(), ++bound_, bytes.empty() ? "" : bytes.data(),
                                bytes.size(), SQLITE_STATIC));
}

bool ShadowTables::Run::step() {
  // A search holds values while it reads blocks, and a callback or a trigger may evaluate.
  const Connection::Nested nested(tables_.connection_);
  tables_.isBusy_ = true;
  return statement_.step();
}

ShadowTables::ShadowTables(Connection& connection, const TableArguments& arguments,
                           const Definition& definition)
    : connection_(connection),
      schema_(arguments.schema),
      name_(arguments.name),
      definition_(definition) {}

bool ShadowTables::isSuffix(std::string_view suffix) {
  return std::any_of(kSuffixes.begin(), kSuffixes.end(),
                     [&](std::string_view known) { return equalIgnoringCase(known, suffix); });
}

std::string ShadowTables::table(std::string_view suffix) const {
  return concat(quoteSql(schema_), ".", quoteSql(concat(name_, "_", suffix)));
}

void ShadowTables::createTable(std::string_view verb, std::string_view suffix) {
  std::string columns = "version, stamp";
  if (suffix == kIndex) columns = "low BLOB UNIQUE, block BLOB";
  if (suffix == kContent) {
    columns = "id INTEGER PRIMARY KEY, expr, conjunctions BLOB" +
              listedColumns(definition_.columns.size());
  }
  Statement(connection_.db(), concat(verb, " ", table(suffix), "(", columns, ")")).step();
}

void ShadowTables::create() {
  for (const std::string_view suffix : kSuffixes) createTable("CREATE TABLE", suffix);
}

void ShadowTables::createDerived() {
  for (const std::string_view suffix : {kIndex, kConfig}) {
    createTable("CREATE TABLE IF NOT EXISTS", suffix);
  }
}

void ShadowTables::drop() {
  statements_ = {};
  for (const std::string_view suffix : kSuffixes) {
    Statement(connection_.db(), "DROP TABLE IF EXISTS " + table(suffix)).step();
  }
}

// SQLite connects the table anew afterwards, whether or not the change is kept.
void ShadowTables::rename(std::string_view name) {
  statements_ = {};
  for (const std::string_view suffix : kSuffixes) {
    const std::string target = quoteSql(concat(name, "_", suffix));
    Statement(connection_.db(), concat("ALTER TABLE ", table(suffix), " RENAME TO ", target))
        .step();
  }
}

std::string ShadowTables::textOf(Sql sql) const {
  const std::string content = table(kContent);
  const std::string index = table(kIndex);
  const std::string config = table(kConfig);
  const std::string columns = "expr, conjunctions" + listedColumns(definition_.columns.size());
  switch (sql) {
    case Sql::ReadConfig: return "SELECT version, stamp FROM " + config;
    case Sql::WriteStamp: return concat("UPDATE ", config, " SET stamp = ?");
    case Sql::ClearConfig: return "DELETE FROM " + config;
    case Sql::InsertConfig: return concat("INSERT INTO ", config, "(version, stamp) VALUES (?, ?)");
    case Sql::ReadSource: return concat("SELECT expr FROM ", content, " WHERE id = ?");
    case Sql::ReadRule: return concat("SELECT ", columns, " FROM ", content, " WHERE id = ?");
    case Sql::ListRules:
      return concat("SELECT id FROM ", content, " WHERE id >= ? ORDER BY id LIMIT ?");
    case Sql::WriteRule: {
      std::string places = "?, ?, ?";
      for (size_t i = 0; i < definition_.columns.size(); ++i) places += ", ?";
      return concat("REPLACE INTO ", content, "(id, ", columns, ") VALUES (", places, ")");
    }
    case Sql::WriteConjunctions:
      return concat("UPDATE ", content, " SET conjunctions = ?2 WHERE id = ?1");
    case Sql::DeleteRule: return concat("DELETE FROM ", content, " WHERE id = ?");
    case Sql::FindBlock:
      return concat("SELECT low, block FROM ", index, " WHERE low <= ? ORDER BY low DESC LIMIT 1");
    case Sql::CountBlocks: return "SELECT count(*) FROM " + index;
    case Sql::WriteBlock: return concat("INSERT INTO ", index, "(low, block) VALUES (?, ?)");
    case Sql::UpdateBlock: return concat("UPDATE ", index, " SET block = ?2 WHERE low = ?1");
    case Sql::DeleteBlock: return concat("DELETE FROM ", index, " WHERE low = ?");
    case Sql::ClearBlocks: break;
  }
  return "DELETE FROM " + index;
}

const Statement& ShadowTables::statementFor(Sql sql) {
  requireIdle();
  Statement& statement = statements_[static_cast<size_t>(sql)];
  // Otherwise a forged file could put any virtual table in a shadow table's place.
  if (statement.get() == nullptr) {
    statement = Statement(connection_.db(), textOf(sql), SQLITE_PREPARE_NO_VTAB);
  }
  return statement;
}

void ShadowTables::requireIdle() const {
  if (isBusy_) throwMisuse(concat(inQuotes(name_), " is used from within its own shadow tables"));
}

void ShadowTables::throwDamaged(std::string_view problem) const {
  throw HostError(SQLITE_CORRUPT_VTAB,
                  concat("the index of ", inQuotes(name_), " is damaged: ", problem,
                         "; mend it with INSERT INTO ", quoteSql(name_), "(",
                         quoteSql(definition_.commandColumn), ") VALUES ('rebuild')"));
}

}  // namespace cel::sql::rules
