#include "ext/tables/rules/definition.h"

#include <algorithm>
#include <array>
#include <set>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/sql_reader.h"

namespace cel::sql::rules {
namespace {

constexpr size_t kMostPartitionColumns = 8;
constexpr std::array<std::string_view, 4> kOwnColumns{"expr", "error", "is_indexed", "rowid"};

[[noreturn]] void throwMalformed(std::string_view argument) {
  throwMisuse(concat("cannot read ", inQuotes(argument),
                     "; an argument of cel_rules is a column's name, with no type but perhaps "
                     "PARTITION KEY, or on_error=raise|report, or declarations='...'"));
}

template <typename Names>
bool isAmong(std::string_view name, const Names& names) {
  return std::any_of(names.begin(), names.end(),
                     [&](std::string_view other) { return equalIgnoringCase(name, other); });
}

bool acceptWord(SqlReader& reader, std::string_view word) {
  return equalIgnoringCase(reader.name().value_or(""), word);
}

void addOption(Definition& definition, const TableOption& option, std::string_view argument) {
  if (option.name == "declarations") {
    definition.declarations = option.value;
  } else if (option.name == "on_error" && equalIgnoringCase(option.value, "report")) {
    definition.reportsErrors = true;
  } else if (option.name != "on_error" || !equalIgnoringCase(option.value, "raise")) {
    throwMalformed(argument);
  }
}

void addColumn(Definition& definition, std::string_view argument) {
  SqlReader reader(argument);
  const std::string name = reader.name().value_or("");
  if (name.empty()) throwMalformed(argument);
  if (isAmong(name, kOwnColumns)) {
    throwMisuse(concat("every cel_rules table has the column ", inQuotes(name),
                       "; list only columns of your own"));
  }
  if (isAmong(name, definition.columns)) {
    throwMisuse(concat("the column ", inQuotes(name), " is listed twice"));
  }
  if (!reader.atEnd()) {
    if (!acceptWord(reader, "partition") || !acceptWord(reader, "key") || !reader.atEnd()) {
      throwMalformed(argument);
    }
    if (definition.partitionColumns.size() == kMostPartitionColumns) {
      throwMisuse(concat("at most ", kMostPartitionColumns, " columns can be a PARTITION KEY"));
    }
    definition.partitionColumns.push_back(definition.columns.size());
  }
  definition.columns.push_back(name);
}

}  // namespace

Definition::Definition(const TableArguments& arguments) {
  std::set<std::string> options;
  for (const char* argument : arguments.given) {
    if (const std::optional<TableOption> option = readOption(argument)) {
      addOption(*this, *option, argument);
      if (!options.insert(option->name).second)
        throwMisuse(concat(option->name, " is given twice"));
    } else {
      addColumn(*this, argument);
    }
  }
  commandColumn = arguments.name;
  while (isAmong(commandColumn, kOwnColumns) || isAmong(commandColumn, columns))
    commandColumn += '_';
}

}  // namespace cel::sql::rules
