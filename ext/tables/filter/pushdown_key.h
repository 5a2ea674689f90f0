// A column, or an indexed path within one, as the left side of SQL comparisons.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value/context.h"
#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/condition.h"

namespace cel::sql {

// Whether any row of the base meets a condition now.
using RowProbe = std::function<bool(const Condition&)>;

class SearchKey {
 public:
  // `path` is one of the column's, or null for the column itself.
  SearchKey(Context& context, const BaseTable& base, const Column& column, const IndexedPath* path,
            const RowProbe& hasRows);

  const std::string& sql() const { return sql_; }
  bool isPath() const { return isPath_; }
  Affinity affinity() const { return affinity_; }
  // That of its index, if it has one.
  const std::string& collation() const { return collation_; }

  bool alwaysStores(Affinity affinity) const {
    return base_.storesByAffinity() && affinity_ == affinity;
  }
  // A comparison would turn such a number into text before we could look at it.
  bool mayHideNumbers() const { return affinity_ == Affinity::Text && !base_.storesByAffinity(); }

  std::string collated(std::string_view collation) const;
  // For tests that the built-in collations agree on, where the index's own lets it be used.
  std::string ordered() const;

  // From `low` up to, but not including, `high`.
  Condition between(Parameter low, Parameter high) const;
  // Equal text is equal under any collation, so this uses the index's own.
  Condition among(std::vector<Parameter> values) const;
  Condition anyNumber() const;
  Condition anyTextOrBlob() const;

  // Whether an index can tell at once if a range of it has rows.
  bool canProbe() const;
  // Requires canProbe().
  bool hasRows(const Condition& condition) const;
  // Any of `choices`, of which there is at least one. Those that no row meets are left out if that
  // is quick to find, since a single range lets the index give the order as well.
  Condition anyInUse(std::vector<Condition> choices) const;

 private:
  Context& context_;
  const BaseTable& base_;
  const Column& column_;
  const RowProbe& hasRows_;
  const std::string& sql_;
  const std::string& collation_;
  Affinity affinity_;
  bool isPath_;
};

Condition comparison(std::string_view subject, std::string_view symbol, Parameter value);

}  // namespace cel::sql
