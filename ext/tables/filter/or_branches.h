// Keeps SQLite from splitting a scan that has arguments into one for each branch of an OR.
//
// For `f(:filter, 'x', :x) WHERE a = 1 OR b = 2`, SQLite may scan once for `a` and once for `b`.
// It then tests every row against the arguments, and a NULL or a second filter fails that test.
// It does not say when it is pricing a branch, but a branch has a mark: it is asked about straight
// after the whole, with the whole's constraints behind its own.
//
//   the whole:        filter, 'x', :x
//   a branch:   a = 1, filter, 'x', :x
//
// Such a question is priced so high that the whole always wins. Another query can have the mark by
// chance. All of its plans are then dearer by one factor, which leaves their ranking as it was.
#pragma once

#include <utility>
#include <vector>

#include "ext/host/host.h"

namespace cel::sql {

class OrBranches {
 public:
  // For each question about a scan with arguments: within how many ORs it may be.
  size_t depthOf(const sqlite3_index_info& info);
  // When a scan starts, planning is over.
  void forget() { enclosing_.clear(); }

 private:
  struct Question {
    uint64_t usedColumns;
    std::vector<std::pair<int, int>> constraints;  // Columns and operations.

    bool encloses(const Question& branch) const;
  };

  std::vector<Question> enclosing_;
};

}  // namespace cel::sql
