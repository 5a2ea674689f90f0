#include "ext/tables/filter/json_path.h"

#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/value/numbers.h"
#include "ext/host/sql_reader.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

// Only what every version of SQLite reads alike.
std::optional<JsonPath> readPath(std::string_view text) {
  if (!text.starts_with('$') || text.find('\\') != std::string_view::npos) return std::nullopt;
  JsonPath path;
  for (text.remove_prefix(1); !text.empty();) {
    const bool isQuoted = text.starts_with(".\"");
    const size_t start = isQuoted ? 2 : 1;
    const bool isClosed = isQuoted || text[0] == '[';
    const size_t end = isClosed ? text.find(isQuoted ? '"' : ']', start)
                                : std::min(text.find_first_of(".[", 1), text.size());
    if (end == std::string_view::npos || end == start) return std::nullopt;
    const std::string_view step = text.substr(start, end - start);
    if (text[0] == '.' && step.find('"') == std::string_view::npos) {
      path.emplace_back(std::string(step));
    } else if (const std::optional<uint64_t> index = parseUint(step);
               index && text[0] == '[' && step.size() < 10) {
      path.emplace_back(*index);
    } else {
      return std::nullopt;
    }
    text.remove_prefix(end + (isClosed ? 1 : 0));
  }
  return path;
}

std::optional<JsonExtraction> readExtraction(SqlReader reader) {
  size_t parentheses = 0;
  while (reader.accept("(")) ++parentheses;
  std::optional<std::string> column = reader.name();
  std::string function;
  if (column &&
      (equalIgnoringCase(*column, "json_extract") || equalIgnoringCase(*column, "jsonb_extract")) &&
      reader.accept("(")) {
    function = *std::exchange(column, reader.name());
    ++parentheses;
  }
  if (!column || !reader.accept(function.empty() ? "->>" : ",")) return std::nullopt;
  const std::optional<std::string> text = reader.string();
  while (parentheses > 0 && reader.accept(")")) --parentheses;
  if (!text || parentheses != 0) return std::nullopt;
  if (!reader.accept(",") && !reader.accept(")")) {
    const std::string word = reader.name().value_or("");
    if (!equalIgnoringCase(word, "collate") && !equalIgnoringCase(word, "asc") &&
        !equalIgnoringCase(word, "desc")) {
      return std::nullopt;
    }
  }
  const bool isLabel = function.empty() && isNameStart((*text)[0]) &&
                       std::all_of(text->begin(), text->end(), isNamePart);
  const std::optional<JsonPath> path = isLabel ? JsonPath{*text} : readPath(*text);
  if (!path || path->empty()) return std::nullopt;
  return JsonExtraction{*column, *path, function, *text};
}

// Moves past the `(` or `,` that the next key follows. Returns false at the end of the list.
bool findNextKey(SqlReader& reader, int depth) {
  while (!reader.atEnd()) {
    if (reader.accept("(")) {
      if (++depth == 1) return true;
    } else if (reader.accept(")")) {
      if (--depth == 0) return false;
    } else if (reader.accept(",")) {
      if (depth == 1) return true;
    } else {
      reader.skipToken();
    }
  }
  return false;
}

}  // namespace

std::string JsonExtraction::toSql(std::string_view columnSql) const {
  const std::string literal = quoteSql(pathText, '\'');
  return function.empty() ? concat("(", columnSql, " ->> ", literal, ")")
                          : concat(function, "(", columnSql, ", ", literal, ")");
}

std::vector<std::optional<JsonExtraction>> readIndexKeys(std::string_view createIndex) {
  std::vector<std::optional<JsonExtraction>> keys;
  SqlReader reader(createIndex);
  while (findNextKey(reader, keys.empty() ? 0 : 1)) keys.push_back(readExtraction(reader));
  return keys;
}

}  // namespace cel::sql
