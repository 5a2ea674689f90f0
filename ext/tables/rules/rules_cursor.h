// A query on a cel_rules table: the rules that an event matches, or a listing. Both are by rowid.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ext/binding/call_arguments.h"
#include "ext/tables/comparison_sources.h"
#include "ext/tables/rules/partitions.h"
#include "ext/tables/rules/rules_table.h"

namespace cel::sql::rules {

class RulesCursor : public sqlite3_vtab_cursor {
 public:
  explicit RulesCursor(RulesTable& table)
      : sqlite3_vtab_cursor{}, table_(table), store_(table.store()) {}

  void start(int planNumber, const char* plan, SqlArguments values);
  void next();
  bool atEnd() const { return position_ >= ids_.size(); }
  int64_t rowid() const { return ids_[position_]; }
  void column(sqlite3_context* call, int index);

 private:
  // What the query has asked for, apart from a match.
  struct Scope {
    std::vector<WantedPartition> partition;
    bool hasPartition = false;
    int64_t firstId = INT64_MIN;
    int64_t lastId = INT64_MAX;
  };

  Scope scopeOf(std::string_view plan, SqlArguments values) const;
  std::vector<std::string> partitionsIn(const Scope& scope);
  void list(const Scope& scope);
  void match(const Scope& scope, SqlArguments given);
  bool search(const std::vector<std::string>& partitions, const CallArguments& arguments);
  void narrowTo(const Scope& scope);
  bool gives(int64_t id, const CallArguments& arguments);
  void noteFailure(int64_t id, std::string_view message);
  void requireDeleted(int64_t id) const;
  bool loadRule();

  RulesTable& table_;
  RuleStore& store_;
  std::vector<int64_t> ids_;
  size_t position_ = 0;
  bool lacksArguments_ = false;
  bool hasMore_ = false;  // The ids are one batch of a listing.
  std::map<int64_t, std::string> errors_;
  std::optional<StoredRule> rule_;  // The current one, once a column has been asked for.
  std::optional<ComparisonSources> sources_;
  uint64_t changesAtStart_ = 0;
  ArgumentEcho arguments_;
};

}  // namespace cel::sql::rules
