#include "ext/tables/rules/rules_table.h"

#include <algorithm>
#include <array>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/value/numbers.h"
#include "ext/binding/call_arguments.h"
#include "ext/tables/rules/stable_calls.h"

namespace cel::sql::rules {
namespace {

constexpr int kRowidColumn = -1;

bool isNull(sqlite3_value* value) { return sqlite3_value_type(value) == SQLITE_NULL; }

bool has(const std::string& plan, Given given) {
  return plan.find(static_cast<char>(given)) != std::string::npos;
}

// A match in one partition must not look less than half as dear as a match in all. SQLite would
// then run each side of an OR by itself, and for that it drops or retests the arguments.
int64_t estimateRows(const std::string& plan) {
  const auto keys = std::count_if(plan.begin(), plan.end(),
                                  [](char use) { return isDigit(use) || isPartitionList(use); });
  if (has(plan, Given::Argument)) return 52 + (48 >> keys);
  if (has(plan, Given::Rowid)) return 1;
  if (keys != 0) return 1000;
  return has(plan, Given::LeastRowid) ? 500'000 : 1'000'000;
}

}  // namespace

// sqlite3_value_numeric_type() would convert the value itself, and in SQLite 3.53 crashes on a
// copy.
std::optional<int64_t> rowidIn(sqlite3_value* value) {
  const int storage = sqlite3_value_type(value);
  if (storage == SQLITE_INTEGER) return sqlite3_value_int64(value);
  if (storage == SQLITE_FLOAT) return exactInt(Value::real(sqlite3_value_double(value)));
  if (storage != SQLITE_TEXT) return std::nullopt;
  const std::string_view text = trimSpaces(textOf(value));
  if (const std::optional<int64_t> integer = parseInt(text)) return integer;
  const std::optional<double> number = parseDouble(text);
  return number ? exactInt(Value::real(*number)) : std::nullopt;
}

// Connecting reads nothing, so that a table in any state can be dropped.
RulesTable::RulesTable(Connection& connection, const TableArguments& arguments)
    : sqlite3_vtab{},
      connection_(connection),
      definition_(arguments),
      store_(connection, arguments, definition_) {
  declare();
  if (!arguments.isNew) return;
  declarations();
  store_.create();
}

void RulesTable::declare() const {
  std::string sql = "CREATE TABLE x(expr";
  for (const std::string& column : definition_.columns) sql += ", " + quoteSql(column);
  // As in FTS5, the first hidden column has the table's name, and takes commands.
  sql += concat(", ", quoteSql(definition_.commandColumn), " HIDDEN");
  for (int i = 1; i < kMaxArguments; ++i) sql += concat(", ", argumentName(i), " HIDDEN");
  sqlite3* db = connection_.db();
  checkHost(db, sqlite3_declare_vtab(db, (sql + ", error HIDDEN, is_indexed HIDDEN)").c_str()));
  sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1);
  sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

// Of a constraint that is not an argument.
std::optional<char> RulesTable::useOf(sqlite3_index_info& info, int constraint) const {
  const int column = info.aConstraint[constraint].iColumn;
  const int op = info.aConstraint[constraint].op;
  if (info.aConstraint[constraint].usable == 0) return std::nullopt;
  if (column == kRowidColumn &&
      (op == SQLITE_INDEX_CONSTRAINT_GT || op == SQLITE_INDEX_CONSTRAINT_GE)) {
    return static_cast<char>(Given::LeastRowid);
  }
  const bool isNullTest = op == SQLITE_INDEX_CONSTRAINT_ISNULL;
  if (op != SQLITE_INDEX_CONSTRAINT_EQ && op != SQLITE_INDEX_CONSTRAINT_IS && !isNullTest)
    return std::nullopt;
  if (column == kRowidColumn) return static_cast<char>(Given::Rowid);
  const std::vector<size_t>& keys = definition_.partitionColumns;
  const auto key = std::find(keys.begin(), keys.end(), static_cast<size_t>(column) - 1);
  if (key == keys.end() ||
      !equalIgnoringCase(sqlite3_vtab_collation(&info, constraint), "BINARY")) {
    return std::nullopt;
  }
  const Given first = sqlite3_vtab_in(&info, constraint, -1) != 0 ? Given::FirstPartitionList
                                                                  : Given::FirstPartition;
  return static_cast<char>(static_cast<char>(first) + (key - keys.begin()));
}

bool RulesTable::plan(sqlite3_index_info& info) const {
  const auto arguments = ArgumentPlan::take(info, firstArgumentColumn(), kMaxArguments);
  if (!arguments) return false;
  requireOneFirstArgument(*arguments);
  info.idxNum = arguments->toNumber();
  std::string plan(arguments->size(), static_cast<char>(Given::Argument));
  const bool isMatching = !plan.empty();

  // SQLite tests these again, so each need only narrow.
  for (int i = 0; i < info.nConstraint; ++i) {
    const std::optional<char> use = useOf(info, i);
    if (!use || plan.find(*use) != std::string::npos) continue;
    // Given one value at a time, SQLite would test each row again as `=`, without the affinity and
    // the collation that the IN has.
    if (isPartitionList(*use)) sqlite3_vtab_in(&info, i, 1);
    plan += *use;
    info.aConstraintUsage[i] = {static_cast<int>(plan.size()), 0};
  }
  info.estimatedRows = estimateRows(plan);
  info.estimatedCost = static_cast<double>(info.estimatedRows);
  // While it weighs an OR, SQLite also asks about plans that have none of the arguments.
  const bool usesArguments = (info.colUsed >> std::min(firstArgumentColumn(), 63) & 1U) != 0;
  if (usesArguments && !isMatching) {
    info.estimatedCost *= 1e9;
    // An UPDATE reads every column.
    if (info.colUsed != ~sqlite3_uint64{0}) info.idxNum = kLacksArguments;
  }

  info.orderByConsumed = static_cast<int>(
      info.nOrderBy == 1 && info.aOrderBy[0].iColumn == kRowidColumn && info.aOrderBy[0].desc == 0);
  info.idxStr = sqlite3_mprintf("%s", plan.c_str());
  if (info.idxStr == nullptr) throwOutOfMemory();
  info.needToFreeIdxStr = 1;
  return true;
}

// Read when first needed, because they may name messages that are loaded after the table is opened.
const Declarations* RulesTable::declarations() {
  if (definition_.declarations && declarations_ == nullptr) {
    declarations_ =
        std::make_unique<Declarations>(*definition_.declarations, connection_.compiler());
  }
  return declarations_.get();
}

Conjunctions RulesTable::admit(std::string_view source) {
  const Compiler compiler = connection_.compiler();
  if (const Declarations* declared = declarations()) declared->check(source, compiler);
  compileOrExplain(source, {}, compiler, {});
  return conjunctionsOf(source, compiler);
}

int64_t RulesTable::update(SqlArguments values) {
  std::vector<StoredRule> removed;
  const bool isInsert = isNull(values[0]);
  if (!isInsert) {
    std::optional<StoredRule> old = store_.read(sqlite3_value_int64(values[0]));
    if (!old) return 0;  // An earlier row of the statement has replaced it.
    removed.push_back(std::move(*old));
    if (values.size() == 1) return store_.change(removed, nullptr);
  }

  const SqlArguments columns = values.subspan(2);
  const SqlArguments hidden = columns.subspan(static_cast<size_t>(firstArgumentColumn()));
  if (isInsert && !isNull(hidden[0])) {
    runCommand(hidden[0]);
    return sqlite3_last_insert_rowid(connection_.db());
  }
  if (isInsert && !std::all_of(hidden.begin(), hidden.end(), isNull)) {
    throwMisuse("the hidden columns of a cel_rules table cannot be written");
  }

  NewRule rule{rowidIn(values[1]), columns[0], columns.subspan(1, definition_.columns.size()), {}};
  if (!rule.id && !(isInsert && isNull(values[1]))) {
    throw HostError(SQLITE_MISMATCH, "datatype mismatch: a rowid must be an integer");
  }
  const std::string& name = store_.tables().name();
  const std::optional<std::string_view> source = sourceOf(rule.expr);
  if (!source) {
    throw HostError(SQLITE_CONSTRAINT_NOTNULL,
                    concat("NOT NULL constraint failed: ", name, ".expr"));
  }
  // To change another column needs neither the rule's functions nor its message types.
  const bool isSameRule = !isInsert && removed[0].source() == *source;
  rule.conjunctions = isSameRule ? store_.conjunctionsIn(removed[0]) : admit(*source);

  if (rule.id && (isInsert || *rule.id != removed[0].id)) {
    if (std::optional<StoredRule> other = store_.read(*rule.id)) {
      if (sqlite3_vtab_on_conflict(connection_.db()) != SQLITE_REPLACE) {
        throw HostError(SQLITE_CONSTRAINT_ROWID,
                        concat("UNIQUE constraint failed: ", name, ".rowid"));
      }
      removed.push_back(std::move(*other));
    }
  }
  return store_.change(removed, &rule);
}

void RulesTable::runCommand(sqlite3_value* command) {
  const std::string_view name = textOf(command);
  if (equalIgnoringCase(name, "rebuild")) return store_.rebuild();
  if (equalIgnoringCase(name, "integrity-check")) return store_.checkIntegrity();
  throwMisuse(
      concat("unknown command ", inQuotes(name),
             "; the commands are 'rebuild' and 'integrity-check', and a rule goes in expr"));
}

bool RulesTable::canUseIndex() {
  if (generation_ != connection_.generation()) {
    canUseIndex_ = !hidesStableFunctions(connection_.compiler().functions);
    generation_ = connection_.generation();
  }
  return canUseIndex_;
}

}  // namespace cel::sql::rules
