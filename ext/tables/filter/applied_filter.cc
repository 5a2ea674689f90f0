#include "ext/tables/filter/applied_filter.h"

#include "engine/analysis/restriction.h"
#include "engine/base/failure.h"
#include "engine/value/containers.h"
#include "ext/tables/filter/pushdown.h"

namespace cel::sql {

void AppliedFilter::assign(FilterTable& table, std::string_view source,
                           const CallArguments& arguments) {
  compiled_ = table.compiler().compile(source, arguments);
  const Program& program = expression().program();
  tree_ = &program.checked();
  plan_ = &program.plan();
  columns_ = expression().bindings();
  if (arguments.all().size() == 1 || arguments.hasNullActivation()) return;

  inputs_.assign(table.base().columns.size(), nullptr);
  for (size_t i = 0; i < arguments.namedCount(); ++i) inputs_.push_back(arguments.namedValue(i));
  if (withValues_ == nullptr) withValues_ = std::make_unique<Specialization>();
  Connection& connection = table.connection();
  withValues_->assign(connection.compiler(), expression(), program.plan(),
                      {arguments.activation(), inputs_}, Folder::Aim::Running);
  if (withValues_->missingVariable() != nullptr) {
    Context scratch(connection.context().limits());
    table.compiler().throwUndeclared(source, arguments,
                                     mapTable(scratch, withValues_->activation()).entries());
  }
  tree_ = &withValues_->tree();
  plan_ = &withValues_->plan();
  columns_ = withValues_->bindings();
}

Condition AppliedFilter::pushDownTo(Candidates& candidates, Context& analysis) const {
  const BaseTable* target = candidates.pushdownTarget();
  if (target == nullptr) return {};
  try {
    return pushDown(analysis, restrictionOf(analysis, *tree_), expression(), *target,
                    [&](const Condition& test) { return candidates.hasRows(test); });
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::Limit && failure.cause() != Failure::Cause::BadData)
      throw;
  } catch (const HostError& error) {
    // A probe may need a function that the authorizer denies.
    if (!error.isPlain()) throw;
  }
  return {};
}

}  // namespace cel::sql
