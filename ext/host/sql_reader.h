// Reads the little SQL that we need to understand: our own arguments, and stored definitions.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cel::sql {

// Each method first skips spaces and comments, and consumes nothing more unless it succeeds.
class SqlReader {
 public:
  explicit SqlReader(std::string_view text) : rest_(text) {}

  std::string_view rest();
  bool atEnd() { return rest().empty(); }

  bool accept(std::string_view symbol);
  // A whole word, in any case and not in quotes.
  bool acceptKeyword(std::string_view word);
  // Bare or in any of SQLite's quotes, which are removed.
  std::optional<std::string> name();
  std::optional<std::string> string();
  // A name, a string or one character.
  void skipToken();
  // Moves past the next such keyword, or else to the end, and returns whether there is one.
  bool skipPast(std::string_view keyword);
  // The parts between the commas of a list in parentheses, if one comes next.
  std::optional<std::vector<std::string_view>> list();

 private:
  std::string_view rest_;
};

// Whether any name or string in `sql` is that one, in any case.
bool hasName(std::string_view sql, std::string_view name);

struct QualifiedName {
  std::string schema;  // Empty if there is none.
  std::string name;
};

// Reads `name` or `schema.name`.
std::optional<QualifiedName> readQualifiedName(SqlReader& reader);

// An argument of CREATE VIRTUAL TABLE that is written name='value'.
struct TableOption {
  std::string name;  // In lower case.
  std::string value;
};

// Nothing if the argument does not start with a name and `=`. The value is a bare word, or is in
// any of SQLite's quotes; anything else throws a Failure.
std::optional<TableOption> readOption(std::string_view argument);

}  // namespace cel::sql
