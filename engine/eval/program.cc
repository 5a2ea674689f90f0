#include "engine/eval/program.h"

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/eval/folding.h"
#include "engine/syntax/diagnostics.h"
#include "engine/syntax/parser.h"
#include "engine/value/preview.h"

namespace cel {
namespace {

Limits limitsForCompiling(std::string_view source, const Limits& limits) {
  checkSourceLength(source, limits);
  Limits atLeastDefault;
  atLeastDefault.maxSteps = std::max(atLeastDefault.maxSteps, limits.maxSteps);
  atLeastDefault.maxMemoryBytes = std::max(atLeastDefault.maxMemoryBytes, limits.maxMemoryBytes);
  return atLeastDefault;
}

}  // namespace

Program::Program(std::string_view source, const Environment& environment, const Limits& limits,
                 PlanMode mode)
    : storage_(std::make_unique<Context>(limitsForCompiling(source, limits),
                                         environment.interruptCheck)),
      source_(storage_->arena().copy(source)),
      tree_(check(parse(source_, storage_->arena()), *storage_, environment)),
      isMapLiteral_(tree_.root->kind == ExprKind::Map),
      rootOffset_(tree_.root->offset) {
  if (mode == PlanMode::Optimized) tree_ = foldConstants(*storage_, tree_);
  plan_ = cel::plan(*storage_, *tree_.root, makeScope(storage_->arena(), tree_),
                    {.mode = mode, .schema = &environment.schema});
}

size_t Program::bytes() const {
  size_t total = sizeof(Context) + storage_->arena().reservedBytes();
  for (const Plan::PreparedCall& call : plan_.prepared) total += call.argument->bytes();
  return total;
}

std::string Program::describeError(Context& context, Value error) const {
  const std::string message = describe(context, error.asError());
  const uint32_t offset = error.asError().offset;
  return offset == Error::kNoOffset ? message : showAt(source_, offset, message);
}

std::string Program::explain(Context& context, Value result) const {
  const std::string outcome = result.isError()
                                  ? concat("error: ", describe(context, result.asError()))
                                  : preview(context, result);
  return outcome + showTraces(context, source_, plan_.traces);
}

}  // namespace cel
