#include "ext/tables/filter/pushdown_comparisons.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/utf8.h"
#include "engine/stored/readings.h"
#include "engine/value/compare.h"
#include "engine/value/time.h"
#include "ext/tables/filter/pushdown_spellings.h"

namespace cel::sql {
namespace {

using Form = Restriction::Form;

constexpr int kFirstHostToDecodeJsonKeys = 3045000;
// More values than this, where each needs ranges of its own, share one from the least to the
// greatest.
constexpr size_t kMostSeparateRanges = 8;
constexpr uint64_t kStepsPerRange = 50;

// SQLite may read a decimal a last digit off.
double marginForDecimal(double number) { return std::abs(number) * 1e-12 + 1e-300; }

// Whether the order of a type's values has anything to do with the order of what is stored.
bool followsStoredOrder(const Type& type) {
  return type.is(TypeKind::Bool) || type.isNumeric() || type.is(TypeKind::String) ||
         type.is(TypeKind::Bytes) || type.is(TypeKind::Timestamp);
}

// Writes the conditions on one column or indexed path.
class Target {
 public:
  Target(Context& context, const SearchKey& key, const Subject& subject,
         const Expression::Binding& binding, const BaseTable& base)
      : context_(context),
        key_(key),
        base_(base),
        binding_(binding),
        type_(key.isPath() ? nullptr : binding.type),
        isParsed_(subject.isParsedAsTimestamp),
        isReadAsUsed_(binding.type == nullptr && !key.isPath() && !isParsed_) {}

  Condition write(const Restriction& restriction, bool mayBeResult) const {
    const std::vector<Value>& values = restriction.values;
    if (isParsed_ && type_ != nullptr && !isTyped(TypeKind::Timestamp)) return {};
    if (restriction.form == Form::Differs) return differs(values[0]);
    if (values.size() == 1 && values[0].is(Kind::Null)) return orHiddenByEscapes(isNull());
    if (mayBeResult && isReadAsUsed_ && values.size() == 1 && values[0].isTrue()) return notFalse();
    if (type_ != nullptr && !followsStoredOrder(*type_)) return {};
    switch (restriction.form) {
      case Form::OneOf: return orConverted(oneOf(asCompared(values)));
      case Form::Prefix: return orConverted(prefix(values[0].asText()));
      case Form::Range: return orConverted(rangeAsCompared(restriction.lower, restriction.upper));
      default: return {};
    }
  }

 private:
  // What the stored value becomes, to be compared with a constant.
  enum class Reading : uint8_t { Itself, Bool, Time, NumericText };

  bool isTyped(TypeKind kind) const { return type_ != nullptr && type_->is(kind); }
  bool isAlwaysTime() const { return isParsed_ || isTyped(TypeKind::Timestamp); }

  Reading readingFor(Value constant) const {
    if (constant.is(Kind::Timestamp) && (isReadAsUsed_ || isAlwaysTime())) return Reading::Time;
    if (constant.is(Kind::Bool) && (isReadAsUsed_ || isTyped(TypeKind::Bool))) return Reading::Bool;
    const bool readsNumbers = isReadAsUsed_ && binding_.hasTextAffinity;
    return constant.isNumber() && readsNumbers ? Reading::NumericText : Reading::Itself;
  }

  // A constant that was given with no type is read as the kind of value that it meets. This gives
  // each thing that the subject could be compared with.
  std::vector<Value> asCompared(std::span<const Value> constants) const {
    std::vector<Value> compared;
    for (const Value constant : constants) {
      if (isAlwaysTime() || isTyped(TypeKind::Bool)) {
        const Kind only = isAlwaysTime() ? Kind::Timestamp : Kind::Bool;
        compared.push_back(readOrKeep(context_, constant, only).unmarked());
        continue;
      }
      compared.push_back(constant.unmarked());
      for (const Value reading : otherReadings(context_, constant)) {
        // SQL holds no bools or containers, and JSON no times.
        const bool mayMeet =
            key_.isPath() ? !reading.is(Kind::Timestamp) : reading.isNumber() || reading.isText();
        if (mayMeet) compared.push_back(reading);
      }
    }
    return compared;
  }

  Condition rangeAsCompared(const std::optional<Bound>& lower,
                            const std::optional<Bound>& upper) const {
    const auto boundsFor = [&](const std::optional<Bound>& bound) {
      if (!bound) return std::vector{bound};
      std::vector<std::optional<Bound>> bounds;
      for (const Value value : asCompared({&bound->value, 1})) {
        bounds.emplace_back(Bound{value, bound->isInclusive});
      }
      return bounds;
    };
    std::vector<Condition> choices;
    for (const std::optional<Bound>& from : boundsFor(lower)) {
      for (const std::optional<Bound>& to : boundsFor(upper)) choices.push_back(range(from, to));
    }
    return Condition::any(std::move(choices));
  }

  // JSON has a null of its own.
  Condition isNull() const {
    return type_ != nullptr && binding_.readsJson ? Condition()
                                                  : Condition(key_.sql() + " IS NULL");
  }

  // A result that is no bool is an error to raise, whether or not an index could have hidden it.
  Condition notFalse() const {
    return key_.anyInUse(
        {comparison(key_.ordered(), ">", int64_t{0}), comparison(key_.ordered(), "<", int64_t{0})});
  }

  // Adds the storage classes that a declared type converts, whatever they hold.
  Condition orConverted(Condition condition) const {
    if (type_ == nullptr) return orHiddenByEscapes(std::move(condition));
    std::vector<Condition> choices{std::move(condition)};
    if (type_->isNumeric() && !key_.alwaysStores(Affinity::Numeric)) {
      choices.push_back(key_.anyTextOrBlob());
    }
    if (isTyped(TypeKind::String) && !key_.alwaysStores(Affinity::Text)) {
      choices.push_back(key_.anyNumber());
    }
    if (isTyped(TypeKind::String)) choices.emplace_back(key_.ordered() + " >= x''");
    if (isTyped(TypeKind::Bytes)) choices.emplace_back(key_.ordered() + " < x''");
    return Condition::any(std::move(choices));
  }

  // An older SQLite does not find a key that is written with an escape.
  Condition orHiddenByEscapes(Condition condition) const {
    if (!key_.isPath() || sqlite3_libversion_number() >= kFirstHostToDecodeJsonKeys)
      return condition;
    const Condition hidden(concat("(", key_.collated(key_.collation()), " IS NULL AND instr(",
                                  base_.columns[binding_.input].sql, ", '\\') > 0)"));
    return Condition::any({std::move(condition), hidden});
  }

  // SQLite stops at a NUL in places, and its conversions may not preserve the last code points.
  bool isPortable(std::string_view text) const {
    const bool isConverted = key_.isPath() || base_.encoding != Encoding::Utf8;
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
    if (key_.mayHideNumbers()) return std::nullopt;
    if (value.is(Kind::Bool) && key_.isPath()) return int64_t{value.asBool() ? 1 : 0};
    // CEL rounds a large integer to compare it with a double, and SQLite may read a JSON number a
    // last digit off.
    if (!value.isNumber() || key_.isPath() || !(std::abs(value.toDouble()) < 0x1p53))
      return std::nullopt;
    if (value.is(Kind::Double)) return value.asDouble();
    return static_cast<int64_t>(value.bits());
  }

  Condition differs(Value value) const {
    if (value.is(Kind::Null)) return orHiddenByEscapes(Condition(key_.sql() + " IS NOT NULL"));
    std::optional<Parameter> other = exactly(value);
    if (!other || !isReadAsUsed_) return {};
    // The plus sign takes away the column's affinity.
    return comparison(concat("+", key_.sql(), " COLLATE BINARY"), "IS NOT", std::move(*other));
  }

  Condition oneOf(const std::vector<Value>& values) const {
    std::vector<Condition> choices;
    std::vector<Parameter> listed;
    std::vector<Value> times;
    std::vector<Value> numbers;
    for (const Value value : values) {
      if (choices.size() > Condition::kMaxTerms) return {};
      const Reading reading = readingFor(value);
      if (reading == Reading::Time || reading == Reading::NumericText) {
        (reading == Reading::Time ? times : numbers).push_back(value);
      } else if (std::optional<Parameter> exact = exactly(value)) {
        listed.push_back(std::move(*exact));
      } else if (value.is(Kind::Int) && values.size() > 1 && !key_.isPath() &&
                 !key_.mayHideNumbers()) {
        // A large integer equals itself, and the double that it rounds to.
        listed.insert(listed.end(), {value.asInt(), value.toDouble()});
      } else {
        choices.push_back(value.is(Kind::Null) ? isNull() : closedRange(value, value));
      }
    }
    addRangesFor(times, choices);
    addRangesFor(numbers, choices);
    if (!listed.empty()) choices.push_back(key_.among(std::move(listed)));
    return Condition::any(std::move(choices));
  }

  void addRangesFor(std::vector<Value>& values, std::vector<Condition>& choices) const {
    // NaN equals nothing, and has no place in the order.
    std::erase_if(values,
                  [](Value value) { return value.isNumber() && std::isnan(value.toDouble()); });
    if (values.size() <= kMostSeparateRanges) {
      for (const Value value : values) choices.push_back(closedRange(value, value));
      return;
    }
    const auto [least, greatest] =
        std::minmax_element(values.begin(), values.end(),
                            [&](Value a, Value b) { return std::is_lt(compare(context_, a, b)); });
    choices.push_back(closedRange(*least, *greatest));
  }

  Condition closedRange(Value least, Value greatest) const {
    return range(Bound{least, true}, Bound{greatest, true});
  }

  Condition range(const std::optional<Bound>& lower, const std::optional<Bound>& upper) const {
    context_.spend(kStepsPerRange);
    if (!lower && !upper) return {};
    const Reading reading = readingFor(lower ? lower->value : upper->value);
    if (lower && upper && reading != readingFor(upper->value)) {
      return Condition::all({range(lower, std::nullopt), range(std::nullopt, upper)});
    }
    switch (reading) {
      case Reading::Bool: return boolRange(lower, upper);
      case Reading::Time: return timeRange(lower, upper);
      case Reading::NumericText:
        return Condition::all({lower ? numericTextEnd(lower->value, true) : Condition(),
                               upper ? numericTextEnd(upper->value, false) : Condition()});
      case Reading::Itself: break;
    }
    const Condition ends = Condition::all(
        {lower ? end(*lower, true) : Condition(), upper ? end(*upper, false) : Condition()});
    const bool isText =
        (lower && lower->value.is(Kind::String)) || (upper && upper->value.is(Kind::String));
    return isText ? orTextSeenAsNumber(ends) : ends;
  }

  Condition boolRange(const std::optional<Bound>& lower, const std::optional<Bound>& upper) const {
    std::vector<Condition> choices;
    for (const bool value : {false, true}) {
      // A bool that is not the bound is beyond it on one side: true above, and false below.
      const auto isWithin = [&](const std::optional<Bound>& bound, bool isLower) {
        return !bound || (bound->value.asBool() == value ? bound->isInclusive : value == isLower);
      };
      if (isWithin(lower, true) && isWithin(upper, false)) {
        choices.push_back(spellingsOfBool(key_, value));
      }
    }
    return Condition::any(std::move(choices));
  }

  Condition timeRange(const std::optional<Bound>& lower, const std::optional<Bound>& upper) const {
    const bool usesFunction = isParsed_ && type_ == nullptr;
    const TimeReader reader{usesFunction ? TimeReader::Sort::Function : TimeReader::Sort::Type,
                            type_ == nullptr ? 0 : unitOf(*type_)};
    return spellingsOfTimes(key_, reader,
                            lower ? lower->value.asTimestamp().seconds : kMinTimestampSeconds,
                            upper ? upper->value.asTimestamp().seconds : kMaxTimestampSeconds);
  }

  // "5", "5.0" and " 5e0" are far apart in the column's own index. An index on the cast serves.
  Condition numericTextEnd(Value bound, bool isLower) const {
    const double number = bound.toDouble();
    if (!std::isfinite(number) || key_.mayHideNumbers()) return {};
    const double margin = marginForDecimal(number);
    return comparison(concat("CAST(", key_.sql(), " AS REAL)"),
                      isLower ? ">=" : "<=", number + (isLower ? -margin : margin));
  }

  Condition end(const Bound& bound, bool isLower) const {
    const std::string strict = isLower ? ">" : "<";
    const std::string symbol = bound.isInclusive || key_.isPath() ? strict + "=" : strict;
    const Value value = bound.value;
    std::optional<Parameter> exact = exactly(value);
    if (value.is(Kind::String)) {
      // UTF-16 is compared as bytes, which is not the order of code points.
      if (!exact || base_.encoding != Encoding::Utf8 ||
          (key_.isPath() && !utf8::isAscii(value.asText())))
        return {};
      return textEnd("BINARY", symbol, std::string(value.asText()));
    }
    if (exact) return comparison(key_.ordered(), symbol, std::move(*exact));
    if (!value.isNumber() || !std::isfinite(value.toDouble()) || key_.mayHideNumbers()) return {};
    const double margin = key_.isPath()
                              ? marginForDecimal(value.toDouble())
                              : std::abs(value.toDouble()) * std::numeric_limits<double>::epsilon();
    return comparison(key_.ordered(), strict + "=",
                      value.toDouble() + (isLower ? -margin : margin));
  }

  // Numeric affinity would make a number of "2024", and every text is above that. It does no harm
  // to a lower bound, and an upper one is given an ending that keeps it text.
  Condition textEnd(std::string_view collation, const std::string& symbol, std::string text) const {
    if (symbol[0] == '<' && (key_.affinity() == Affinity::Numeric || !base_.storesByAffinity()))
      text += '!';
    return comparison(key_.collated(collation), symbol, std::move(text));
  }

  Condition orTextSeenAsNumber(const Condition& condition) const {
    if (key_.affinity() != Affinity::Numeric || base_.storesByAffinity()) return condition;
    return Condition::any({condition, key_.anyNumber()});
  }

  Condition prefix(std::string_view text) const {
    if (text.empty() || !isPortable(text) || isAlwaysTime()) return {};
    const bool ignoresCase = key_.collation() == "NOCASE";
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

  Context& context_;
  const SearchKey& key_;
  const BaseTable& base_;
  const Expression::Binding& binding_;
  const Type* type_;   // The column's input type. Null if it has none, and for a path.
  bool isParsed_;      // It is within timestamp().
  bool isReadAsUsed_;  // It is a stored value, as engine/stored/readings.h has it.
};

}  // namespace

Condition conditionForTest(Context& context, const Restriction& test, const SearchKey& key,
                           const Expression::Binding& binding, const BaseTable& base,
                           bool mayBeResult) {
  return Target(context, key, test.subject, binding, base).write(test, mayBeResult);
}

}  // namespace cel::sql
