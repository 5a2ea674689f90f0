#include "ext/tables/filter/filter_cursor.h"

#include <bit>
#include <map>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/results.h"
#include "ext/binding/row.h"
#include "ext/tables/filter/pushdown.h"

namespace cel::sql {
namespace {

std::string clause(std::string_view keyword, std::string_view separator,
                   const std::vector<std::string>& terms) {
  std::string sql;
  for (const std::string& term : terms) sql.append(sql.empty() ? keyword : separator).append(term);
  return sql;
}

bool isWriteRunning(sqlite3* db) {
  if (sqlite3_txn_state(db, nullptr) != SQLITE_TXN_WRITE) return false;
  sqlite3_stmt* statement = nullptr;
  while ((statement = sqlite3_next_stmt(db, statement)) != nullptr) {
    if (sqlite3_stmt_busy(statement) != 0 && sqlite3_stmt_readonly(statement) == 0) return true;
  }
  return false;
}

}  // namespace

void FilterCursor::start(int /*planNumber*/, const char* planText, SqlArguments arguments) {
  atEnd_ = true;
  filters_.clear();
  rowsSeen_.clear();
  const OuterQuery query(planText);
  PlanRequest* request = nullptr;
  {
    const FilterTable::Visit visit(table_);
    table_.refresh();
    std::vector<Condition> conditions;
    for (sqlite3_value* filter : arguments.first(query.filterCount())) {
      request = static_cast<PlanRequest*>(sqlite3_value_pointer(filter, PlanRequest::kPointerType));
      const auto source = request == nullptr ? sourceOf(filter) : request->filter;
      if (!source) return;  // NULL matches nothing, as in cel_match.
      filters_.push_back(table_.compile(*source));
      const Expression& expression = filters_.back()->expression;
      Context analysis;
      conditions.push_back(pushDown(restrictionOf(analysis, expression.program().checked()),
                                    expression, table_.base(),
                                    [this](const Condition& test) { return hasRows(test); }));
    }
    try {
      prepare(query, Condition::all(std::move(conditions)),
              query.writeConstraints(table_.base(), arguments.subspan(query.filterCount())));
    } catch (const HostError& error) {
      // The connection may have lower limits than the condition needs.
      if (!error.isPlain() && error.code() != SQLITE_TOOBIG) throw;
      prepare(query, {}, {});
    }
    if (request != nullptr) request->plan = explain();
  }
  if (request == nullptr) next();
}

// The outer statement keeps the read transaction open, so the answer holds for the scan.
bool FilterCursor::hasRows(const Condition& condition) const {
  Statement probe =
      table_.borrow(concat("SELECT 1 FROM ", table_.base().sql, " WHERE ", condition.sql()));
  probe.bindAll(condition.parameters());
  const bool found = probe.step();
  table_.giveBack(std::move(probe));
  return found;
}

void FilterCursor::prepare(const OuterQuery& query, const Condition& condition,
                           OuterQuery::Terms constraints) {
  const BaseTable& base = table_.base();
  if (!condition.holdsAlways()) constraints.sql.insert(constraints.sql.begin(), condition.sql());
  std::vector<std::string> order = query.writeOrder(base, !constraints.sql.empty());
  // SQLite does not know that we read the base, so an INSERT into it would meet its own rows.
  // Sorting by what no index has makes the scan finish before it gives its first row.
  if (isWriteRunning(table_.connection().db())) order.insert(order.begin(), "random() IS NULL");
  std::string sql =
      concat("SELECT ", selectList(query), " FROM ", base.sql,
             clause(" WHERE ", " AND ", constraints.sql), clause(" ORDER BY ", ", ", order));

  if (statement_.get() != nullptr && statement_.sql() == sql) {
    statement_.reset();
  } else {
    table_.giveBack(std::exchange(statement_, {}));
    statement_ = table_.borrow(std::move(sql));
  }
  statement_.bindAll(condition.parameters());
  auto index = static_cast<int>(condition.parameters().size());
  for (const OwnedValue& value : constraints.values) statement_.bind(++index, value.get());
}

std::string FilterCursor::selectList(const OuterQuery& query) {
  const BaseTable& base = table_.base();
  positions_.assign(base.columns.size(), kNotSelected);
  std::string list;
  int count = 0;
  const auto select = [&](const std::string& sql, int& position) {
    if (position != kNotSelected) return;
    list += concat(count == 0 ? "" : ", ", sql);
    position = count++;
  };
  for (size_t i = 0; i < base.columns.size(); ++i) {
    if (query.uses(i)) select(base.columns[i].sql, positions_[i]);
  }
  visibleCount_ = count;
  for (const SharedExpression& filter : filters_) {
    for (const Expression::Binding& binding : filter->expression.bindings()) {
      select(base.columns[binding.input].sql, positions_[binding.input]);
    }
  }
  rowidPosition_ = kNotSelected;
  for (size_t i = 0; i < base.columns.size(); ++i) {
    if (base.columns[i].sql == base.rowidSql) rowidPosition_ = positions_[i];
  }
  if (!base.rowidSql.empty()) select(base.rowidSql, rowidPosition_);
  return count == 0 ? "1" : list;
}

void FilterCursor::next() {
  const FilterTable::Visit visit(table_);
  madeRowid_.reset();
  atEnd_ = true;
  while (atEnd_ && statement_.step()) {
    atEnd_ = !std::all_of(filters_.begin(), filters_.end(), [this](const SharedExpression& filter) {
      return matches(filter->expression);
    });
  }
}

// Whether a subtype survives a view depends on the query plan, so it must not decide a match.
bool FilterCursor::matches(const Expression& filter) const {
  Row row(table_.connection(), filter);
  return row.isMatch(row.evaluate<Row::Subtypes::Ignore>(
      nullptr, SQLITE_NULL, [this](size_t column) { return valueOf(column); }));
}

void FilterCursor::column(sqlite3_context* call, int index) const {
  const auto column = static_cast<size_t>(index);
  if (column == positions_.size()) {
    if (filters_.empty()) {
      throwMisuse(
          "the filter did not reach the table; pass it as the table's argument, in a subquery if "
          "this is a RIGHT or FULL JOIN");
    }
    setText(call, filters_[0]->expression.program().source());
  } else if (positions_[column] != kNotSelected) {
    sqlite3_result_value(call, valueOf(column));
  }
}

// SQLite tells rows apart by rowid when it merges scans, for an OR or a RIGHT JOIN. Without the
// base's, a row is known by what the query sees of it, and by how many like it came before. Rows
// that look alike pass and fail the query's tests alike, so that is the same in every scan.
int64_t FilterCursor::rowid() {
  if (rowidPosition_ != kNotSelected) return sqlite3_column_int64(statement_.get(), rowidPosition_);
  if (!madeRowid_) {
    const uint64_t hash = hashOfVisibleColumns();
    madeRowid_ = static_cast<int64_t>(mixHash(hash, rowsSeen_[hash]++));
  }
  return *madeRowid_;
}

uint64_t FilterCursor::hashOfVisibleColumns() const {
  uint64_t hash = 0;
  for (int position = 0; position < visibleCount_; ++position) {
    sqlite3_value* value = sqlite3_column_value(statement_.get(), position);
    const int storage = sqlite3_value_type(value);
    hash = mixHash(hash, static_cast<uint64_t>(storage));
    if (storage == SQLITE_INTEGER)
      hash = mixHash(hash, static_cast<uint64_t>(sqlite3_value_int64(value)));
    if (storage == SQLITE_FLOAT)
      hash = mixHash(hash, std::bit_cast<uint64_t>(sqlite3_value_double(value)));
    if (storage == SQLITE_TEXT) hash = mixHash(hash, hashBytes(textOf(value)));
    if (storage == SQLITE_BLOB) hash = mixHash(hash, hashBytes(blobOf(value)));
  }
  return hash;
}

std::string FilterCursor::explain() const {
  std::string text = statement_.sql();
  const Statement steps(table_.connection().db(), "EXPLAIN QUERY PLAN " + text);
  std::map<int, size_t> depthOf;
  while (steps.step()) {
    const size_t depth = depthOf[steps.integer(1)] + 1;
    depthOf[steps.integer(0)] = depth;
    text += concat("\n", std::string(2 * depth, ' '), steps.text(3));
  }
  return text;
}

}  // namespace cel::sql
