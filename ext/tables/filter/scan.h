// One pass over a cel_filter table: SQL finds the candidates, and the evaluator decides each. The
// table's cursor, cel_plan and cel_skipped all use it.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "ext/tables/filter/applied_filter.h"
#include "ext/tables/filter/candidates.h"

namespace cel::sql {

// The memory that filters work in, which a table lends to one scan after another.
struct Workspace {
  std::vector<AppliedFilter> filters;
  Context analysis;
};

class Scan {
 public:
  enum class Rows : uint8_t { Candidates, All };

  explicit Scan(FilterTable& table);
  ~Scan();
  Scan(const Scan&) = delete;
  Scan& operator=(const Scan&) = delete;

  // `values` are as memory->query describes: filters, their arguments, and the constraints' values.
  // Returns false if there can be no rows, since a filter or the context is NULL.
  bool start(std::shared_ptr<QueryMemory> memory, SqlArguments values, Rows rows);

  // Each returns false at the end. The second needs one filter, and gives the row's error.
  bool nextMatch();
  bool nextError(std::string& message);

  const Candidates& candidates() const { return candidates_; }
  const std::vector<AppliedFilter>& filters() const { return workspace_->filters; }
  int64_t rowid();
  [[noreturn]] void throwDenied(size_t column) const;

 private:
  void refuseIndirectUse(QueryMemory& memory) const;
  bool applyFilters(const ArgumentPlan& plan, SqlArguments values);
  // Returns whether the filters see the columns as they are stored.
  bool authorizeTested();
  bool matchesLaterFilters();
  bool mayReveal(size_t column);
  bool mayRevealRowid();
  uint64_t hashOfIdentity();

  FilterTable& table_;
  Candidates candidates_;
  std::unique_ptr<Workspace> workspace_;
  std::vector<size_t> tested_;
  std::optional<int64_t> madeRowid_;
  std::unordered_map<uint64_t, uint64_t> rowsSeen_;
};

}  // namespace cel::sql
