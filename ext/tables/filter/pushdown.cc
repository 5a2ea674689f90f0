// Says in SQL what a matching row must satisfy, so that an index can find the candidates. The
// evaluator then decides each, so a condition may let in too many rows, but never too few.
//
//   status == "paid" && !done && name.startsWith("Ad") && size(note) > 3
//
//   status = ?                     The same test, with the constant as a parameter.
//   AND (done = ? OR done >= '')   0, or any text, since "f" and "false" are false as well.
//   AND (name >= ? AND name < ?)   From "Ad" up to "Ae".
//                                  Nothing for size(), which is left to the evaluator.
//
// The difficulty is that SQL and CEL disagree about affinity, collation, NULL and rounding, and
// that a column may spell one CEL value in several ways. Each rule errs toward more candidates. SQL
// orders NULL, then numbers, then text, then blobs, so where nothing exact can be said of a storage
// class, all of it is still one range of an index.
#include "ext/tables/filter/pushdown.h"

#include <algorithm>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "ext/tables/filter/pushdown_comparisons.h"

namespace cel::sql {
namespace {

using Form = Restriction::Form;

constexpr uint64_t kStepsPerTest = 50;

bool isSamePath(const JsonPath& indexed, const Path& path) {
  return std::equal(indexed.begin(), indexed.end(), path.begin(), path.end(),
                    [](const auto& indexedStep, const PathStep& step) {
                      return std::visit([&](const auto& part) { return step == PathStep(part); },
                                        indexedStep);
                    });
}

class Pusher {
 public:
  Pusher(Context& context, const Expression& filter, const BaseTable& base, const RowProbe& hasRows)
      : context_(context), filter_(filter), base_(base), hasRows_(hasRows) {}

  Condition visit(const Restriction& restriction) const {
    Condition condition = restriction.isGroup() ? visitGroup(restriction) : visitTest(restriction);
    context_.spend(1 + condition.sql().size() / kBytesWalkedPerStep);
    return condition;
  }

 private:
  Condition visitGroup(const Restriction& group) const {
    const bool isAll = group.form == Form::All;
    std::vector<Condition> parts;
    for (const Restriction& part : group.parts) {
      if (parts.size() > Condition::kMaxTerms) break;  // More would not fit.
      Condition condition = visit(part);
      if (!condition.holdsAlways()) {
        parts.push_back(std::move(condition));
      } else if (!isAll) {
        return {};
      }
    }
    return isAll ? Condition::all(std::move(parts)) : Condition::any(std::move(parts));
  }

  Condition visitTest(const Restriction& test) const {
    const std::span<const Expression::Binding> bindings = filter_.bindings();
    const auto binding = std::find_if(bindings.begin(), bindings.end(), [&](const auto& candidate) {
      return candidate.slot == test.subject.slot;
    });
    context_.spend(kStepsPerTest + bindings.size() / 4 + 4 * test.values.size());
    // The inputs after the columns are named values.
    if (binding == bindings.end() || binding->input >= base_.columns.size()) return {};
    const Column& column = base_.columns[binding->input];
    const IndexedPath* path = findPath(*binding, column, test.subject.path);
    if (path == nullptr && !test.subject.path.empty()) return {};
    // The restriction has paid for one copy of its constants. A large integer is listed twice.
    context_.arena().charge(2 * test.values.size() * sizeof(Parameter));
    const SearchKey key(context_, base_, column, path, hasRows_);
    const bool mayBeResult = !filter_.program().type().is(TypeKind::Bool);
    Condition condition = conditionForTest(context_, test, key, *binding, base_, mayBeResult);
    context_.arena().charge(condition.bytes());
    return condition;
  }

  // Only an index shows that SQLite can read every row's JSON without raising an error.
  static const IndexedPath* findPath(const Expression::Binding& binding, const Column& column,
                                     const Path& path) {
    if (binding.type != nullptr && !binding.type->is(TypeKind::Dyn)) return nullptr;
    const auto found =
        std::find_if(column.indexedPaths.begin(), column.indexedPaths.end(),
                     [&](const IndexedPath& indexed) { return isSamePath(indexed.path, path); });
    return found == column.indexedPaths.end() ? nullptr : &*found;
  }

  Context& context_;
  const Expression& filter_;
  const BaseTable& base_;
  const RowProbe& hasRows_;
};

}  // namespace

Condition pushDown(Context& context, const Restriction& restriction, const Expression& filter,
                   const BaseTable& base, const RowProbe& hasRows) {
  return Pusher(context, filter, base, hasRows).visit(restriction);
}

}  // namespace cel::sql
