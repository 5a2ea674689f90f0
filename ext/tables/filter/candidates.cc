#include "ext/tables/filter/candidates.h"

#include <algorithm>
#include <map>

#include "engine/base/concat.h"

namespace cel::sql {
namespace {

// After so many scans of a whole view, a join is served from an indexed copy of it.
constexpr int kFullScansBeforeCopying = 8;

std::string clause(std::string_view keyword, std::string_view separator,
                   const std::vector<std::string>& terms) {
  std::string sql;
  for (const std::string& term : terms) sql.append(sql.empty() ? keyword : separator).append(term);
  return sql;
}

// Whether every row of a SELECT is in the same place. On one table, one instruction gives them all.
// SQLite does not promise that, so on a version that we have not tested, each row is checked.
bool hasFixedRow(const BaseTable& base) {
  constexpr int kFirstUntested = 3054000;
  return base.sort == BaseTable::Sort::Table && sqlite3_libversion_number() < kFirstUntested;
}

}  // namespace

void Candidates::begin(std::shared_ptr<QueryMemory> memory) {
  if (memory != memory_) giveBack(std::exchange(statement_, {}));
  memory_ = std::move(memory);
  sqlite3_stmt* writer = runningWriter(table_.connection().db());
  isWriting_ = writer != nullptr;
  std::shared_ptr<InsertSnapshot> snapshot =
      isWriting_ ? InsertSnapshot::of(writer, table_, *memory_) : nullptr;

  const FilterTable::Visit visit(table_);
  table_.refresh();
  BaseCopy* copy = snapshot == nullptr ? nullptr : snapshot->copyFor(table_);
  if (copy == nullptr && isWorthCopying()) {
    try {
      ownCopy_ = std::make_unique<BaseCopy>(table_.connection().db(), table_.base());
    } catch (const HostError& error) {
      if (!error.isPlain()) throw;  // A column that the query does not need may fail.
    }
  }
  if (copy == nullptr) copy = ownCopy_.get();
  if (copy != copy_) giveBack(std::exchange(statement_, {}));
  snapshot_ = std::move(snapshot);
  copy_ = copy;
  if (copy_ == nullptr) return;
  findDenied();
  copy_->prepareFor(memory_->query);
}

// A join on a view's expression is always planned with the view as the inner loop, where SQLite
// cannot make an index of its own.
bool Candidates::isWorthCopying() {
  const BaseTable& base = table_.base();
  if (base.sort != BaseTable::Sort::View || copy_ != nullptr || statement_.get() == nullptr)
    return false;
  const auto& constraints = memory_->query.constraints;
  const bool joinsOnExpression =
      std::any_of(constraints.begin(), constraints.end(), [&](const OuterQuery::Constraint& term) {
        return term.isEquality() && base.columns[term.column].isExpression;
      });
  return joinsOnExpression &&
         sqlite3_stmt_status(statement_.get(), SQLITE_STMTSTATUS_FULLSCAN_STEP, 1) > 0 &&
         ++fullScans_ == kFullScansBeforeCopying;
}

Statement Candidates::borrow(std::string sql) {
  if (copy_ != nullptr) return {copy_->db(), std::move(sql)};
  return memory_->borrow(table_.connection().db(), std::move(sql));
}

void Candidates::giveBack(Statement statement) noexcept {
  // A statement on anything else could hold this very table, which would then never be released.
  if (statement.get() != nullptr && copy_ == nullptr &&
      table_.base().sort == BaseTable::Sort::Table)
    memory_->giveBack(std::move(statement));
}

const BaseTable* Candidates::pushdownTarget() const {
  return copy_ == nullptr || table_.base().storesByAffinity() ? &searched() : nullptr;
}

// The outer statement keeps the read transaction open, so the answer holds for the scan.
bool Candidates::hasRows(const Condition& condition) {
  Statement probe = borrow(concat("SELECT 1 FROM ", searched().sql, " WHERE ", condition.sql()));
  probe.bindAll(condition.parameters());
  const bool found = probe.step();
  giveBack(std::move(probe));
  return found;
}

void Candidates::select(std::span<const size_t> tested, const Condition& condition,
                        SqlArguments values) {
  OuterTerms terms = writeConstraints(
      memory_->query, searched(), values,
      [this] {
        if (!memory_->sources) memory_->sources = findComparisonSources(table_.connection().db());
        return *memory_->sources;
      },
      [this] {
        if (!memory_->mayMeetText)
          memory_->mayMeetText = mayUseTextAffinity(table_.connection().db());
        return *memory_->mayMeetText;
      });
  comparedAsText_ = std::move(terms.comparedAsText);
  try {
    prepare(tested, condition, std::move(terms));
  } catch (const HostError& error) {
    if (error.code() == SQLITE_AUTH && memory_->deniedInBase.empty()) {
      findDenied();
      return select(tested, condition, values);
    }
    // The connection may have lower limits than the condition needs.
    if (!error.isPlain() && error.code() != SQLITE_TOOBIG) throw;
    prepare(tested, {}, {});
  }
}

void Candidates::prepare(std::span<const size_t> tested, const Condition& condition,
                         OuterTerms terms) {
  if (!condition.holdsAlways()) terms.sql.insert(terms.sql.begin(), condition.sql());
  const std::string selected = selectList(tested);
  std::vector<std::string> order = writeOrder(memory_->query, stored());
  if (stored().mayBeInHiddenOrder) breakTies(order, !terms.sql.empty());
  // SQLite does not know that we read the base, so an INSERT into it would meet its own rows.
  // Sorting by what no index has makes the scan finish before it gives its first row.
  if (isWriting_ && copy_ == nullptr) order.insert(order.begin(), "random() IS NULL");
  std::string sql =
      concat("SELECT ", selected, " FROM ", stored().sql, clause(" WHERE ", " AND ", terms.sql),
             clause(" ORDER BY ", ", ", order));

  if (statement_.get() != nullptr && statement_.sql() == sql) {
    statement_.reset();
  } else {
    giveBack(std::exchange(statement_, {}));
    statement_ = borrow(std::move(sql));
  }
  firstValue_ = nullptr;
  areValuesFixed_ = false;
  statement_.bindAll(condition.parameters());
  auto index = static_cast<int>(condition.parameters().size());
  for (const OwnedValue& value : terms.values) statement_.bind(++index, value.get());
}

void Candidates::locateValuesIfMoved() {
  sqlite3_value* first = sqlite3_column_value(statement_.get(), 0);
  if (first == firstValue_) return;
  areValuesFixed_ = hasFixedRow(stored());
  values_.resize(positions_.size());
  for (size_t i = 0; i < positions_.size(); ++i) values_[i] = isSelected(i) ? valueOf(i) : nullptr;
  firstValue_ = first;
}

void Candidates::findDenied() {
  if (!memory_->deniedInBase.empty()) return;
  const BaseTable& base = table_.base();
  const auto isRefused = [&](const std::string& sql) {
    return !sql.empty() && !Statement::ifAuthorized(table_.connection().db(),
                                                    concat("SELECT ", sql, " FROM ", base.sql));
  };
  std::vector<bool> denied;
  denied.reserve(base.columns.size() + 1);
  for (const Column& column : base.columns) denied.push_back(isRefused(column.sql));
  denied.push_back(isRefused(base.rowidSql));
  memory_->deniedInBase = std::move(denied);
}

bool Candidates::isDenied(size_t column) const {
  return !memory_->deniedInBase.empty() && memory_->deniedInBase[column];
}

// Reading every column would make the rowid the same in every query, but could cost much, so that
// is done only for a query that looks for one.
void Candidates::chooseIdentity() {
  const std::vector<Column>& columns = stored().columns;
  identity_.clear();
  for (size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].isInKey) identity_.push_back(i);
  }
  const auto isRefused = [this](size_t column) { return isDenied(column); };
  if (!identity_.empty() && std::none_of(identity_.begin(), identity_.end(), isRefused)) return;
  const bool readsAll = memory_->query.seeksRowid && stored().rowidSql.empty();
  identity_.clear();
  for (size_t i = 0; i < columns.size(); ++i) {
    if ((readsAll || memory_->query.uses(i)) && !isDenied(i)) identity_.push_back(i);
  }
}

// A denied column is left out unless the query is known to need it, and then SQLite refuses.
std::string Candidates::selectList(std::span<const size_t> tested) {
  const BaseTable& base = stored();
  positions_.assign(base.columns.size(), kNotSelected);
  std::string list;
  int count = 0;
  const auto add = [&](std::string_view sql, int& position) {
    if (position != kNotSelected) return;
    list.append(count == 0 ? "" : ", ").append(sql);
    position = count++;
  };
  const auto addColumn = [&](size_t column) {
    const bool isMasked = memory_->access[column] == Access::ReadsAsNull;
    add(isMasked ? std::string_view("NULL") : base.columns[column].sql, positions_[column]);
  };
  const OuterQuery& query = memory_->query;
  for (size_t i = 0; i < base.columns.size(); ++i) {
    if (query.surelyUses(i) || (query.uses(i) && !isDenied(i))) addColumn(i);
  }
  for (const size_t column : tested) addColumn(column);
  chooseIdentity();
  for (const size_t column : identity_) addColumn(column);

  rowidPosition_ = kNotSelected;
  if (!base.rowidSql.empty() && !isDenied(base.columns.size())) {
    for (size_t i = 0; i < base.columns.size(); ++i) {
      if (base.columns[i].sql == base.rowidSql) rowidPosition_ = positions_[i];
    }
    add(base.rowidSql, rowidPosition_);
  }
  return count == 0 ? "1" : list;
}

// The order of rows must depend on nothing but what the query and its filters read: even a count
// shows it, by which row is the first to make the filter fail. The plus signs keep these terms from
// deciding the plan.
void Candidates::breakTies(std::vector<std::string>& order, bool hasWhere) const {
  const BaseTable& base = stored();
  if (rowidPosition_ != kNotSelected) {
    order.push_back((hasWhere && order.empty() ? "+" : "") + base.rowidSql);
    return;
  }
  for (size_t i = 0; i < base.columns.size(); ++i) {
    if (!isSelected(i) || memory_->access[i] == Access::ReadsAsNull) continue;
    const Column& column = base.columns[i];
    order.push_back(concat("+", column.sql, " COLLATE BINARY"));
    // 1 and 1.0 are equal, but do not look it.
    if (column.affinity == Affinity::None || !base.storesByAffinity())
      order.push_back(concat("CASE WHEN +", column.sql, " < '' THEN ", column.sql, " || '' END"));
  }
}

std::optional<int64_t> Candidates::rowid() const {
  if (rowidPosition_ == kNotSelected) return std::nullopt;
  sqlite3_value* value = sqlite3_column_value(statement_.get(), rowidPosition_);
  if (sqlite3_value_type(value) == SQLITE_NULL) return std::nullopt;  // The authorizer's doing.
  return sqlite3_value_int64(value);
}

std::string Candidates::explain() const {
  std::string text = statement_.sql();
  const Statement steps(sqlite3_db_handle(statement_.get()), "EXPLAIN QUERY PLAN " + text);
  std::map<int, size_t> depthOf;
  while (steps.step()) {
    const size_t depth = depthOf[steps.integer(1)] + 1;
    depthOf[steps.integer(0)] = depth;
    text += concat("\n", std::string(2 * depth, ' '), steps.text(3));
  }
  return text;
}

}  // namespace cel::sql
