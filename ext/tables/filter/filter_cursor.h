// One scan of a cel_filter table: SQL finds the candidates, and the evaluator decides each.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "ext/tables/filter/condition.h"
#include "ext/tables/filter/filter_table.h"

namespace cel::sql {

// cel_plan passes a pointer to one of these in a filter's place, and the scan fills it in.
struct PlanRequest {
  static constexpr const char* kPointerType = "cel_plan";

  std::string_view filter;
  std::optional<std::string> plan;
};

class FilterCursor : public sqlite3_vtab_cursor {
 public:
  explicit FilterCursor(FilterTable& table) : sqlite3_vtab_cursor{}, table_(table) {}
  ~FilterCursor() { table_.giveBack(std::move(statement_)); }
  FilterCursor(const FilterCursor&) = delete;
  FilterCursor& operator=(const FilterCursor&) = delete;

  void start(int planNumber, const char* planText, SqlArguments arguments);
  void next();
  bool atEnd() const { return atEnd_; }
  void column(sqlite3_context* call, int index) const;
  int64_t rowid();

 private:
  static constexpr int kNotSelected = -1;

  bool hasRows(const Condition& condition) const;
  void prepare(const OuterQuery& query, const Condition& condition, OuterQuery::Terms constraints);
  std::string selectList(const OuterQuery& query);
  sqlite3_value* valueOf(size_t column) const {
    return sqlite3_column_value(statement_.get(), positions_[column]);
  }
  bool matches(const Expression& filter) const;
  uint64_t hashOfVisibleColumns() const;
  std::string explain() const;

  FilterTable& table_;
  std::vector<SharedExpression> filters_;
  Statement statement_;
  std::vector<int> positions_;  // For each column, its place in the statement's result.
  int visibleCount_ = 0;        // The first so many results are those that the outer query reads.
  int rowidPosition_ = kNotSelected;
  bool atEnd_ = true;
  std::optional<int64_t> madeRowid_;
  std::unordered_map<uint64_t, uint64_t> rowsSeen_;
};

}  // namespace cel::sql
