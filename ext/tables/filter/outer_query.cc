#include "ext/tables/filter/outer_query.h"

#include <array>
#include <iterator>
#include <span>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/value/numbers.h"
#include "ext/tables/filter/condition.h"

namespace cel::sql {
namespace {

// The first stands for the column's own.
constexpr std::array<std::string_view, 4> kCollations{"", "BINARY", "NOCASE", "RTRIM"};

// SQLite gives no row counts to a virtual table, so plans are priced for a table of this size.
constexpr double kAssumedRows = 1e6;

// Stands for `=` with the whole list of an IN. Given one value at a time, SQLite would test the
// rows again as `=`, without the affinity that the IN has.
constexpr int kInList = -1;
constexpr size_t kLongestInList = 2000;

// Empty for an operation that is not passed on.
std::string_view symbolOf(int operation) {
  switch (operation) {
    case SQLITE_INDEX_CONSTRAINT_EQ: return "=";
    case SQLITE_INDEX_CONSTRAINT_IS: return "IS";
    case SQLITE_INDEX_CONSTRAINT_GT: return ">";
    case SQLITE_INDEX_CONSTRAINT_GE: return ">=";
    case SQLITE_INDEX_CONSTRAINT_LT: return "<";
    case SQLITE_INDEX_CONSTRAINT_LE: return "<=";
    case SQLITE_INDEX_CONSTRAINT_ISNULL: return "IS NULL";
    case SQLITE_INDEX_CONSTRAINT_ISNOTNULL: return "IS NOT NULL";
    default: return {};
  }
}

bool takesValue(int operation) { return !symbolOf(operation).ends_with("NULL"); }

bool isNumber(sqlite3_value* value) {
  return sqlite3_value_type(value) == SQLITE_INTEGER || sqlite3_value_type(value) == SQLITE_FLOAT;
}

// The other side of a comparison may be a column with numeric affinity, which SQLite does not tell
// us. Text that looks like a number would then compare as one, so all text has to pass.
std::string withNumerals(const std::string& term, std::string_view subject, const Column& column) {
  if (column.affinity == Affinity::Numeric) return term;
  const bool canAddText = column.affinity == Affinity::None && isBuiltInCollation(column.collation);
  return canAddText ? concat("(", term, " OR ", subject, " >= '')") : "";
}

// An index into kCollations, or -1.
int encodeCollation(std::string_view name, std::string_view own) {
  if (equalIgnoringCase(name, own)) return 0;
  for (int i = 1; i < std::ssize(kCollations); ++i) {
    if (equalIgnoringCase(name, kCollations[i])) return i;
  }
  return -1;
}

// A guess at how many of `rows` pass a constraint.
double rowsLeft(double rows, int operation, bool isUnique, bool isList) {
  if (operation != SQLITE_INDEX_CONSTRAINT_EQ && operation != SQLITE_INDEX_CONSTRAINT_IS)
    return std::max(rows / 4, 1.0);
  return std::min(rows, (isUnique ? 1.0 : 10.0) * (isList ? 10 : 1));
}

}  // namespace

bool OuterQuery::plan(sqlite3_index_info& info, const BaseTable& base) {
  OuterQuery query;
  query.usedColumns_ = info.colUsed;
  if (!query.takeFilters(info, static_cast<int>(base.columns.size()))) return false;
  query.takeConstraints(info, base);
  query.takeOrder(info, base);
  // While it weighs an OR, SQLite also asks about plans that leave the filter out. Those must lose,
  // but cannot be refused: in a wide table, any column past the 63rd looks like the hidden one.
  if (query.filterCount_ == 0 && query.uses(base.columns.size())) info.estimatedCost *= 1e15;
  info.idxStr = sqlite3_mprintf("%s", query.encode().c_str());
  if (info.idxStr == nullptr) throwOutOfMemory();
  info.needToFreeIdxStr = 1;
  return true;
}

bool OuterQuery::takeFilters(sqlite3_index_info& info, int filterColumn) {
  for (int i = 0; i < info.nConstraint; ++i) {
    const auto& constraint = info.aConstraint[i];
    if (constraint.iColumn != filterColumn || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) {
      continue;
    }
    if (constraint.usable == 0) return false;
    info.aConstraintUsage[i] = {static_cast<int>(++filterCount_), 1};
  }
  return true;
}

void OuterQuery::takeConstraints(sqlite3_index_info& info, const BaseTable& base) {
  double searched = kAssumedRows;
  double returned = kAssumedRows;
  for (int i = 0; i < info.nConstraint; ++i) {
    const auto& constraint = info.aConstraint[i];
    const bool isRowid = constraint.iColumn == kRowid;
    if (constraint.usable == 0 || symbolOf(constraint.op).empty() ||
        constraint.iColumn == std::ssize(base.columns) || (isRowid && base.rowidSql.empty())) {
      continue;
    }
    const Column* column = isRowid ? nullptr : &base.columns[constraint.iColumn];
    const bool isCollated = !isRowid && takesValue(constraint.op);
    const int collation =
        isCollated ? encodeCollation(sqlite3_vtab_collation(&info, i), column->collation) : 0;
    if (collation < 0) continue;
    const bool isList = sqlite3_vtab_in(&info, i, 1) != 0;
    constraints_.push_back({constraint.iColumn, isList ? kInList : constraint.op, collation});
    info.aConstraintUsage[i].argvIndex = static_cast<int>(filterCount_ + constraints_.size());

    const bool isUnique = isRowid || column->isUnique;
    returned = rowsLeft(returned, constraint.op, isUnique, isList);
    // Nothing is known of a view's indexes, so it has the benefit of the doubt.
    if (isRowid || column->leadsAnIndex || base.sort != BaseTable::Sort::Table)
      searched = rowsLeft(searched, constraint.op, isUnique, isList);
  }
  info.estimatedCost = 20 + searched + returned;
  info.estimatedRows =
      static_cast<sqlite3_int64>(std::max(returned / (filterCount_ > 0 ? 4 : 1), 1.0));
}

void OuterQuery::takeOrder(sqlite3_index_info& info, const BaseTable& base) {
  for (const auto& term : std::span(info.aOrderBy, static_cast<size_t>(info.nOrderBy))) {
    if (term.iColumn == std::ssize(base.columns) ||
        (term.iColumn == kRowid && base.rowidSql.empty()))
      return order_.clear();
    order_.push_back({term.iColumn, term.desc != 0});
  }
  info.orderByConsumed = order_.empty() ? 0 : 1;
}

std::string OuterQuery::encode() const {
  std::string text =
      concat(static_cast<int64_t>(usedColumns_), " ", filterCount_, " ", constraints_.size(), " ");
  for (const Constraint& constraint : constraints_) {
    text += concat(constraint.column, " ", constraint.operation, " ", constraint.collation, " ");
  }
  for (const Ordering& term : order_)
    text += concat(term.column, " ", term.isDescending ? 1 : 0, " ");
  return text;
}

OuterQuery::OuterQuery(std::string_view encoded) {
  const auto next = [&] {
    const size_t space = encoded.find(' ');
    const int64_t number = parseInt(encoded.substr(0, space)).value_or(0);
    encoded.remove_prefix(space + 1);
    return number;
  };
  const auto nextInt = [&] { return static_cast<int>(next()); };
  usedColumns_ = static_cast<uint64_t>(next());
  filterCount_ = static_cast<size_t>(next());
  for (int64_t left = next(); left > 0; --left)
    constraints_.push_back({nextInt(), nextInt(), nextInt()});
  while (!encoded.empty()) order_.push_back({nextInt(), next() != 0});
}

OuterQuery::Terms OuterQuery::writeConstraints(const BaseTable& base, SqlArguments values) const {
  Terms terms;
  for (size_t i = 0; i < constraints_.size(); ++i) {
    if (constraints_[i].operation == kInList) {
      writeInList(constraints_[i], base, values[i], terms);
    } else if (std::string term = termFor(constraints_[i], base, values[i]); !term.empty()) {
      terms.sql.push_back(std::move(term));
      if (takesValue(constraints_[i].operation)) terms.values.push_back(duplicate(values[i]));
    }
  }
  return terms;
}

std::string OuterQuery::subjectOf(const Constraint& constraint, const BaseTable& base) {
  if (constraint.column == kRowid) return base.rowidSql;
  const Column& column = base.columns[constraint.column];
  return concat(
      column.sql, " COLLATE ",
      quoteSql(constraint.collation == 0 ? column.collation : kCollations[constraint.collation]));
}

void OuterQuery::writeInList(const Constraint& constraint, const BaseTable& base,
                             sqlite3_value* list, Terms& terms) {
  std::vector<OwnedValue> items;
  bool hasNumber = false;
  sqlite3_value* item = nullptr;
  for (int code = sqlite3_vtab_in_first(list, &item); code != SQLITE_DONE;
       code = sqlite3_vtab_in_next(list, &item)) {
    if (code == SQLITE_NOMEM) throwOutOfMemory();
    if (code != SQLITE_OK || items.size() == kLongestInList) return;
    hasNumber = hasNumber || isNumber(item);
    items.push_back(duplicate(item));
  }
  const std::string subject = subjectOf(constraint, base);
  std::string term = subject + inList(items.size());
  if (hasNumber && constraint.column != kRowid)
    term = withNumerals(term, subject, base.columns[constraint.column]);
  if (term.empty()) return;
  terms.sql.push_back(std::move(term));
  std::move(items.begin(), items.end(), std::back_inserter(terms.values));
}

std::string OuterQuery::termFor(const Constraint& constraint, const BaseTable& base,
                                sqlite3_value* value) const {
  const std::string_view symbol = symbolOf(constraint.operation);
  const std::string subject = subjectOf(constraint, base);
  if (!takesValue(constraint.operation)) return concat(subject, " ", symbol);
  std::string term = concat(subject, " ", symbol, " ?");
  if (constraint.column == kRowid) return term;
  const Column& column = base.columns[constraint.column];
  if (isNumber(value)) return withNumerals(term, subject, column);

  // A numeral that became a number would be below any text. Paging by the column is exempt: its
  // bound is an earlier row's value, and with the extra test each page would start from the top.
  const bool isPaging = !order_.empty() && order_[0].column == constraint.column;
  if (column.affinity == Affinity::Numeric || sqlite3_value_type(value) != SQLITE_TEXT ||
      symbol[0] != '<' || isPaging)
    return term;
  const std::string_view text = textOf(value);
  const bool isAboveNumerals = !text.empty() && text[0] > '9' && text[0] < 0x7F;
  return isAboveNumerals
             ? term
             : concat("(", term, " OR ", column.sql, " = CAST(", column.sql, " AS NUMERIC))");
}

std::vector<std::string> OuterQuery::writeOrder(const BaseTable& base, bool hasWhere) const {
  std::vector<std::string> terms;
  for (const Ordering& term : order_) {
    terms.push_back(subjectOf({term.column, 0, 0}, base) + (term.isDescending ? " DESC" : ""));
  }
  if (!base.mayBeInHiddenOrder) return terms;
  // Ties are broken by what the query can see. The plus sign keeps that from deciding the plan.
  if (!base.rowidSql.empty()) {
    terms.push_back((hasWhere && order_.empty() ? "+" : "") + base.rowidSql);
    return terms;
  }
  for (size_t i = 0; i < base.columns.size(); ++i) {
    if (uses(i)) terms.push_back(concat("+", base.columns[i].sql, " COLLATE BINARY"));
  }
  return terms;
}

}  // namespace cel::sql
