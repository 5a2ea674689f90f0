// The cel_filter virtual table: it keeps its picture of the base table current, and holds what its
// scans share.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ext/host/statement.h"
#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/exposure.h"
#include "ext/tables/filter/filter_compiler.h"
#include "ext/tables/filter/or_branches.h"
#include "ext/tables/filter/query_memory.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql {

class InsertSnapshot;
struct Workspace;

class FilterTable : public sqlite3_vtab {
 public:
  // Marks the table as running a statement on its base, which could lead back to it.
  class Visit {
   public:
    explicit Visit(FilterTable& table) : table_(table) {
      if (table.isVisiting_ || table.connection_.filterDepth() == kMaxNesting)
        table.throwCircular();
      table.isVisiting_ = true;
      ++table.connection_.filterDepth();
    }
    ~Visit() {
      table_.isVisiting_ = false;
      --table_.connection_.filterDepth();
    }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;

   private:
    FilterTable& table_;
  };

  FilterTable(Connection& connection, const TableArguments& arguments);
  ~FilterTable();
  FilterTable(const FilterTable&) = delete;
  FilterTable& operator=(const FilterTable&) = delete;

  bool plan(sqlite3_index_info& info);
  // For the number and text that plan() gave.
  std::shared_ptr<QueryMemory> memoryOf(int planNumber, const char* planText);

  Connection& connection() const { return connection_; }
  const Definition& definition() const { return definition_; }
  const BaseTable& base() const { return base_; }
  Exposure exposure() const { return exposure_; }
  FilterCompiler& compiler() { return *compiler_; }
  // That of the INSERT which is scanning the table, while its cursors are open.
  std::weak_ptr<InsertSnapshot>& snapshot() { return snapshot_; }
  std::unique_ptr<Workspace>& spareWorkspace() { return spareWorkspace_; }

  // Looks at the base again if its schema has changed. Throws if it no longer fits this table.
  void refresh();

 private:
  static constexpr int kMaxNesting = 16;
  static constexpr size_t kMaxMemories = 32;

  void declare() const;
  bool maySchemaHaveChanged() const;
  void watchSchema(const std::string& schema);
  // Throws a Failure that gives only the reason, if it does not fit.
  void reinspect(const BaseLocation& location);
  [[noreturn]] void throwCircular() const;

  Connection& connection_;
  Definition definition_;
  BaseTable base_;
  Exposure exposure_ = Exposure::AnySchema;
  std::optional<uint64_t> fingerprint_;  // Nothing if the base was missing when we were connected.
  Statement schemaWatch_;
  std::optional<FilterCompiler> compiler_;
  OrBranches branches_;
  unsigned planCount_ = 0;
  std::vector<std::pair<int, std::shared_ptr<QueryMemory>>> memories_;  // The latest used is last.
  std::weak_ptr<InsertSnapshot> snapshot_;
  std::unique_ptr<Workspace> spareWorkspace_;
  bool isVisiting_ = false;
};

}  // namespace cel::sql
