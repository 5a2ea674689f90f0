// Reads the little SQL that we need to understand: our own arguments, and index definitions.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cel::sql {

// Each method first skips spaces and comments, and consumes nothing more unless it succeeds.
class SqlReader {
 public:
  explicit SqlReader(std::string_view text) : rest_(text) {}

  std::string_view rest();
  bool atEnd() { return rest().empty(); }

  bool accept(std::string_view symbol);
  // Bare or in any of SQLite's quotes, which are removed.
  std::optional<std::string> name();
  std::optional<std::string> string();
  // A name, a string or one character.
  void skipToken();

 private:
  std::string_view rest_;
};

// An argument of CREATE VIRTUAL TABLE that is written name='value'.
struct TableOption {
  std::string name;  // In lower case.
  std::string value;
};

// Nothing if the argument does not start with a name and `=`. The value is a bare word, or is in
// any of SQLite's quotes; anything else throws a Failure.
std::optional<TableOption> readOption(std::string_view argument);

}  // namespace cel::sql
