// The SQL half of a scan: the statement that finds the rows on which the filters are then tried.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ext/tables/filter/condition.h"
#include "ext/tables/filter/insert_snapshot.h"
#include "ext/tables/filter/outer_terms.h"

namespace cel::sql {

class Candidates {
 public:
  explicit Candidates(FilterTable& table) : table_(table), snapshot_(table.snapshot().lock()) {}
  ~Candidates() { giveBack(std::move(statement_)); }
  Candidates(const Candidates&) = delete;
  Candidates& operator=(const Candidates&) = delete;

  // Starts a scan, and settles whether it reads the base or a copy. The table must not be under a
  // Visit, as it must be for hasRows(), select() and step().
  void begin(std::shared_ptr<QueryMemory> memory);
  QueryMemory& memory() const { return *memory_; }

  // What a filter's condition is to be written for. Null if it can take none.
  const BaseTable* pushdownTarget() const;
  bool hasRows(const Condition& condition);

  // Prepares the statement. `tested` are the columns that the filters read, and there is a value
  // for each constraint of the outer query.
  void select(std::span<const size_t> tested, const Condition& condition, SqlArguments values);
  // The statement's text, and SQLite's plan for it.
  std::string explain() const;

  bool step() const { return statement_.step(); }
  bool isSelected(size_t column) const { return positions_[column] != kNotSelected; }
  sqlite3_value* valueOf(size_t column) const {
    return sqlite3_column_value(statement_.get(), positions_[column]);
  }
  // For each selected column, its value, to be read but not copied. Each call to SQLite for a value
  // takes the connection's lock, which would be a sixth of a scan's work. A row's values lie side
  // by side, so they are found once, or else again whenever the first has moved.
  sqlite3_value* const* values() {
    if (!areValuesFixed_) locateValuesIfMoved();
    return values_.data();
  }
  // The base's, if it may be read.
  std::optional<int64_t> rowid() const;
  // Otherwise, the columns by which a row is known.
  std::span<const size_t> identity() const { return identity_; }
  std::span<const size_t> comparedAsText() const { return comparedAsText_; }

 private:
  static constexpr int kNotSelected = -1;

  const BaseTable& stored() const { return copy_ == nullptr ? table_.base() : copy_->stored(); }
  const BaseTable& searched() const { return copy_ == nullptr ? table_.base() : copy_->searched(); }
  bool isWorthCopying();
  Statement borrow(std::string sql);
  void giveBack(Statement statement) noexcept;

  void prepare(std::span<const size_t> tested, const Condition& condition, OuterTerms terms);
  void locateValuesIfMoved();
  void findDenied();
  bool isDenied(size_t column) const;
  void chooseIdentity();
  std::string selectList(std::span<const size_t> tested);
  void breakTies(std::vector<std::string>& order, bool hasWhere) const;

  FilterTable& table_;
  std::shared_ptr<QueryMemory> memory_;
  std::shared_ptr<InsertSnapshot> snapshot_;
  std::unique_ptr<BaseCopy> ownCopy_;
  BaseCopy* copy_ = nullptr;
  int fullScans_ = 0;
  bool isWriting_ = false;

  Statement statement_;
  std::vector<int> positions_;  // For each column, its place in the statement's result.
  int rowidPosition_ = kNotSelected;
  sqlite3_value* firstValue_ = nullptr;
  bool areValuesFixed_ = false;
  std::vector<sqlite3_value*> values_;
  std::vector<size_t> identity_;
  std::vector<size_t> comparedAsText_;
};

}  // namespace cel::sql
