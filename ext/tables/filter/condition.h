// SQL conditions that only ever get weaker: what would make one too large for SQLite is left out of
// a conjunction, and makes a disjunction hold always.
#pragma once

#include <string>
#include <vector>

#include "ext/host/statement.h"

namespace cel::sql {

class Condition {
 public:
  // Well within SQLite's defaults: expressions 1,000 deep, and 32,766 parameters.
  static constexpr size_t kMaxTerms = 400;
  static constexpr size_t kMaxParameters = 30'000;

  // Holds always.
  Condition() = default;
  // One term, with a `?` for each parameter.
  explicit Condition(std::string sql, std::vector<Parameter> parameters = {});

  static Condition all(std::vector<Condition> parts);
  static Condition any(std::vector<Condition> parts);

  bool holdsAlways() const { return sql_.empty(); }
  const std::string& sql() const { return sql_; }
  const std::vector<Parameter>& parameters() const { return parameters_; }
  // About how much memory it holds.
  size_t bytes() const;

 private:
  // Returns false, and changes nothing, if the result would be too large.
  bool append(std::string_view connective, Condition& part);
  Condition& closed(size_t partCount);

  std::string sql_;
  std::vector<Parameter> parameters_;
  size_t terms_ = 0;
};

// " IN (?, ?)", with that many parameters.
std::string inList(size_t count);

}  // namespace cel::sql
