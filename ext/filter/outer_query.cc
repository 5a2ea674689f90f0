#include "ext/filter/outer_query.h"

#include <array>
#include <span>

#include "engine/value/ascii.h"
#include "engine/value/concat.h"
#include "engine/value/numbers.h"
#include "ext/filter/statement.h"

namespace cel::sql {
namespace {

// The first stands for the column's own.
constexpr std::array<std::string_view, 4> kCollations{"", "BINARY", "NOCASE", "RTRIM"};

// SQLite gives no row counts to a virtual table, so plans are priced for a table of this size.
constexpr double kAssumedRows = 1e6;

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

// An index into kCollations, or -1.
int encodeCollation(std::string_view name, std::string_view own) {
  if (equalIgnoringCase(name, own)) return 0;
  for (int i = 1; i < std::ssize(kCollations); ++i) {
    if (equalIgnoringCase(name, kCollations[i])) return i;
  }
  return -1;
}

}  // namespace

bool OuterQuery::plan(sqlite3_index_info& info, const BaseTable& base) {
  OuterQuery query;
  query.usedColumns_ = info.colUsed;
  if (!query.takeFilters(info, static_cast<int>(base.columns.size()))) return false;
  query.takeConstraints(info, base);
  query.takeOrder(info, base);
  info.idxStr = sqlite3_mprintf("%s", query.encode().c_str());
  if (info.idxStr == nullptr) throwOutOfMemory();
  info.needToFreeIdxStr = 1;
  return true;
}

bool OuterQuery::takeFilters(sqlite3_index_info& info, int filterColumn) {
  for (int i = 0; i < info.nConstraint; ++i) {
    const auto& constraint = info.aConstraint[i];
    if (constraint.iColumn != filterColumn || (constraint.op != SQLITE_INDEX_CONSTRAINT_EQ &&
                                               constraint.op != SQLITE_INDEX_CONSTRAINT_MATCH)) {
      continue;
    }
    if (constraint.usable == 0) return false;
    info.aConstraintUsage[i] = {static_cast<int>(++filterCount_), 1};
  }
  // While it weighs an OR, SQLite also asks about plans that leave the filter out, to be tested
  // later against the hidden column. Those must lose.
  return filterCount_ > 0 || filterColumn >= 63 || !uses(static_cast<size_t>(filterColumn));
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
    constraints_.push_back({constraint.iColumn, constraint.op, collation});
    info.aConstraintUsage[i].argvIndex = static_cast<int>(filterCount_ + constraints_.size());

    const bool isEquality =
        constraint.op == SQLITE_INDEX_CONSTRAINT_EQ || constraint.op == SQLITE_INDEX_CONSTRAINT_IS;
    const double few = isRowid || column->isUnique ? 1 : 10;
    const auto narrow = [&](double rows) {
      return isEquality ? std::min(rows, few) : std::max(rows / 4, 1.0);
    };
    returned = narrow(returned);
    // Nothing is known of a view's indexes, so it has the benefit of the doubt.
    if (isRowid || column->leadsAnIndex || base.sort != BaseTable::Sort::Table)
      searched = narrow(searched);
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

void OuterQuery::writeConstraints(const BaseTable& base, SqlArguments values,
                                  std::vector<std::string>& terms,
                                  std::vector<sqlite3_value*>& bound) const {
  for (size_t i = 0; i < constraints_.size(); ++i) {
    std::string term = termFor(constraints_[i], base, values[i]);
    if (term.empty()) continue;
    terms.push_back(std::move(term));
    if (takesValue(constraints_[i].operation)) bound.push_back(values[i]);
  }
}

// The other side of the comparison may be a column with numeric affinity, which SQLite does not
// tell us. It would then compare text that looks like a number as that number.
std::string OuterQuery::termFor(const Constraint& constraint, const BaseTable& base,
                                sqlite3_value* value) const {
  const std::string_view symbol = symbolOf(constraint.operation);
  const std::string_view mark = takesValue(constraint.operation) ? " ?" : "";
  if (constraint.column == kRowid) return concat(base.rowidSql, " ", symbol, mark);
  const Column& column = base.columns[constraint.column];
  const std::string subject = concat(
      column.sql, " COLLATE ",
      quoteSql(constraint.collation == 0 ? column.collation : kCollations[constraint.collation]));
  std::string term = concat(subject, " ", symbol, mark);
  if (mark.empty() || column.affinity == Affinity::Numeric) return term;

  const int storage = sqlite3_value_type(value);
  if (storage == SQLITE_INTEGER || storage == SQLITE_FLOAT) {
    const bool canAddText =
        column.affinity == Affinity::None && isBuiltInCollation(column.collation);
    return canAddText ? concat("(", term, " OR ", subject, " >= '')") : "";
  }
  // As a number it would be below any text. Paging by the column is exempt: its bound is an earlier
  // row's value, and without the term each page would start from the top.
  const bool isPaging = !order_.empty() && order_[0].column == constraint.column;
  if (storage != SQLITE_TEXT || symbol[0] != '<' || isPaging) return term;
  const std::string_view text = textOf(value);
  const bool isAboveNumerals = !text.empty() && text[0] > '9' && text[0] < 0x7F;
  return isAboveNumerals
             ? term
             : concat("(", term, " OR ", column.sql, " = CAST(", column.sql, " AS NUMERIC))");
}

std::string OuterQuery::orderBy(const BaseTable& base) const {
  std::string sql;
  for (const Ordering& term : order_) {
    sql += sql.empty() ? " ORDER BY " : ", ";
    if (term.column == kRowid) {
      sql += base.rowidSql;
    } else {
      sql += concat(base.columns[term.column].sql, " COLLATE ",
                    quoteSql(base.columns[term.column].collation));
    }
    if (term.isDescending) sql += " DESC";
  }
  return sql;
}

}  // namespace cel::sql
