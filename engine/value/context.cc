#include "engine/value/context.h"

#include "engine/base/failure.h"

namespace cel {
namespace {

constexpr uint64_t kStepsBetweenInterruptChecks = 100'000;

}  // namespace

Context::Allowance::Allowance(Context& context, uint64_t steps, uint64_t bytes)
    : context_(context) {
  const uint64_t left = context.fuel_ + context.reserve_;
  context.fuel_ = std::min(left, steps);
  context.reserve_ = 0;
  withheldSteps_ = left - context.fuel_;
  context.arena_.setLimit(std::min(context.arena_.used() + bytes, context.limits_.maxMemoryBytes));
}

Context::Allowance::~Allowance() {
  context_.reserve_ += withheldSteps_;
  context_.arena_.setLimit(context_.limits_.maxMemoryBytes);
}

void Context::setLimits(const Limits& limits) {
  limits_ = limits;
  firstFuel_ = std::min(limits.maxSteps, kStepsBetweenInterruptChecks);
  reset();
  arena_.setLimit(limits.maxMemoryBytes);
}

Value Context::makeError(const char* pattern, std::span<const Value> details) {
  return Value::error(arena_.make<Error>(pattern, nullptr, arena_.copy(details)));
}

Value Context::makeError(Error::Describer describer, std::span<const Value> details) {
  return Value::error(arena_.make<Error>(nullptr, describer, arena_.copy(details)));
}

void Context::refuel(uint64_t steps) {
  const uint64_t left = fuel_ + reserve_;
  if (steps > left) throwLimit("the work needed", "max_steps", limits_.maxSteps);
  if (interruptCheck_.isInterrupted != nullptr &&
      interruptCheck_.isInterrupted(interruptCheck_.host)) {
    throw Failure(Failure::Cause::Interrupt, "interrupted");
  }
  fuel_ = std::min(left - steps, kStepsBetweenInterruptChecks);
  reserve_ = left - steps - fuel_;
}

void Context::growSlots(size_t count) { slots_.resize(count); }

void Context::dropResources() { resources_.clear(); }

}  // namespace cel
