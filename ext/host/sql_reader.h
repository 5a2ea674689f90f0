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

}  // namespace cel::sql
