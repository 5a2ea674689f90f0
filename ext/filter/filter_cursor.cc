#include "ext/filter/filter_cursor.h"

#include <bit>
#include <map>

#include "engine/value/concat.h"
#include "ext/call_arguments.h"
#include "ext/filter/pushdown.h"
#include "ext/results.h"
#include "ext/row.h"

namespace cel::sql {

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
      conditions.push_back(pushDown(restrictionOf(filters_.back()->expression), table_.base()));
    }
    const SqlArguments values = arguments.subspan(query.filterCount());
    try {
      prepare(query, values, Condition::all(std::move(conditions)));
    } catch (
        const HostError& error) {  // The connection may have lower limits than the condition needs.
      if (!error.isPlain() && error.code() != SQLITE_TOOBIG) throw;
      prepare(query, values, {});
    }
    if (request != nullptr) request->plan = explain();
  }
  if (request == nullptr) next();
}

void FilterCursor::prepare(const OuterQuery& query, SqlArguments constraintValues,
                           const Condition& condition) {
  const BaseTable& base = table_.base();
  std::vector<std::string> terms;
  std::vector<sqlite3_value*> values;
  if (!condition.holdsAlways()) terms.push_back(condition.sql());
  query.writeConstraints(base, constraintValues, terms, values);
  std::string sql = concat("SELECT ", selectList(query), " FROM ", base.sql);
  for (const std::string& term : terms)
    sql += concat(&term == terms.data() ? " WHERE " : " AND ", term);
  sql += query.orderBy(base);

  if (statement_.get() != nullptr && statement_.sql() == sql) {
    statement_.reset();
  } else {
    table_.giveBack(std::exchange(statement_, {}));
    statement_ = table_.borrow(std::move(sql));
  }
  int index = 0;
  for (const Parameter& parameter : condition.parameters()) statement_.bind(++index, parameter);
  for (sqlite3_value* value : values) statement_.bind(++index, value);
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
    if (!filters_.empty()) setText(call, filters_[0]->expression.program().source());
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
