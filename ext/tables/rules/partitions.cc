// Before SQLite compares a stored '5' with a column of INTEGER affinity it makes it a number, and
// before it compares it with the literal 5 it does not. It does not say which case we are in. So a
// number also finds the text that spells it, and SQLite tests each row that we return.
#include "ext/tables/rules/partitions.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/value/numbers.h"
#include "ext/tables/rules/key_format.h"
#include "ext/tables/rules/records.h"

namespace cel::sql::rules {
namespace {

// A literal's first byte.
constexpr char kNull = 'z';
constexpr char kInteger = 'i';
constexpr char kReal = 'r';
constexpr char kText = 's';
constexpr char kOddNumeral = 'm';  // Text such as '05' or '5.0', which a number is not spelt as.
constexpr char kBlob = 'b';
constexpr char kHashedText = 'h';
constexpr char kHashedBlob = 'x';

std::string literal(char type, std::string_view content) {
  return std::string(1, type).append(content) += kEndOfLiteral;
}

std::string literal(char type, uint64_t word) {
  std::string digits;
  appendHex(digits, word);
  return literal(type, digits);
}

std::string literalOfBlob(std::string_view blob) {
  if (2 * blob.size() > kLongestLiteral) return literal(kHashedBlob, checksumOf(blob));
  std::string digits;
  for (const char character : blob) {
    const auto byte = static_cast<uint8_t>(character);
    digits += {hexDigit(byte / 16U), hexDigit(byte % 16U)};
  }
  return literal(kBlob, digits);
}

bool isOddNumeral(std::string_view text) {
  if (text.find_first_not_of("0123456789+-.eE \t\n\v\f\r") != std::string_view::npos) return false;
  const std::optional<int64_t> integer = parseInt(text);
  return !integer || concat(*integer) != text;
}

std::optional<int64_t> wholeNumberOf(sqlite3_value* number) {
  if (sqlite3_value_type(number) == SQLITE_INTEGER) return sqlite3_value_int64(number);
  return exactInt(Value::real(sqlite3_value_double(number)));
}

// Adds each partition that starts with `start` and then a literal that starts with `type`, if
// `accepts` the rest of that literal.
template <typename Accepts>
void addEach(KeySet& keys, const std::string& start, std::string_view type, Accepts accepts,
             std::vector<std::string>& found) {
  const std::string common = start + std::string(type);
  KeySet::Cursor cursor(keys);
  for (std::string_view key = cursor.seek(common); key.starts_with(common);) {
    std::string partition(key.substr(0, key.find(kEndOfLiteral, common.size())));
    if (accepts(std::string_view(partition).substr(common.size()))) {
      found.push_back(partition + kEndOfLiteral);
    }
    key = cursor.seek(partition + '\1');
  }
}

void addMatching(KeySet& keys, const std::string& start, sqlite3_value* wanted,
                 std::vector<std::string>& found) {
  found.push_back(start + partitionLiteralOf(wanted));
  const int storage = sqlite3_value_type(wanted);
  if (storage != SQLITE_INTEGER && storage != SQLITE_FLOAT) return;
  if (const std::optional<int64_t> whole = wholeNumberOf(wanted)) {
    found.push_back(start + literal(kText, concat(*whole)));
  }
  const double number = sqlite3_value_double(wanted);
  // SQLite's reading of a long numeral may differ from ours in the last place.
  const auto isClose = [&](std::string_view numeral) {
    const std::optional<double> read = parseDouble(trimSpaces(numeral));
    return read && (*read == number || std::abs(*read - number) <= std::abs(number) * 1e-15);
  };
  addEach(keys, start, {&kOddNumeral, 1}, isClose, found);
}

// Returns false if the list does not say which partitions it means.
bool addListed(KeySet& keys, const std::string& start, sqlite3_value* list,
               const std::function<bool()>& listsMayCollate, std::vector<std::string>& found) {
  std::vector<std::string> listed;
  sqlite3_value* item = nullptr;
  for (int code = sqlite3_vtab_in_first(list, &item); code != SQLITE_DONE;
       code = sqlite3_vtab_in_next(list, &item)) {
    if (code == SQLITE_NOMEM) throwOutOfMemory();
    if (code != SQLITE_OK || (sqlite3_value_type(item) == SQLITE_TEXT && listsMayCollate()))
      return false;
    addMatching(keys, start, item, listed);
  }
  // Only those that have rules, or the lists of several columns would multiply.
  KeySet::Cursor cursor(keys);
  for (std::string& partition : listed) {
    if (cursor.seek(partition).starts_with(partition)) found.push_back(std::move(partition));
  }
  return true;
}

}  // namespace

std::string partitionLiteralOf(sqlite3_value* value) {
  switch (sqlite3_value_type(value)) {
    case SQLITE_NULL: return literal(kNull, "");
    case SQLITE_BLOB: return literalOfBlob(blobOf(value));
    case SQLITE_TEXT: {
      const std::string_view text = textOf(value);
      if (cutToLiteral(text) != text) return literal(kHashedText, checksumOf(text));
      return literal(isOddNumeral(text) ? kOddNumeral : kText, text);
    }
    default:
      if (const std::optional<int64_t> whole = wholeNumberOf(value)) {
        return literal(kInteger, concat(*whole));
      }
      return literal(kReal, std::bit_cast<uint64_t>(sqlite3_value_double(value)));
  }
}

std::vector<std::string> findPartitions(KeySet& keys, std::span<const WantedPartition> wanted,
                                        const std::function<bool()>& listsMayCollate) {
  if (std::none_of(wanted.begin(), wanted.end(), std::mem_fn(&WantedPartition::isGiven))) {
    return {std::string(1, kAllRules)};
  }
  std::vector<std::string> starts{std::string(1, kByPartition)};
  for (const WantedPartition& column : wanted) {
    std::vector<std::string> longer;
    for (const std::string& start : starts) {
      if (column.value != nullptr) {
        addMatching(keys, start, column.value, longer);
      } else if (column.list == nullptr ||
                 !addListed(keys, start, column.list, listsMayCollate, longer)) {
        addEach(
            keys, start, "", [](std::string_view) { return true; }, longer);
      }
    }
    starts = std::move(longer);
  }
  return starts;
}

}  // namespace cel::sql::rules
