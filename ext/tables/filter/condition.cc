#include "ext/tables/filter/condition.h"

#include <algorithm>
#include <iterator>
#include <utility>
#include <variant>

namespace cel::sql {

Condition::Condition(std::string sql, std::vector<Parameter> parameters) {
  if (parameters.size() > kMaxParameters) return;
  sql_ = std::move(sql);
  parameters_ = std::move(parameters);
  terms_ = 1;
}

Condition Condition::all(std::vector<Condition> parts) {
  Condition joined;
  size_t count = 0;
  for (Condition& part : parts) {
    if (!part.holdsAlways() && joined.append(" AND ", part)) ++count;
  }
  return std::move(joined.closed(count));
}

Condition Condition::any(std::vector<Condition> parts) {
  if (parts.empty()) return Condition("0");
  Condition joined;
  for (Condition& part : parts) {
    if (part.holdsAlways() || !joined.append(" OR ", part)) return {};
  }
  return std::move(joined.closed(parts.size()));
}

size_t Condition::bytes() const {
  size_t total = sizeof(Condition) + sql_.size() + parameters_.size() * sizeof(Parameter);
  for (const Parameter& parameter : parameters_) {
    if (const auto* text = std::get_if<std::string>(&parameter)) total += text->size();
    if (const auto* blob = std::get_if<Blob>(&parameter)) total += blob->bytes.size();
  }
  return total;
}

bool Condition::append(std::string_view connective, Condition& part) {
  if (terms_ + part.terms_ > kMaxTerms ||
      parameters_.size() + part.parameters_.size() > kMaxParameters)
    return false;
  if (!sql_.empty()) sql_ += connective;
  sql_ += part.sql_;
  std::move(part.parameters_.begin(), part.parameters_.end(), std::back_inserter(parameters_));
  terms_ += part.terms_;
  return true;
}

Condition& Condition::closed(size_t partCount) {
  if (partCount > 1) sql_ = "(" + sql_ + ")";
  return *this;
}

std::string inList(size_t count) {
  std::string sql = " IN (";
  for (size_t i = 0; i < count; ++i) sql += i == 0 ? "?" : ", ?";
  return sql + ")";
}

}  // namespace cel::sql
