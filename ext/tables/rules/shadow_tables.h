// The three ordinary tables that hold a cel_rules table, and every statement that we run on them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "ext/binding/connection.h"
#include "ext/host/statement.h"
#include "ext/tables/rules/definition.h"

namespace cel::sql::rules {

inline constexpr int64_t kFormatVersion = 1;

enum class Sql : uint8_t {
  ReadConfig,         // Gives version, stamp.
  WriteStamp,         // stamp
  ClearConfig,        //
  InsertConfig,       // version, stamp
  ReadSource,         // id. Gives expr.
  ReadRule,           // id. Gives expr, conjunctions, and the listed columns.
  ListRules,          // least id, count. Gives ids in order.
  WriteRule,          // id or NULL, expr, conjunctions, and the listed columns
  WriteConjunctions,  // id, conjunctions
  DeleteRule,         // id
  FindBlock,          // key. Gives low, block for the last row that is not above it.
  CountBlocks,        //
  WriteBlock,         // low, block
  UpdateBlock,        // low, block
  DeleteBlock,        // low
  ClearBlocks,        //
};

class ShadowTables {
 public:
  // One run of a statement, which is kept for the next.
  class Run {
   public:
    template <typename... Parameters>
    Run(ShadowTables& tables, Sql sql, Parameters... parameters) : Run(tables, sql) {
      (bind(parameters), ...);
    }
    Run(ShadowTables& tables, Sql sql);
    ~Run();
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    // Each sets the next parameter. Bytes go in as a BLOB, and must outlast the run.
    void bind(int64_t number);
    void bind(std::string_view bytes);
    void bind(sqlite3_value* value);
    void bindNull() { ++bound_; }

    // Returns whether there is a row.
    bool step();
    sqlite3_value* column(int index) const { return sqlite3_column_value(statement_.get(), index); }

   private:
    ShadowTables& tables_;
    const Statement& statement_;
    int bound_ = 0;
  };

  ShadowTables(Connection& connection, const TableArguments& arguments,
               const Definition& definition);

  static bool isSuffix(std::string_view suffix);

  // All three, for a new table.
  void create();
  // The two that can be made again from the rules, if they are missing.
  void createDerived();
  void drop();
  void rename(std::string_view name);

  template <typename... Parameters>
  void execute(Sql sql, Parameters... parameters) {
    Run(*this, sql, parameters...).step();
  }

  // Throws if one of the statements is running. Only a trigger or view that has been put among the
  // shadow tables can lead back here from one.
  void requireIdle() const;
  [[noreturn]] void throwDamaged(std::string_view problem) const;

  const std::string& name() const { return name_; }

 private:
  std::string table(std::string_view suffix) const;
  std::string textOf(Sql sql) const;
  void createTable(std::string_view verb, std::string_view suffix);
  const Statement& statementFor(Sql sql);

  Connection& connection_;
  std::string schema_;
  std::string name_;
  const Definition& definition_;
  std::array<Statement, static_cast<size_t>(Sql::ClearBlocks) + 1> statements_;
  bool isBusy_ = false;
};

}  // namespace cel::sql::rules
