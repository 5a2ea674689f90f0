// A cel_rules table: its columns, its query plans and its writes.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ext/binding/declarations.h"
#include "ext/tables/hidden_arguments.h"
#include "ext/tables/rules/definition.h"
#include "ext/tables/rules/rule_store.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql::rules {

// Those of cel_match after the expression.
inline constexpr int kMaxArguments = kMaxCallArguments - 1;

// A plan's number is that of its ArgumentPlan, or this if the query mentions arguments that SQLite
// has not offered.
inline constexpr int kLacksArguments = -1;

// A plan's text has one of these for each value that the cursor is given. The arguments come first.
enum class Given : char {
  Argument = 'a',
  Rowid = '=',
  LeastRowid = '>',
  FirstPartition = '0',      // The other PARTITION KEY columns count up from here.
  FirstPartitionList = 'A',  // The same, for the whole list of an IN.
};

inline bool isPartitionList(char use) {
  return use >= static_cast<char>(Given::FirstPartitionList) && use <= 'Z';
}

class RulesTable : public sqlite3_vtab {
 public:
  RulesTable(Connection& connection, const TableArguments& arguments);

  Connection& connection() const { return connection_; }
  const Definition& definition() const { return definition_; }
  RuleStore& store() { return store_; }

  // Column 0 is `expr`, and the listed ones follow it. The hidden ones are these.
  int firstArgumentColumn() const { return 1 + static_cast<int>(definition_.columns.size()); }
  int errorColumn() const { return firstArgumentColumn() + kMaxArguments; }
  int isIndexedColumn() const { return errorColumn() + 1; }

  bool plan(sqlite3_index_info& info) const;
  // `values` are as xUpdate gets them. Returns the rowid of an inserted rule.
  int64_t update(SqlArguments values);

  // False if this connection's functions do not mean what the index takes them to.
  bool canUseIndex();

 private:
  void declare() const;
  std::optional<char> useOf(sqlite3_index_info& info, int constraint) const;
  const Declarations* declarations();
  Conjunctions admit(std::string_view source);
  void runCommand(sqlite3_value* command);

  Connection& connection_;
  Definition definition_;
  RuleStore store_;
  std::unique_ptr<Declarations> declarations_;
  std::optional<uint64_t> generation_;  // When canUseIndex_ was worked out.
  bool canUseIndex_ = false;
};

// The integer that SQL would take the value for as a rowid.
std::optional<int64_t> rowidIn(sqlite3_value* value);

}  // namespace cel::sql::rules
