#include "ext/binding/call_arguments.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/syntax/grammar.h"

namespace cel::sql {
namespace {

constexpr std::string_view kUsage = "the arguments are (expr [, activation] [, name, value]...)";

bool isDottedName(std::string_view name) {
  if (isKeyword(name)) return false;
  char previous = '.';
  for (const char next : name) {
    if (previous == '.' ? !isNameStart(next) : !isNamePart(next) && next != '.') return false;
    previous = next;
  }
  return previous != '.';
}

[[noreturn]] void throwBadName(std::string_view name) {
  throwMisuse(concat("bad name ", inQuotes(name), "; ", kUsage,
                     ", where a name is 'x' or 'x:type', or is in backticks"));
}

// Splits 'name:type' or '`any name`:type'.
InputSpec splitName(std::string_view text, bool& isQuoted) {
  std::string_view name = trimSpaces(text);
  isQuoted = name.starts_with('`') && name.find('`', 1) != std::string_view::npos;
  const size_t colon = name.find(':', isQuoted ? name.find('`', 1) : 0);
  const std::string_view type =
      colon == std::string_view::npos ? "" : trimSpaces(name.substr(colon + 1));
  name = trimSpaces(name.substr(0, colon));
  if (isQuoted) name = name.ends_with('`') ? name.substr(1, name.size() - 2) : "";
  if (name.empty() || (colon != std::string_view::npos && type.empty()) || name.starts_with('{'))
    throwBadName(text);
  return {std::string(name), std::string(type)};
}

}  // namespace

void CallArguments::throwMissingExpression() {
  throwMisuse(concat("there is no expression; ", kUsage));
}

std::string_view CallArguments::nameAt(size_t index) const {
  sqlite3_value* name = all_[positionOfName(index)];
  if (sqlite3_value_type(name) == SQLITE_TEXT) return textOf(name);
  throwMisuse(concat("argument ", positionOfName(index) + 1, " must be a name, as text; ", kUsage));
}

std::vector<InputSpec> CallArguments::inputs(std::string_view source) const {
  std::vector<InputSpec> inputs;
  for (size_t i = 0; i < namedCount(); ++i) {
    bool isQuoted = false;
    const std::string& name = inputs.emplace_back(splitName(nameAt(i), isQuoted)).name;
    // Anything else is more likely a value in a name's place.
    if (!isQuoted && !isDottedName(name) &&
        source.find(concat("`", name, "`")) == std::string_view::npos) {
      throwBadName(nameAt(i));
    }
  }
  return inputs;
}

Expression CallArguments::compile(Connection& connection, std::string_view source,
                                  PlanMode mode) const {
  return compileOrExplain(source, inputs(source), connection.compiler(),
                          {.mode = mode, .keepsTree = mode != PlanMode::Optimized});
}

std::string_view CallArguments::keyOfNames(Connection& connection) const {
  std::string& key = connection.scratch();
  key.clear();
  for (size_t i = 0; i < namedCount(); ++i) appendToKey(key, nameAt(i));
  return key;
}

}  // namespace cel::sql
