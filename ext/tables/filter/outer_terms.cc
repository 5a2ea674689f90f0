// SQLite gives a constraint's value, but not its affinity: '5' may be a literal, or come from a
// TEXT column, and 5 from a column whose affinity would make a number of our '5.0'. Each term is
// written to hold whichever it is.
#include "ext/tables/filter/outer_terms.h"

#include <iterator>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "ext/tables/filter/condition.h"

namespace cel::sql {
namespace {

using Constraint = OuterQuery::Constraint;
using OuterForm = Constraint::Form;

constexpr size_t kLongestInList = 2000;

bool isText(sqlite3_value* value) { return sqlite3_value_type(value) == SQLITE_TEXT; }

bool isNumber(sqlite3_value* value) {
  return sqlite3_value_type(value) == SQLITE_INTEGER || sqlite3_value_type(value) == SQLITE_FLOAT;
}

// Text that may be how a number is written, and that is no bound parameter.
bool isNumeralFromColumn(sqlite3_value* value) {
  if (!isText(value) || sqlite3_value_frombind(value) != 0) return false;
  const std::string_view text = textOf(value);
  return !text.empty() && (isDigit(text[0]) || text[0] == '-');
}

// SQLite offers `(a, b) > (x, y)` as `a >= x`. Only text has a collation.
bool mayBeStartOfRow(const Constraint& constraint, sqlite3_value* value) {
  return (constraint.operation == SQLITE_INDEX_CONSTRAINT_GE ||
          constraint.operation == SQLITE_INDEX_CONSTRAINT_LE) &&
         constraint.form != OuterForm::Literal && isText(value);
}

std::string subjectOf(int column, OuterQuery::Collation collation, const BaseTable& base) {
  if (column == OuterQuery::kRowid) return base.rowidSql;
  const Column& subject = base.columns[column];
  const bool isOwn = collation == OuterQuery::Collation::Own;
  return concat(subject.sql, " COLLATE ", quoteSql(isOwn ? subject.collation : nameOf(collation)));
}

// Writes the term for one constraint.
class TermWriter {
 public:
  TermWriter(const Constraint& constraint, const BaseTable& base, OuterTerms& terms,
             const std::function<bool()>& mayMeetText)
      : constraint_(constraint),
        column_(constraint.column == OuterQuery::kRowid ? nullptr
                                                        : &base.columns[constraint.column]),
        subject_(subjectOf(constraint.column, constraint.collation, base)),
        terms_(terms),
        mayMeetText_(mayMeetText) {}

  void writeComparison(sqlite3_value* value) {
    const std::string_view symbol = symbolOf(constraint_.operation);
    if (constraint_.operation == SQLITE_INDEX_CONSTRAINT_ISNULL)
      return add(concat(subject_, " ", symbol));
    values_.push_back(duplicate(value));
    const std::string term = concat(subject_, " ", symbol, " ?");
    if (isNumber(value)) return add(withNumerals(term));
    const bool mayHaveAffinity =
        constraint_.form != OuterForm::Literal && sqlite3_value_frombind(value) == 0;
    if (isNumeric() || !isText(value) || !mayHaveAffinity) return add(term);
    if (constraint_.isEquality()) return add(column_->isExpression ? withNumbers(term) : term);

    // A numeral of ours that became a number would be below any text.
    const std::string_view text = textOf(value);
    const bool isAboveNumerals = !text.empty() && text[0] > '9' && text[0] < 0x7F;
    if (symbol[0] == '>' || isAboveNumerals) return add(term);
    add(concat("(", term, " OR ", column_->sql, " = CAST(", column_->sql, " AS NUMERIC))"));
  }

  void writeList(sqlite3_value* list, const std::function<ComparisonSources()>& sources) {
    bool hasNumber = false;
    sqlite3_value* item = nullptr;
    for (int code = sqlite3_vtab_in_first(list, &item); code != SQLITE_DONE;
         code = sqlite3_vtab_in_next(list, &item)) {
      if (code == SQLITE_NOMEM) throwOutOfMemory();
      if (code != SQLITE_OK) return;
      // SQLite reports the column's collation, though the subquery's COLLATE would override it.
      if (isText(item) && sources().listMayCollate) return;
      hasNumber = hasNumber || isNumber(item);
      if (values_.size() <= kLongestInList) values_.push_back(duplicate(item));
    }
    std::string term = subject_ + inList(values_.size());
    const bool isTooLong = values_.size() > kLongestInList;
    if (column_ != nullptr && column_->isExpression && sources().listMayBeQuery)
      term = withNumbers(term);
    if (!isTooLong) add(hasNumber ? withNumerals(term) : term);
  }

  // LIKE and GLOB read a blob or a number as text.
  void writePatternRange(sqlite3_value* start, sqlite3_value* end) {
    values_.push_back(duplicate(start));
    values_.push_back(duplicate(end));
    add(concat("((", subject_, " >= ? AND ", subject_, " < ?) OR ", subject_, " >= x'' OR ",
               subject_, " < '')"));
  }

 private:
  bool isNumeric() const { return column_ == nullptr || column_->affinity == Affinity::Numeric; }

  void add(std::string term) {
    if (term.empty()) return;
    terms_.sql.push_back(std::move(term));
    std::move(values_.begin(), values_.end(), std::back_inserter(terms_.values));
  }

  // If the other side has numeric affinity, text that looks like a number compares as one. So all
  // text has to pass.
  std::string withNumerals(const std::string& term) const {
    if (isNumeric()) return term;
    const bool canAddText =
        column_->affinity == Affinity::None && isBuiltInCollation(column_->collation);
    return canAddText ? concat("(", term, " OR ", subject_, " >= '')") : "";
  }

  // Adds the numbers that the values spell; see OuterTerms::comparedAsText.
  std::string withNumbers(const std::string& term) {
    std::string numbers;
    for (size_t i = 0, count = values_.size(); i < count; ++i) {
      if (!isNumeralFromColumn(values_[i].get()) || !mayMeetText_()) continue;
      numbers += numbers.empty() ? "+CAST(? AS NUMERIC)" : ", +CAST(? AS NUMERIC)";
      values_.push_back(duplicate(values_[i].get()));
    }
    if (numbers.empty()) return term;
    terms_.comparedAsText.push_back(static_cast<size_t>(constraint_.column));
    return concat("(", term, " OR ", subject_, " IN (", numbers, "))");
  }

  const Constraint& constraint_;
  const Column* column_;  // Null for the rowid.
  std::string subject_;
  std::vector<OwnedValue> values_;
  OuterTerms& terms_;
  const std::function<bool()>& mayMeetText_;
};

}  // namespace

OuterTerms writeConstraints(const OuterQuery& query, const BaseTable& base, SqlArguments values,
                            const std::function<ComparisonSources()>& sources,
                            const std::function<bool()>& mayMeetText) {
  OuterTerms terms;
  for (size_t i = 0; i < query.constraints.size(); ++i) {
    const Constraint& constraint = query.constraints[i];
    TermWriter writer(constraint, base, terms, mayMeetText);
    if (constraint.form == OuterForm::List) {
      writer.writeList(values[i], sources);
    } else if (constraint.form == OuterForm::PatternStart) {
      // The range is worked out in UTF-8.
      if (base.encoding == Encoding::Utf8) writer.writePatternRange(values[i], values[i + 1]);
    } else if (constraint.form != OuterForm::PatternEnd &&
               !(mayBeStartOfRow(constraint, values[i]) && sources().rowMayCollate)) {
      writer.writeComparison(values[i]);
    }
  }
  return terms;
}

std::vector<std::string> writeOrder(const OuterQuery& query, const BaseTable& base) {
  std::vector<std::string> terms;
  terms.reserve(query.order.size());
  for (const OuterQuery::Ordering& term : query.order) {
    terms.push_back(subjectOf(term.column, OuterQuery::Collation::Own, base) +
                    (term.isDescending ? " DESC" : ""));
  }
  return terms;
}

}  // namespace cel::sql
