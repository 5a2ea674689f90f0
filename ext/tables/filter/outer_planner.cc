// SQLite describes a constraint by its column, its operator and a collation, and not by where it
// came from. That matters for those that SQLite derives itself, which it lists after the table's
// arguments:
//
//   WHERE a = ?  AND s LIKE 'x%'  AND (n, t) IN (SELECT ...)
//   a =, the filter, n =, t =, s >=, s <
//
// - The range on `s` leaves out blobs, which LIKE can match, so the pair is marked.
// - Given `t =`, SQLite tests each row again as if that were all there is to the IN, without the
//   subquery's affinity and collation, and no table can then give the right rows. Such a slice
//   looks just like `other.t = t` in a join, or `t = ?` where the filter is in WHERE too. So a plan
//   that has one is priced out. SQLite always asks for a plan without the slices of an IN, and
//   never for one without `t = ?`.
#include "ext/tables/filter/outer_planner.h"

#include <array>
#include <cmath>
#include <iterator>
#include <span>

#include "engine/base/ascii.h"

namespace cel::sql {
namespace {

using Collation = OuterQuery::Collation;
using OuterForm = OuterQuery::Constraint::Form;

// SQLite gives no row counts to a virtual table, so plans are priced for a table of this size.
constexpr double kAssumedRows = 1e6;
// Makes the cheapest plan dearer than a full scan.
constexpr double kPenalty = kAssumedRows;

// Past so many constraints, SQLite no longer tells an IN from `=`.
constexpr int kMaxLists = 32;

// A guess at how many of `rows` pass a constraint.
double rowsLeft(double rows, const OuterQuery::Constraint& constraint, bool isUnique) {
  if (!constraint.isEquality()) return std::max(rows / 4, 1.0);
  return std::min(rows, (isUnique ? 1.0 : 10.0) * (constraint.form == OuterForm::List ? 10 : 1));
}

// A type that SQLite does not know, such as UUID or DATETIME, has numeric affinity but holds text.
bool isDeclaredNumber(const Column& column) {
  constexpr std::array kWords{"INT", "REAL", "FLOA", "DOUB", "NUM", "DEC", "BOOL"};
  return column.affinity == Affinity::Numeric &&
         std::any_of(kWords.begin(), kWords.end(),
                     [&](const char* word) { return typeMentions(column.declaredType, word); });
}

class Planner {
 public:
  Planner(sqlite3_index_info& info, const BaseTable& base, const ArgumentPlan& arguments)
      : info_(info), base_(base), firstHidden_(static_cast<int>(base.columns.size())) {
    query_.usedColumns = info.colUsed;
    query_.arguments = arguments;
  }

  OuterQuery run(OrBranches& branches) {
    survey();
    // Its rowids are made in a way of their own, so it must not be one branch of an OR.
    const bool staysWhole = query_.seeksRowid && base_.rowidSql.empty();
    for (int i = 0; i < info_.nConstraint; ++i) consider(i);
    takeOrder();
    if (staysWhole) searched_ = returned_ = kAssumedRows;

    const bool hasFilter = query_.arguments.firstCount > 0;
    double cost = 20 + searched_ + returned_;
    double rows = std::max(returned_ / (hasFilter ? 4 : 1), 1.0);
    const size_t depth = hasFilter ? std::min<size_t>(branches.depthOf(info_), 6) : 0;
    const double penalty = std::pow(kPenalty, depth + (mayTakeSlice_ ? 2 : 0));
    cost *= penalty * (lacksJoinOnExpression_ ? kPenalty : 1);
    rows *= penalty;
    // This cannot be refused: in a wide table, any column past the 63rd looks like a hidden one.
    if (!hasFilter && query_.uses(base_.columns.size())) cost *= kCostWithoutArguments;
    info_.estimatedCost = cost;
    info_.estimatedRows = static_cast<sqlite3_int64>(std::min(rows, 1e18));
    return std::move(query_);
  }

 private:
  int columnAt(int index) const { return info_.aConstraint[index].iColumn; }
  bool isList(int index) const { return sqlite3_vtab_in(&info_, index, -1) != 0; }

  void survey() {
    for (int i = 0; i < info_.nConstraint; ++i) {
      if (columnAt(i) == OuterQuery::kRowid) query_.seeksRowid = true;
      if (info_.aConstraintUsage[i].argvIndex == 0) continue;
      firstDerived_ = i + 1;
      if (isList(i)) query_.scansForEachFilter = true;
    }
  }

  // Null unless the value is written in the query.
  sqlite3_value* literalAt(int index) const {
    sqlite3_value* value = nullptr;
    if (sqlite3_vtab_rhs_value(&info_, index, &value) == SQLITE_NOMEM) throwOutOfMemory();
    return value;
  }
  bool isLiteral(int index) const { return literalAt(index) != nullptr; }
  bool isLiteralText(int index) const {
    return isLiteral(index) && sqlite3_value_type(literalAt(index)) == SQLITE_TEXT;
  }

  bool isDerived(int index, int operation) const {
    return index >= firstDerived_ && index < info_.nConstraint &&
           info_.aConstraint[index].op == operation;
  }
  bool mayBeSlice(int index) const {
    return isDerived(index, SQLITE_INDEX_CONSTRAINT_EQ) && !isList(index) && !isLiteral(index);
  }
  bool startsPattern(int index) const {
    return isDerived(index, SQLITE_INDEX_CONSTRAINT_GE) &&
           isDerived(index + 1, SQLITE_INDEX_CONSTRAINT_LT) &&
           columnAt(index) == columnAt(index + 1) && isLiteralText(index) &&
           isLiteralText(index + 1) &&
           info_.aConstraint[index].usable == info_.aConstraint[index + 1].usable &&
           collationAt(index) == collationAt(index + 1);
  }

  OuterForm formAt(int index) const {
    if (isList(index)) return OuterForm::List;
    if (columnAt(index) == OuterQuery::kRowid) return OuterForm::Plain;
    if (startsPattern(index)) return OuterForm::PatternStart;
    if (startsPattern(index - 1)) return OuterForm::PatternEnd;
    return isLiteral(index) ? OuterForm::Literal : OuterForm::Plain;
  }

  // Nothing if the constraint cannot be passed on for its collation.
  std::optional<Collation> collationAt(int index) const {
    if (columnAt(index) == OuterQuery::kRowid ||
        info_.aConstraint[index].op == SQLITE_INDEX_CONSTRAINT_ISNULL) {
      return Collation::Own;
    }
    const std::string_view name = sqlite3_vtab_collation(&info_, index);
    const std::string& own = base_.columns[columnAt(index)].collation;
    if (equalIgnoringCase(name, own)) return Collation::Own;
    // A slice is reported with the collation of the first in its row, so both have to be allowed
    // for. What BINARY finds equal, every other does.
    if (mayBeSlice(index) && own != "BINARY")
      return equalIgnoringCase(name, "BINARY") ? std::optional(Collation::Own) : std::nullopt;
    for (const Collation builtIn : {Collation::Binary, Collation::NoCase, Collation::Rtrim}) {
      if (equalIgnoringCase(name, nameOf(builtIn))) return builtIn;
    }
    return std::nullopt;
  }

  void consider(int index) {
    const auto& offered = info_.aConstraint[index];
    const bool isRowid = offered.iColumn == OuterQuery::kRowid;
    if (symbolOf(offered.op).empty() || offered.iColumn >= firstHidden_ ||
        (isRowid && base_.rowidSql.empty())) {
      return;
    }
    const std::optional<Collation> collation = collationAt(index);
    if (!collation) return;
    const OuterQuery::Constraint constraint{offered.iColumn, offered.op, *collation, formAt(index)};
    const Column* column = isRowid ? nullptr : &base_.columns[offered.iColumn];
    if (offered.usable == 0) {
      // Only the scan can compare such a column as the view would; see OuterTerms.
      if (!isRowid && column->isExpression && constraint.isEquality())
        lacksJoinOnExpression_ = true;
      return;
    }
    const auto position = static_cast<int>(query_.arguments.size() + query_.constraints.size());
    if (offered.op == SQLITE_INDEX_CONSTRAINT_EQ && std::max(index, position) >= kMaxLists) return;
    // Given one value at a time, SQLite would test the rows again as `=`, as it does for a slice.
    if (constraint.form == OuterForm::List) sqlite3_vtab_in(&info_, index, 1);
    info_.aConstraintUsage[index].argvIndex = position + 1;
    query_.constraints.push_back(constraint);

    // The second test does no harm to numbers. A slice that stands alone is taken for a join.
    if (!isRowid && !isDeclaredNumber(*column) && mayBeSlice(index) &&
        (mayBeSlice(index - 1) || mayBeSlice(index + 1))) {
      mayTakeSlice_ = true;
    }
    const bool isUnique = isRowid || column->isUnique;
    returned_ = rowsLeft(returned_, constraint, isUnique);
    // Nothing is known of a view's indexes, so it has the benefit of the doubt.
    if (isRowid || column->leadsAnIndex || base_.sort != BaseTable::Sort::Table)
      searched_ = rowsLeft(searched_, constraint, isUnique);
  }

  void takeOrder() {
    for (const auto& term : std::span(info_.aOrderBy, static_cast<size_t>(info_.nOrderBy))) {
      if (term.iColumn >= firstHidden_ ||
          (term.iColumn == OuterQuery::kRowid && base_.rowidSql.empty())) {
        return query_.order.clear();
      }
      query_.order.push_back({term.iColumn, term.desc != 0});
    }
    info_.orderByConsumed = query_.order.empty() ? 0 : 1;
  }

  sqlite3_index_info& info_;
  const BaseTable& base_;
  int firstHidden_;
  int firstDerived_ = 0;  // Any constraint from here on may be one that SQLite made.
  OuterQuery query_;
  double searched_ = kAssumedRows;
  double returned_ = kAssumedRows;
  bool mayTakeSlice_ = false;
  bool lacksJoinOnExpression_ = false;
};

}  // namespace

std::optional<OuterQuery> planOuterQuery(sqlite3_index_info& info, const BaseTable& base,
                                         OrBranches& branches) {
  const auto arguments =
      ArgumentPlan::take(info, static_cast<int>(base.columns.size()), kMaxCallArguments);
  if (!arguments) return std::nullopt;
  return Planner(info, base, *arguments).run(branches);
}

}  // namespace cel::sql
