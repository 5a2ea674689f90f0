#include "ext/tables/hidden_arguments.h"

#include <algorithm>
#include <array>

#include "engine/base/concat.h"
#include "engine/base/failure.h"

namespace cel::sql {
namespace {

constexpr int kTrustedConstraints = 16;
// The base in which a plan's counts are the digits of its number.
constexpr size_t kCountsBase = ArgumentPlan::kMaxArguments + 1;

}  // namespace

std::optional<ArgumentPlan> ArgumentPlan::take(sqlite3_index_info& info, int firstHidden,
                                               int count) {
  ArgumentPlan plan;
  int firstRetested = count;
  const auto takeAs = [&](int constraint, size_t& tally) {
    ++tally;
    const auto position = static_cast<int>(plan.size());
    info.aConstraintUsage[constraint] = {position, 1};
    if (constraint >= kTrustedConstraints || position > kTrustedConstraints)
      firstRetested = std::min(firstRetested, info.aConstraint[constraint].iColumn - firstHidden);
  };
  std::array<std::optional<int>, kMaxArguments> later;
  for (int i = 0; i < info.nConstraint; ++i) {
    const auto& constraint = info.aConstraint[i];
    const int argument = constraint.iColumn - firstHidden;
    if (argument < 0 || argument >= count || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
    if (constraint.usable == 0) return std::nullopt;
    if (argument == 0) {
      takeAs(i, plan.firstCount);
    } else {
      later[argument - 1] = i;
    }
  }
  for (const std::optional<int>& constraint : later) {
    if (!constraint || plan.firstCount == 0) break;
    takeAs(*constraint, plan.laterCount);
  }
  if (firstRetested != count) plan.retestedCount = 1 + plan.laterCount - firstRetested;
  return plan;
}

int ArgumentPlan::toNumber() const {
  return static_cast<int>((firstCount * kCountsBase + laterCount) * kCountsBase + retestedCount);
}

ArgumentPlan ArgumentPlan::fromNumber(int number) {
  const auto digits = static_cast<size_t>(number);
  return {.firstCount = digits / kCountsBase / kCountsBase,
          .laterCount = digits / kCountsBase % kCountsBase,
          .retestedCount = digits % kCountsBase};
}

std::string argumentName(int index) { return concat("cel_argument", index + 1); }

void requireOneFirstArgument(const ArgumentPlan& plan) {
  if (plan.firstCount > 1)
    throwMisuse("the table's first argument is given twice; take its hidden column out of WHERE");
}

void ArgumentEcho::keep(const ArgumentPlan& plan, SqlArguments arguments) {
  values_.clear();
  if (plan.retestedCount == 0) return;
  constexpr std::string_view kCause =
      "SQLite leaves only 16 of a table's conditions and arguments to the table, and would drop "
      "every row because ";
  values_.resize(1 + plan.laterCount);
  const size_t first = values_.size() - plan.retestedCount;
  if (first == 0 && plan.firstCount > 1)
    throwMisuse(concat(kCause, "there are two filters; join them with &&"));
  for (size_t i = first; i < values_.size(); ++i) {
    sqlite3_value* argument = arguments[plan.firstCount - 1 + i];
    if (sqlite3_value_type(argument) == SQLITE_NULL) {
      throwMisuse(concat(kCause, "argument ", i + 1,
                         " is NULL; pass it earlier, or within a JSON document"));
    }
    values_[i] = duplicate(argument);
  }
}

void ArgumentEcho::give(sqlite3_context* call, size_t index) const {
  if (!has(index)) {
    throwMisuse(concat("argument ", index + 1,
                       " did not reach the table; pass it as the table's argument, in a subquery "
                       "if this is a RIGHT or FULL JOIN"));
  }
  sqlite3_result_value(call, values_[index].get());
}

}  // namespace cel::sql
