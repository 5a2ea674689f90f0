#include "ext/host/sql_reader.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"

namespace cel::sql {
namespace {

bool isBareNamePart(char byte) {
  return isNamePart(byte) || byte == '$' || static_cast<unsigned char>(byte) >= 0x80;
}

}  // namespace

std::string_view SqlReader::rest() {
  for (;;) {
    while (!rest_.empty() && isSpace(rest_[0])) rest_.remove_prefix(1);
    if (!rest_.starts_with("--") && !rest_.starts_with("/*")) return rest_;
    const std::string_view closer = rest_[0] == '-' ? "\n" : "*/";
    const size_t end = rest_.find(closer, 2);
    rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + closer.size());
  }
}

bool SqlReader::accept(std::string_view symbol) {
  if (!rest().starts_with(symbol)) return false;
  rest_.remove_prefix(symbol.size());
  return true;
}

bool SqlReader::acceptKeyword(std::string_view word) {
  if (!equalIgnoringCase(rest().substr(0, word.size()), word)) return false;
  if (rest_.size() > word.size() && isBareNamePart(rest_[word.size()])) return false;
  rest_.remove_prefix(word.size());
  return true;
}

std::optional<std::string> SqlReader::name() {
  if (atEnd()) return std::nullopt;
  std::string text;
  if (isBareNamePart(rest_[0])) {
    for (; !rest_.empty() && isBareNamePart(rest_[0]); rest_.remove_prefix(1)) text += rest_[0];
    return text;
  }
  if (rest_.substr(0, 1).find_first_of("\"'`[") != 0) return std::nullopt;
  const char closer = rest_[0] == '[' ? ']' : rest_[0];
  for (size_t at = 1; at < rest_.size(); ++at) {
    if (rest_[at] == closer && (closer == ']' || !rest_.substr(at + 1).starts_with(closer))) {
      rest_.remove_prefix(at + 1);
      return text;
    }
    text += rest_[at];
    if (rest_[at] == closer) ++at;
  }
  return std::nullopt;
}

std::optional<std::string> SqlReader::string() {
  return rest().starts_with('\'') ? name() : std::nullopt;
}

void SqlReader::skipToken() {
  if (!name() && !atEnd()) rest_.remove_prefix(1);
}

bool SqlReader::skipPast(std::string_view keyword) {
  for (; !atEnd(); skipToken()) {
    if (acceptKeyword(keyword)) return true;
  }
  return false;
}

std::optional<std::vector<std::string_view>> SqlReader::list() {
  if (!accept("(")) return std::nullopt;
  std::vector<std::string_view> parts;
  std::string_view start = rest();
  for (size_t depth = 1; depth > 0 && !atEnd();) {
    const char next = rest_[0];
    if (next == '(') ++depth;
    if (next == ')') --depth;
    const bool endsPart = depth == 0 || (depth == 1 && next == ',');
    if (endsPart) parts.push_back(start.substr(0, start.size() - rest_.size()));
    skipToken();
    if (endsPart) start = rest();
  }
  return parts;
}

bool hasName(std::string_view sql, std::string_view name) {
  for (SqlReader reader(sql); !reader.atEnd();) {
    const std::optional<std::string> found = reader.name();
    if (found && equalIgnoringCase(*found, name)) return true;
    if (!found) reader.skipToken();
  }
  return false;
}

std::optional<QualifiedName> readQualifiedName(SqlReader& reader) {
  std::optional<std::string> first = reader.name();
  if (!first) return std::nullopt;
  if (!reader.accept(".")) return QualifiedName{"", std::move(*first)};
  std::optional<std::string> second = reader.name();
  if (!second) return std::nullopt;
  return QualifiedName{std::move(*first), std::move(*second)};
}

std::optional<TableOption> readOption(std::string_view argument) {
  SqlReader reader(argument);
  std::optional<std::string> name = reader.name();
  if (!name || !reader.accept("=")) return std::nullopt;
  std::optional<std::string> value = reader.name();
  if (!value || !reader.atEnd()) {
    throwMisuse(concat("the value of the option ", inQuotes(*name),
                       " must be one string, in single quotes"));
  }
  std::transform(name->begin(), name->end(), name->begin(), toLower);
  return TableOption{std::move(*name), std::move(*value)};
}

}  // namespace cel::sql
