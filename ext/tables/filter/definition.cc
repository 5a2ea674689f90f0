#include "ext/tables/filter/definition.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/sql_reader.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

[[noreturn]] void throwMalformed(std::string_view argument) {
  throwMisuse(
      concat("cannot read ", inQuotes(argument), "; write cel_filter(table [, column[:type]]...)"));
}

InputSpec readColumn(std::string_view argument) {
  SqlReader reader(argument);
  const std::optional<std::string> name = reader.name();
  const bool isTyped = reader.accept(":");
  if (!name || isTyped == reader.atEnd()) throwMalformed(argument);
  return {*name, std::string(trimSpaces(reader.rest()))};
}

}  // namespace

Definition::Definition(const TableArguments& arguments)
    : schema(arguments.schema), name(arguments.name) {
  const std::string_view written = arguments.given.empty() ? "" : arguments.given[0];
  SqlReader reader(written);
  const std::optional<QualifiedName> base = readQualifiedName(reader);
  if (!base || !reader.atEnd()) throwMalformed(written);
  baseName = base->name;
  baseSchema = base->schema.empty() && !equalIgnoringCase(schema, "temp") ? schema : base->schema;

  for (const char* argument : arguments.given.subspan(1)) {
    std::optional<TableOption> option = readOption(argument);
    if (!option) {
      columns.push_back(readColumn(argument));
    } else if (option->name != "declarations") {
      throwMisuse(concat("unknown option ", inQuotes(option->name),
                         "; cel_filter has only declarations='...'"));
    } else if (declarations) {
      throwMisuse("the option 'declarations' is given twice");
    } else {
      declarations = std::move(option->value);
    }
  }
}

std::string Definition::sql() const { return concat(quoteSql(schema), ".", quoteSql(name)); }

}  // namespace cel::sql
