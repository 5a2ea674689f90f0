#include "ext/tables/filter/pushdown_key.h"

#include <utility>

#include "engine/base/concat.h"
#include "engine/base/precondition.h"

namespace cel::sql {
namespace {

constexpr uint64_t kStepsPerProbe = 100;

}  // namespace

SearchKey::SearchKey(Context& context, const BaseTable& base, const Column& column,
                     const IndexedPath* path, const RowProbe& hasRows)
    : context_(context),
      base_(base),
      column_(column),
      hasRows_(hasRows),
      sql_(path != nullptr ? path->sql : column.sql),
      collation_(path != nullptr ? path->collation : column.indexCollation),
      affinity_(path != nullptr ? Affinity::None : column.affinity),
      isPath_(path != nullptr) {}

std::string SearchKey::collated(std::string_view collation) const {
  const bool isImplied =
      collation == (isPath_ ? "BINARY" : column_.collation) && base_.storesByAffinity();
  return isImplied ? sql_ : concat(sql_, " COLLATE ", quoteSql(collation));
}

std::string SearchKey::ordered() const {
  return collated(isBuiltInCollation(collation_) ? collation_ : "BINARY");
}

Condition SearchKey::between(Parameter low, Parameter high) const {
  const std::string subject = ordered();
  return Condition::all(
      {comparison(subject, ">=", std::move(low)), comparison(subject, "<", std::move(high))});
}

Condition SearchKey::among(std::vector<Parameter> values) const {
  std::string test =
      concat(collated(collation_), values.size() == 1 ? " = ?" : inList(values.size()));
  return Condition(std::move(test), std::move(values));
}

Condition SearchKey::anyNumber() const {
  return mayHideNumbers() ? Condition() : Condition(ordered() + " < ''");
}

Condition SearchKey::anyTextOrBlob() const { return Condition(ordered() + " >= ''"); }

bool SearchKey::canProbe() const {
  return !isPath_ && column_.leadsAnIndex && isBuiltInCollation(collation_);
}

bool SearchKey::hasRows(const Condition& condition) const {
  CEL_REQUIRE(canProbe());
  context_.spend(kStepsPerProbe);
  return hasRows_(condition);
}

Condition SearchKey::anyInUse(std::vector<Condition> choices) const {
  CEL_REQUIRE(!choices.empty());
  if (choices.size() == 1 || !canProbe()) return Condition::any(std::move(choices));
  std::vector<Condition> inUse;
  for (Condition& choice : choices) {
    if (hasRows(choice)) inUse.push_back(std::move(choice));
  }
  return inUse.empty() ? choices.front() : Condition::any(std::move(inUse));
}

Condition comparison(std::string_view subject, std::string_view symbol, Parameter value) {
  return Condition(concat(subject, " ", symbol, " ?"), {std::move(value)});
}

}  // namespace cel::sql
