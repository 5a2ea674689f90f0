// Compiles filters for one table, through the connection's cache. The variables are the table's
// columns, then the named values, and then the keys of the context.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ext/binding/call_arguments.h"
#include "ext/binding/declarations.h"
#include "ext/tables/filter/base_table.h"

namespace cel::sql {

class FilterCompiler {
 public:
  FilterCompiler(Connection& connection, const BaseTable& base,
                 std::optional<std::string> declarations);

  // Throws if a column's type or the declarations are bad. On a later connection they may name
  // messages that are not loaded yet, so only CREATE checks them.
  void checkDefinition();

  // The result depends on the names of the values, but not on the values. Throws if the filter
  // does not compile.
  SharedExpression compile(std::string_view filter, const CallArguments& arguments);

  // For a filter with a variable that `context` lacks. Throws the error that names it.
  [[noreturn]] void throwUndeclared(std::string_view filter, const CallArguments& arguments,
                                    std::span<const Entry> context) const;

 private:
  std::vector<InputSpec> inputsFor(std::string_view filter, const CallArguments& arguments) const;
  const Declarations* declarations();

  Connection& connection_;
  std::vector<InputSpec> columns_;
  std::optional<std::string> declarationsText_;
  std::optional<Declarations> declarations_;
  std::string key_;  // The table's part, and then that of the latest call.
  size_t tableKeySize_;
};

}  // namespace cel::sql
