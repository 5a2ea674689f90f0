// The rules and their index, kept in step.
//
// All of the state is in the shadow tables, so SQLite's own journal gives us transactions,
// savepoints and recovery. Memory holds only copies. Every change stores a new stamp along with it,
// and the copies are good for as long as the stored stamp is the one that they were read under:
//
//   we insert a rule          the stamp goes from 5 to 91, and so does ours
//   ROLLBACK                  it is 5 again, which is not ours, so we forget the copies
//   another process inserts   it goes to 38: not to 91, because the step is random
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "ext/tables/rules/conjunctions.h"
#include "ext/tables/rules/definition.h"
#include "ext/tables/rules/key_set.h"
#include "ext/tables/rules/shadow_tables.h"

namespace cel::sql::rules {

struct StoredRule {
  int64_t id;
  OwnedValue expr;
  std::string record;  // Of its conjunctions.
  std::vector<OwnedValue> listed;

  std::string_view source() const;
};

struct NewRule {
  std::optional<int64_t> id;
  sqlite3_value* expr;
  SqlArguments listed;
  Conjunctions conjunctions;
};

class RuleStore {
 public:
  RuleStore(Connection& connection, const TableArguments& arguments, const Definition& definition);

  ShadowTables& tables() { return tables_; }
  void create();

  // These need only the table of rules, so the rules can be read whatever has become of the index.
  std::optional<StoredRule> read(int64_t id);
  // The next few ids from `first` on, in order.
  std::vector<int64_t> list(int64_t first);

  Conjunctions conjunctionsIn(const StoredRule& rule) const;

  // Checks the copies in memory. To call before using the next two, and again whenever SQL other
  // than ours may have run.
  void refresh();
  KeySet& keys() { return keys_; }
  // Null if there is no such rule. Valid until the next call.
  const std::string* sourceOf(int64_t id);

  // Lets SQLite run its progress handler, and throws if the statement is interrupted.
  void poll() { tables_.execute(Sql::ReadConfig); }
  // Grows with every change made through this object.
  uint64_t changeCount() const { return changeCount_; }

  // Removes some rules and adds at most one, whose id it returns.
  int64_t change(std::span<const StoredRule> removed, const NewRule* added);
  // Throws if a change failed half-way and has not been rolled back.
  void requireWhole();

  void rebuild();
  // Throws the first problem that it finds.
  void checkIntegrity();

 private:
  int64_t readStamp();
  void refuseLaterFormat(sqlite3_value* version) const;
  void limitMemory();
  void forget();
  int64_t insertRow(const NewRule& rule);
  void addKeys(std::vector<std::string>& keys, int64_t id, const Conjunctions& conjunctions,
               std::span<sqlite3_value* const> listed) const;
  void addKeys(std::vector<std::string>& keys, const StoredRule& rule,
               const Conjunctions& conjunctions) const;
  template <typename Visit>
  void forEachRule(Visit visit);

  Connection& connection_;
  const Definition& definition_;
  ShadowTables tables_;
  KeySet keys_;
  std::unordered_map<int64_t, std::string> sources_;
  uint64_t sourceBytes_ = 0;
  std::optional<int64_t> stamp_;      // That of the copies.
  std::optional<int64_t> tornStamp_;  // That of a change which did not finish.
  uint64_t changeCount_ = 0;
};

}  // namespace cel::sql::rules
