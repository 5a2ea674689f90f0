// A range of times is a few ranges of an index. For March 2026, in the index's order:
//
//   2461100.5 to 2461131.5            Julian days
//   1772323200 to 1775001600          Unix seconds
//   1772323200000 to 1775001600000    Unix milliseconds
//   "\t" to "0:"                      Text that starts with a space or a zero, whatever its time
//   "1772323199!" to "1775001600:"    Seconds or milliseconds as text, which start alike
//   "2026-02-28" to "2026-04-02"      Dates. A local date is within a day of the date in UTC
//   "2026/02/28" to "2026/04/02"
//
// A bound of digits ends with a mark, so that numeric affinity leaves it text.
#include "ext/tables/filter/pushdown_spellings.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/stored/julian_day.h"
#include "engine/stored/scalars.h"
#include "engine/value/scalar_text.h"
#include "engine/value/time.h"

namespace cel::sql {
namespace {

constexpr std::string_view kAfterDigits = ":";
constexpr int64_t kLeastOfTenDigits = 1'000'000'000;
constexpr int64_t kMostOfTenDigits = 9'999'999'999;

void addInEveryLetterCase(std::string_view word, std::vector<Parameter>& spellings) {
  for (uint32_t capitals = 0; capitals < 1U << word.size(); ++capitals) {
    std::string spelling(word);
    for (size_t i = 0; i < word.size(); ++i) {
      if ((capitals >> i & 1U) != 0) spelling[i] = toUpper(word[i]);
    }
    spellings.emplace_back(std::move(spelling));
  }
}

std::string dateOf(int64_t seconds) {
  if (seconds > kMaxTimestampSeconds) return std::string(kAfterDigits);
  return std::string(ScalarText().of(Value::timestamp({seconds, 0})).substr(0, 10));
}

std::string withSlashes(std::string date) {
  std::replace(date.begin(), date.end(), '-', '/');
  return date;
}

void addDates(const SearchKey& key, int64_t first, int64_t last, std::vector<Condition>& ranges) {
  const std::string low = dateOf(first - kSecondsPerDay);
  const std::string high = dateOf(last + 2 * kSecondsPerDay);
  ranges.push_back(key.between(low, high));
  // A year's slashes follow its hyphens, so that range lacks only those of its last year.
  if (high != kAfterDigits) {
    ranges.push_back(
        key.between(std::max(withSlashes(low), high.substr(0, 4) + "/"), withSlashes(high)));
  }
  ranges.push_back(key.between("\t", concat("0", kAfterDigits)));
}

// Whether some text starts with four digits from `first` to `last`, and goes on with a fifth. Such
// text lies between one year's dates and the next's, so this halves its way past the dates.
bool hasLongNumbers(const SearchKey& key, int64_t first, int64_t last) {
  if (!key.hasRows(key.between(concat(first, "0!"), concat(last, kAfterDigits)))) return false;
  const int64_t middle = (first + last) / 2;
  return first == last || hasLongNumbers(key, first, middle) ||
         hasLongNumbers(key, middle + 1, last);
}

void addEpochText(const SearchKey& key, int64_t first, int64_t last,
                  std::vector<Condition>& ranges) {
  const int64_t low = std::max(first - 1, kLeastOfTenDigits);
  const int64_t high = std::min(last + 1, kMostOfTenDigits);
  if (low > high || key.alwaysStores(Affinity::Numeric)) return;
  if (key.canProbe() && !hasLongNumbers(key, low / 1'000'000, high / 1'000'000)) return;
  ranges.push_back(Condition::all(
      {key.between(low == kLeastOfTenDigits ? "1!" : concat(low, "!"), concat(high, kAfterDigits)),
       Condition(concat("substr(", key.sql(), ", 5, 1) >= '0'"))}));
}

void addNumbers(const SearchKey& key, TimeReader reader, int64_t first, int64_t last,
                std::vector<Condition>& ranges) {
  const int64_t low = first - 1;
  const int64_t high = last + 2;
  if (reader.unit != 0) {
    const double perSecond = 1e9 / static_cast<double>(reader.unit);
    ranges.push_back(
        key.between(static_cast<double>(low) * perSecond, static_cast<double>(high) * perSecond));
    return;
  }
  ranges.push_back(key.between(low, high));
  if (reader.sort == TimeReader::Sort::Function) return;
  ranges.push_back(key.between(julianDayOf(low), julianDayOf(high)));
  const int64_t lowMillis = std::max(low * 1000, kMaxTimestampSeconds + 1);
  const int64_t highMillis = std::min(high * 1000, kMaxGuessedMillis + 1);
  if (lowMillis < highMillis) ranges.push_back(key.between(lowMillis, highMillis));
}

}  // namespace

Condition spellingsOfBool(const SearchKey& key, bool value) {
  if (key.mayHideNumbers()) return {};
  std::vector<Condition> choices;
  if (!key.alwaysStores(Affinity::Text)) choices.push_back(key.among({int64_t{value ? 1 : 0}}));
  // Where text is unlikely and every row is tested, one comparison beats searching a list.
  if (!choices.empty() && !key.canProbe()) {
    choices.push_back(key.anyTextOrBlob());
    return Condition::any(std::move(choices));
  }
  std::vector<Parameter> spellings;
  if (!key.alwaysStores(Affinity::Numeric)) spellings.emplace_back(value ? "1" : "0");
  addInEveryLetterCase(value ? "t" : "f", spellings);
  addInEveryLetterCase(value ? "true" : "false", spellings);
  choices.push_back(key.among(std::move(spellings)));
  return key.anyInUse(std::move(choices));
}

Condition spellingsOfTimes(const SearchKey& key, TimeReader reader, int64_t first, int64_t last) {
  if (key.mayHideNumbers()) return {};
  std::vector<Condition> ranges;
  if (reader.unit != 0 && !key.alwaysStores(Affinity::Numeric)) {
    ranges.push_back(key.anyTextOrBlob());  // Any numeric text is a count of the unit.
  } else {
    addDates(key, first, last, ranges);
  }
  if (reader.sort == TimeReader::Sort::Type && reader.unit == 0) {
    addEpochText(key, first, last, ranges);
  }
  if (!key.alwaysStores(Affinity::Text)) addNumbers(key, reader, first, last, ranges);
  return key.anyInUse(std::move(ranges));
}

}  // namespace cel::sql
