#include "ext/tables/filter/or_branches.h"

#include <algorithm>

namespace cel::sql {

bool OrBranches::Question::encloses(const Question& branch) const {
  return usedColumns == branch.usedColumns && constraints.size() < branch.constraints.size() &&
         std::equal(constraints.rbegin(), constraints.rend(), branch.constraints.rbegin());
}

size_t OrBranches::depthOf(const sqlite3_index_info& info) {
  Question question{info.colUsed, {}};
  for (int i = 0; i < info.nConstraint; ++i)
    question.constraints.emplace_back(info.aConstraint[i].iColumn, info.aConstraint[i].op);
  while (!enclosing_.empty() && !enclosing_.back().encloses(question)) enclosing_.pop_back();
  enclosing_.push_back(std::move(question));
  return enclosing_.size() - 1;
}

}  // namespace cel::sql
