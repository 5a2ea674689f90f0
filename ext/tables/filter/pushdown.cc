// SQL and CEL disagree about affinity, collation, NULL and rounding. Each rule here errs toward
// more candidates, since the evaluator has the last word. SQL orders NULL, then numbers, then text,
// then blobs, so a whole storage class is a range that an index can serve.
#include "ext/tables/filter/pushdown.h"

#include <cmath>
#include <limits>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/utf8.h"
#include "engine/stored/julian_day.h"
#include "engine/value/scalar_text.h"
#include "engine/value/time.h"

namespace cel::sql {
namespace {

using Form = Restriction::Form;

constexpr int kFirstHostToDecodeJsonKeys = 3045000;

std::string dateOf(int64_t seconds) {
  if (seconds > kMaxTimestampSeconds) return ":";  // Just after the digits.
  return std::string(ScalarText().of(Value::timestamp({seconds, 0})).substr(0, 10));
}

bool isSamePath(const JsonPath& indexed, const Path& path) {
  return std::equal(indexed.begin(), indexed.end(), path.begin(), path.end(),
                    [](const auto& indexedStep, const PathStep& step) {
                      return std::visit([&](const auto& part) { return step == PathStep(part); },
                                        indexedStep);
                    });
}

// Writes the conditions on one column or indexed path.
class Target {
 public:
  Target(const Subject& subject, const Expression::Binding& binding, const BaseTable& base,
         const RowProbe& hasRows)
      : base_(base),
        hasRows_(hasRows),
        column_(base.columns[binding.input]),
        type_(binding.type),
        isPath_(!subject.path.empty()),
        isTimestamp_(subject.isParsedAsTimestamp || isTyped(TypeKind::Timestamp)) {
    if (!isPath_) {
      if (!subject.isParsedAsTimestamp || type_ == nullptr || isTyped(TypeKind::Timestamp))
        sql_ = column_.sql;
      collation_ = column_.indexCollation;
      affinity_ = column_.affinity;
      return;
    }
    // Only an index shows that SQLite can read every row's JSON without raising an error.
    for (const IndexedPath& indexed : column_.indexedPaths) {
      if (!isSamePath(indexed.path, subject.path) || !isTyped(TypeKind::Dyn)) continue;
      sql_ = indexed.sql;
      collation_ = indexed.collation;
    }
  }

  Condition write(const Restriction& restriction) const {
    if (sql_.empty() || restriction.form == Form::Suffix || restriction.form == Form::Contains ||
        restriction.form == Form::Matches) {
      return {};
    }
    if (restriction.form == Form::Differs) return differs(restriction.values[0]);
    const bool isNullTest = restriction.values.size() == 1 && restriction.values[0].is(Kind::Null);
    if (isNullTest) return orHiddenByEscapes(isNull());
    if (!isPath_ && type_ != nullptr && type_->kind > TypeKind::Timestamp) return {};
    if (restriction.form == Form::OneOf) return orConverted(oneOf(restriction.values));
    if (restriction.form == Form::Prefix)
      return orConverted(prefix(restriction.values[0].asText()));
    return orConverted(range(restriction.lower, restriction.upper));
  }

 private:
  bool isTyped(TypeKind kind) const { return type_ != nullptr && type_->is(kind); }
  bool alwaysStores(Affinity affinity) const {
    return base_.storesByAffinity() && affinity_ == affinity;
  }
  // A comparison would turn such a number into text before we could look at it.
  bool mayHideNumbers() const { return affinity_ == Affinity::Text && !base_.storesByAffinity(); }

  std::string collated(std::string_view collation) const {
    const bool isImplied =
        collation == (isPath_ ? "BINARY" : column_.collation) && base_.storesByAffinity();
    return isImplied ? sql_ : concat(sql_, " COLLATE ", quoteSql(collation));
  }
  // For tests that the built-in collations agree on, where the index's own lets it be used.
  std::string ordered() const {
    return collated(isBuiltInCollation(collation_) ? collation_ : "BINARY");
  }

  static Condition compare(const std::string& subject, std::string_view symbol, Parameter value) {
    return Condition(concat(subject, " ", symbol, " ?"), {std::move(value)});
  }
  Condition anyNumber() const {
    return mayHideNumbers() ? Condition() : Condition(ordered() + " < ''");
  }

  // JSON has a null of its own.
  Condition isNull() const {
    const bool readsJson = !isPath_ && type_ != nullptr && type_->kind >= TypeKind::List;
    return readsJson ? Condition() : Condition(sql_ + " IS NULL");
  }

  // Adds the storage classes that a declared type converts, whatever they hold.
  Condition orConverted(Condition condition) const {
    if (isPath_ || type_ == nullptr) return orHiddenByEscapes(std::move(condition));
    std::vector<Condition> choices{std::move(condition)};
    if (isTyped(TypeKind::Bool) || (type_->isNumeric() && !alwaysStores(Affinity::Numeric))) {
      choices.emplace_back(ordered() + " >= ''");
    }
    if (isTyped(TypeKind::String) && !alwaysStores(Affinity::Text)) choices.push_back(anyNumber());
    if (isTyped(TypeKind::String)) choices.emplace_back(ordered() + " >= x''");
    if (isTyped(TypeKind::Bytes)) choices.emplace_back(ordered() + " < x''");
    return Condition::any(std::move(choices));
  }

  // An older SQLite does not find a key that is written with an escape.
  Condition orHiddenByEscapes(Condition condition) const {
    if (!isPath_ || sqlite3_libversion_number() >= kFirstHostToDecodeJsonKeys) return condition;
    return Condition::any(
        {std::move(condition), Condition(concat("(", collated(collation_), " IS NULL AND instr(",
                                                column_.sql, ", '\\') > 0)"))});
  }

  // SQLite stops at a NUL in places, and its conversions may not preserve the last code points.
  bool isPortable(std::string_view text) const {
    const bool isConverted = isPath_ || base_.encoding != Encoding::Utf8;
    for (; !text.empty(); text.remove_prefix(utf8::sequenceLength(text[0]))) {
      if (text[0] == '\0' || (isConverted && utf8::decode(text) >= utf8::kReplacement))
        return false;
    }
    return true;
  }

  // The constant, if SQL's equality with it holds wherever CEL's does.
  std::optional<Parameter> exactly(Value value) const {
    if (value.is(Kind::String) && isPortable(value.asText())) return std::string(value.asText());
    if (value.is(Kind::Bytes)) return Blob{std::string(value.asText())};
    if (mayHideNumbers()) return std::nullopt;
    if (value.is(Kind::Bool) && (isPath_ || isTyped(TypeKind::Bool))) return value.asInt();
    // CEL rounds a large integer to compare it with a double, and SQLite may read a JSON number a
    // last digit off.
    if (!value.isNumber() || isPath_ || !(std::abs(value.toDouble()) < 0x1p53)) return std::nullopt;
    return value.is(Kind::Double) ? Parameter(value.asDouble()) : Parameter(value.asInt());
  }

  Condition differs(Value value) const {
    if (value.is(Kind::Null)) return orHiddenByEscapes(Condition(sql_ + " IS NOT NULL"));
    std::optional<Parameter> other = exactly(value);
    if (!other || type_ != nullptr || isTimestamp_) return {};
    // The plus sign takes away the column's affinity.
    return compare(concat("+", sql_, " COLLATE BINARY"), "IS NOT", std::move(*other));
  }

  Condition oneOf(const std::vector<Value>& values) const {
    std::vector<Condition> choices;
    std::vector<Parameter> listed;
    for (const Value value : values) {
      if (std::optional<Parameter> exact = exactly(value)) {
        listed.push_back(std::move(*exact));
      } else if (value.is(Kind::Int) && values.size() > 1 && !isPath_ && !mayHideNumbers()) {
        // A large integer equals itself, and the double that it rounds to.
        listed.insert(listed.end(), {value.asInt(), value.toDouble()});
      } else {
        choices.push_back(value.is(Kind::Null) ? isNull()
                                               : range(Bound{value, true}, Bound{value, true}));
      }
    }
    // Equal text is equal under any collation, so the index's own will do.
    if (!listed.empty()) {
      std::string test =
          concat(collated(collation_), listed.size() == 1 ? " = ?" : inList(listed.size()));
      choices.emplace_back(std::move(test), std::move(listed));
    }
    return Condition::any(std::move(choices));
  }

  Condition range(const std::optional<Bound>& lower, const std::optional<Bound>& upper) const {
    const auto secondsOf = [](const std::optional<Bound>& bound, int64_t otherwise) {
      return bound && bound->value.is(Kind::Timestamp) ? bound->value.asTimestamp().seconds
                                                       : otherwise;
    };
    if (isTimestamp_)
      return timeRange(secondsOf(lower, kMinTimestampSeconds),
                       secondsOf(upper, kMaxTimestampSeconds));
    const Condition ends = Condition::all(
        {lower ? end(*lower, true) : Condition(), upper ? end(*upper, false) : Condition()});
    const bool isText =
        (lower && lower->value.is(Kind::String)) || (upper && upper->value.is(Kind::String));
    return isText ? orTextSeenAsNumber(ends) : ends;
  }

  Condition end(const Bound& bound, bool isLower) const {
    const std::string strict = isLower ? ">" : "<";
    const std::string symbol = bound.isInclusive || isPath_ ? strict + "=" : strict;
    const Value value = bound.value;
    std::optional<Parameter> exact = exactly(value);
    if (value.is(Kind::String)) {
      // UTF-16 is compared as bytes, which is not the order of code points.
      if (!exact || base_.encoding != Encoding::Utf8 || (isPath_ && !utf8::isAscii(value.asText())))
        return {};
      return textEnd("BINARY", symbol, std::string(value.asText()));
    }
    if (exact) return compare(ordered(), symbol, std::move(*exact));
    if (!value.isNumber() || !std::isfinite(value.toDouble()) || mayHideNumbers()) return {};
    const double margin = isPath_
                              ? std::abs(value.toDouble()) * 1e-12 + 1e-300
                              : std::abs(value.toDouble()) * std::numeric_limits<double>::epsilon();
    return compare(ordered(), strict + "=", value.toDouble() + (isLower ? -margin : margin));
  }

  // Numeric affinity would make a number of "2024", and every text is above that. It does no harm
  // to a lower bound, and an upper one is given an ending that keeps it text.
  Condition textEnd(std::string_view collation, const std::string& symbol, std::string text) const {
    if (symbol[0] == '<' && (affinity_ == Affinity::Numeric || !base_.storesByAffinity()))
      text += '!';
    return compare(collated(collation), symbol, std::move(text));
  }

  Condition orTextSeenAsNumber(const Condition& condition) const {
    if (affinity_ != Affinity::Numeric || base_.storesByAffinity()) return condition;
    return Condition::any({condition, anyNumber()});
  }

  Condition prefix(std::string_view text) const {
    if (text.empty() || !isPortable(text) || isTimestamp_) return {};
    const bool ignoresCase = collation_ == "NOCASE";
    std::string first(text);
    if (ignoresCase) std::transform(first.begin(), first.end(), first.begin(), toLower);
    size_t last = first.size() - 1;
    while (utf8::isContinuation(first[last])) --last;
    // The text after all those with the prefix has its last byte one higher. NOCASE works in UTF-8.
    const char32_t step = base_.encoding == Encoding::Utf16Le && !ignoresCase ? 0x100 : 1;
    const char32_t point = utf8::decode(std::string_view(first).substr(last));
    const std::string_view collation = ignoresCase ? "NOCASE" : "BINARY";
    const Condition below =
        point + step >= 0xD800
            ? Condition()
            : textEnd(collation, "<",
                      concat(first.substr(0, last), utf8::Encoded(point + step).text()));
    return orTextSeenAsNumber(Condition::all({textEnd(collation, ">=", first), below}));
  }

  // Every spelling starts with its local date, which is within a day of the date in UTC. A number
  // is Unix seconds or a Julian day.
  Condition timeRange(int64_t first, int64_t last) const {
    if (mayHideNumbers()) return {};
    const auto between = [&](Parameter low, Parameter high) {
      return Condition::all(
          {compare(ordered(), ">=", std::move(low)), compare(ordered(), "<", std::move(high))});
    };
    Condition text = between(dateOf(first - kSecondsPerDay), dateOf(last + 2 * kSecondsPerDay));
    if (alwaysStores(Affinity::Text)) return text;
    std::vector<Condition> ranges{text, between(first - 1, last + 2),
                                  between(julianDayOf(first - 1), julianDayOf(last + 2))};
    // Most columns hold one sort, and a single range lets the index give the order as well.
    if (!isPath_ && column_.leadsAnIndex && isBuiltInCollation(collation_)) {
      std::erase_if(ranges, [&](const Condition& range) { return !hasRows_(range); });
    }
    return ranges.empty() ? text : Condition::any(std::move(ranges));
  }

  const BaseTable& base_;
  const RowProbe& hasRows_;
  const Column& column_;
  const Type* type_;  // Null if the column has no declared input type.
  bool isPath_;
  bool isTimestamp_;
  std::string sql_;  // Empty if nothing can be said.
  std::string collation_;
  Affinity affinity_ = Affinity::None;
};

}  // namespace

Condition pushDown(const Restriction& restriction, const Expression& filter, const BaseTable& base,
                   const RowProbe& hasRows) {
  if (restriction.form != Form::All && restriction.form != Form::Any) {
    for (const Expression::Binding& binding : filter.bindings()) {
      if (binding.slot != restriction.subject.slot) continue;
      return Target(restriction.subject, binding, base, hasRows).write(restriction);
    }
    return {};
  }
  std::vector<Condition> parts;
  for (const Restriction& part : restriction.parts)
    parts.push_back(pushDown(part, filter, base, hasRows));
  return restriction.form == Form::All ? Condition::all(std::move(parts))
                                       : Condition::any(std::move(parts));
}

}  // namespace cel::sql
