#include "ext/tables/filter/definition.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/sql_reader.h"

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
  return {*name, std::string(reader.rest())};
}

}  // namespace

Definition::Definition(const TableArguments& arguments) : name(arguments.name) {
  const std::string_view base = arguments.given.empty() ? "" : arguments.given[0];
  SqlReader reader(base);
  std::optional<std::string> last = reader.name();
  if (last && reader.accept(".")) {
    baseSchema = *last;
    last = reader.name();
  } else if (!equalIgnoringCase(arguments.schema, "temp")) {
    baseSchema = arguments.schema;
  }
  if (!last || !reader.atEnd()) throwMalformed(base);
  baseName = *last;
  if (equalIgnoringCase(baseName, name) &&
      (baseSchema.empty() || equalIgnoringCase(baseSchema, arguments.schema))) {
    throwMisuse(concat(inQuotes(name), " is defined on itself"));
  }
  for (const char* argument : arguments.given.subspan(1)) columns.push_back(readColumn(argument));
}

}  // namespace cel::sql
