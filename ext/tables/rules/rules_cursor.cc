#include "ext/tables/rules/rules_cursor.h"

#include <algorithm>
#include <array>

#include "engine/base/concat.h"
#include "ext/binding/results.h"
#include "ext/tables/rules/search.h"

namespace cel::sql::rules {
namespace {

constexpr size_t kRulesPerPoll = 16;

}  // namespace

void RulesCursor::start(int planNumber, const char* plan, SqlArguments values) {
  ids_.clear();
  position_ = 0;
  hasMore_ = false;
  errors_.clear();
  rule_.reset();
  changesAtStart_ = store_.changeCount();
  lacksArguments_ = planNumber == kLacksArguments;

  const std::string_view uses = plan == nullptr ? "" : plan;
  const ArgumentPlan arguments = ArgumentPlan::fromNumber(lacksArguments_ ? 0 : planNumber);
  const size_t count = arguments.size();
  const Scope scope = scopeOf(uses.substr(count), values.subspan(count));
  if (scope.firstId > scope.lastId) return;
  if (count == 0) return list(scope);
  arguments_.keep(arguments, values);
  match(scope, values.first(count));
}

RulesCursor::Scope RulesCursor::scopeOf(std::string_view plan, SqlArguments values) const {
  Scope scope{std::vector<WantedPartition>(table_.definition().partitionColumns.size())};
  for (size_t i = 0; i < plan.size(); ++i) {
    const auto given = static_cast<Given>(plan[i]);
    const auto wantedFrom = [&](Given first) -> WantedPartition& {
      scope.hasPartition = true;
      return scope.partition[static_cast<size_t>(plan[i] - static_cast<char>(first))];
    };
    if (isPartitionList(plan[i])) {
      wantedFrom(Given::FirstPartitionList).list = values[i];
    } else if (given != Given::Rowid && given != Given::LeastRowid) {
      wantedFrom(Given::FirstPartition).value = values[i];
    } else if (const std::optional<int64_t> id = rowidIn(values[i])) {
      scope.firstId = std::max(scope.firstId, *id);
      if (given == Given::Rowid) scope.lastId = *id;
    } else if (given == Given::Rowid) {
      return {.partition = {}, .firstId = 1, .lastId = 0};
    }
  }
  return scope;
}

std::vector<std::string> RulesCursor::partitionsIn(const Scope& scope) {
  return findPartitions(store_.keys(), scope.partition, [this] {
    if (!sources_) sources_ = findComparisonSources(table_.connection().db());
    return sources_->listMayCollate;
  });
}

void RulesCursor::list(const Scope& scope) {
  if (scope.firstId == scope.lastId) {
    rule_ = store_.read(scope.firstId);
    if (rule_) ids_.push_back(scope.firstId);
  } else if (scope.hasPartition) {
    store_.refresh();
    for (const std::string& partition : partitionsIn(scope)) {
      addAllRules(store_, partition, ids_);
    }
    narrowTo(scope);
  } else {
    ids_ = store_.list(scope.firstId);
    hasMore_ = true;
  }
}

// The arguments are valid only during start(), so every candidate is decided at once.
void RulesCursor::match(const Scope& scope, SqlArguments given) {
  // They are those of cel_match, but for the expression, which CallArguments does not look at.
  std::array<sqlite3_value*, 1 + kMaxArguments> all{};
  std::copy(given.begin(), given.end(), all.begin() + 1);
  const CallArguments arguments(SqlArguments(all.data(), 1 + given.size()));

  store_.refresh();
  const std::vector<std::string> partitions = partitionsIn(scope);
  if (!search(partitions, arguments)) {
    ids_.clear();
    for (const std::string& partition : partitions) addAllRules(store_, partition, ids_);
  }
  narrowTo(scope);

  size_t kept = 0;
  for (size_t i = 0; i < ids_.size(); ++i) {
    if (i % kRulesPerPoll == kRulesPerPoll - 1) store_.poll();
    if (gives(ids_[i], arguments)) ids_[kept++] = ids_[i];
  }
  ids_.resize(kept);
}

// Returns false if the index cannot say, and every rule must be run.
bool RulesCursor::search(const std::vector<std::string>& partitions,
                         const CallArguments& arguments) {
  try {
    Event event(table_.connection(), arguments);
    if (!event.isReadable()) return true;
    if (!table_.canUseIndex()) return false;
    for (const std::string& partition : partitions) addCandidates(store_, partition, event, ids_);
    return true;
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::Limit && failure.cause() != Failure::Cause::BadData)
      throw;
    return arguments.hasNullActivation();
  }
}

void RulesCursor::narrowTo(const Scope& scope) {
  std::erase_if(ids_, [&](int64_t id) { return id < scope.firstId || id > scope.lastId; });
  std::sort(ids_.begin(), ids_.end());
  ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
}

// Whether the rule is a row of the result.
bool RulesCursor::gives(int64_t id, const CallArguments& arguments) {
  const std::string* source = store_.sourceOf(id);
  if (source == nullptr) return requireDeleted(id), false;
  try {
    Row row(table_.connection(), arguments.lookUp(table_.connection(), *source)->expression);
    return row.isMatch(arguments.evaluate(row));
  } catch (const Failure& failure) {
    if (failure.cause() == Failure::Cause::Interrupt) throw;
    noteFailure(id, failure.what());
  } catch (const HostError& error) {
    if (!error.isPlain()) throw;
    noteFailure(id, error.what());
  }
  return true;
}

void RulesCursor::noteFailure(int64_t id, std::string_view message) {
  const std::string whole = concat(kMessagePrefix, "rule ", id, ": ", message);
  if (!table_.definition().reportsErrors) throwMisuse(whole);
  errors_.emplace(id, whole);
}

// A rule that the index has named can be missing only if it has been deleted since.
void RulesCursor::requireDeleted(int64_t id) const {
  if (store_.changeCount() != changesAtStart_) return;
  store_.tables().throwDamaged(concat("it has a key of rule ", id, ", which is missing"));
}

void RulesCursor::next() {
  do {
    rule_.reset();
    if (++position_ == ids_.size() && hasMore_ && ids_.back() != INT64_MAX) {
      ids_ = store_.list(ids_.back() + 1);
      position_ = 0;
    }
  } while (!atEnd() && store_.changeCount() != changesAtStart_ && !loadRule());
}

bool RulesCursor::loadRule() {
  if (!rule_) rule_ = store_.read(rowid());
  return rule_.has_value();
}

void RulesCursor::column(sqlite3_context* call, int index) {
  if (index == table_.errorColumn()) {
    if (const auto error = errors_.find(rowid()); error != errors_.end())
      setText(call, error->second);
    return;
  }
  if (index >= table_.firstArgumentColumn() && index < table_.errorColumn()) {
    const auto argument = static_cast<size_t>(index - table_.firstArgumentColumn());
    if (arguments_.has(argument) || lacksArguments_) arguments_.give(call, argument);
    return;
  }
  if (!loadRule() || !rule_) return requireDeleted(rowid());
  if (index == table_.isIndexedColumn()) {
    if (sqlite3_vtab_nochange(call) != 0) return;
    return sqlite3_result_int(call, static_cast<int>(isIndexed(store_.conjunctionsIn(*rule_))));
  }
  sqlite3_result_value(
      call, (index == 0 ? rule_->expr : rule_->listed[static_cast<size_t>(index - 1)]).get());
}

}  // namespace cel::sql::rules
