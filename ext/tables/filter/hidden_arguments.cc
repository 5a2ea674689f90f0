#include "ext/tables/filter/hidden_arguments.h"

#include <array>

#include "engine/base/concat.h"
#include "engine/base/failure.h"

namespace cel::sql {
namespace {

constexpr int kTrustedConstraints = 16;

}  // namespace

std::optional<ArgumentPlan> ArgumentPlan::take(sqlite3_index_info& info, int firstHidden) {
  ArgumentPlan plan;
  const auto takeAs = [&](int constraint, size_t& count) {
    ++count;
    const auto position = static_cast<int>(plan.size());
    info.aConstraintUsage[constraint] = {position, 1};
    if (constraint >= kTrustedConstraints || position > kTrustedConstraints)
      plan.retested |= uint64_t{1} << (info.aConstraint[constraint].iColumn - firstHidden);
  };
  std::array<std::optional<int>, kMaxArguments> later;
  for (int i = 0; i < info.nConstraint; ++i) {
    const auto& constraint = info.aConstraint[i];
    if (constraint.iColumn < firstHidden || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
    if (constraint.usable == 0) return std::nullopt;
    if (constraint.iColumn == firstHidden) {
      takeAs(i, plan.firstCount);
    } else {
      later[constraint.iColumn - firstHidden - 1] = i;
    }
  }
  for (const std::optional<int>& constraint : later) {
    if (!constraint || plan.firstCount == 0) break;
    takeAs(*constraint, plan.laterCount);
  }
  return plan;
}

std::string argumentName(int index) { return concat("cel_argument", index + 1); }

void ArgumentEcho::keep(const ArgumentPlan& plan, SqlArguments arguments) {
  values_.clear();
  if (plan.retested == 0) return;
  constexpr std::string_view kCause =
      "SQLite leaves only 16 of a table's conditions and arguments to the table, and would drop "
      "every row because ";
  if ((plan.retested & 1U) != 0 && plan.firstCount > 1)
    throwMisuse(concat(kCause, "there are two filters; join them with &&"));
  values_.resize(1 + plan.laterCount);
  for (size_t i = 0; i < values_.size(); ++i) {
    if ((plan.retested >> i & 1U) == 0) continue;
    sqlite3_value* argument = arguments[plan.firstCount - 1 + i];
    if (sqlite3_value_type(argument) == SQLITE_NULL) {
      throwMisuse(
          concat(kCause, "argument ", i + 1, " is NULL; pass it earlier, or within the context"));
    }
    values_[i] = duplicate(argument);
  }
}

void ArgumentEcho::give(sqlite3_context* call, size_t index) const {
  if (!has(index)) {
    throwMisuse(concat(index == 0 ? "the filter" : concat("argument ", index + 1),
                       " did not reach the table; pass it as the table's argument, in a subquery "
                       "if this is a RIGHT or FULL JOIN"));
  }
  sqlite3_result_value(call, values_[index].get());
}

}  // namespace cel::sql
