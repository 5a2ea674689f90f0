// The cel_filter virtual table: it keeps its picture of the base table current, and lends
// statements to its scans.
#pragma once

#include <vector>

#include "ext/host/statement.h"
#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/outer_query.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql {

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

  bool plan(sqlite3_index_info& info) const { return OuterQuery::plan(info, base_); }

  Connection& connection() const { return connection_; }
  const BaseTable& base() const { return base_; }

  // Looks at the base again if its schema has changed. Throws if it no longer fits this table.
  void refresh();

  // Throws if the filter does not compile.
  SharedExpression compile(std::string_view filter) const;

  Statement borrow(std::string sql);
  void giveBack(Statement statement) noexcept;

 private:
  static constexpr int kMaxNesting = 16;
  static constexpr size_t kMaxSpareStatements = 8;

  void adopt(BaseTable base);
  void declare() const;
  bool hasSchemaChanged() const;
  [[noreturn]] void throwCircular() const;
  [[noreturn]] void throwUnusable(std::string_view reason) const;

  Connection& connection_;
  Definition definition_;
  BaseTable base_;
  bool isPlaceholder_ = false;  // The base was missing when the table was declared to SQLite.
  std::string cacheKey_;
  Statement schemaWatch_;
  std::vector<Statement> spare_;
  bool isVisiting_ = false;
};

}  // namespace cel::sql
