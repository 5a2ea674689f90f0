#include "engine/value/context.h"

#include <algorithm>
#include <utility>

#include "engine/base/failure.h"

namespace cel {
namespace {

// A poll may cost the host as much as 20,000 steps, so they grow rarer as the work goes on.
constexpr uint64_t kFirstPortion = 100'000;
constexpr uint64_t kLargestPortion = 400'000;
// Pages that are never touched cost nothing, and work that needs more hardly notices an allocation.
constexpr size_t kReusedBytes = size_t{256} << 10U;

}  // namespace

// The portion in hand runs on through an Allowance, so that interrupts are polled at the same pace
// in one long allowance as in many short ones.
Context::Allowance::Allowance(Context& context, uint64_t steps, uint64_t bytes)
    : context_(context), outerMemoryLimit_(context.arena_.limit()) {
  // A portion handed out within a short allowance would be short too, so take the next one first.
  if (context.reserve_ != 0 && context.fuel_ < std::min(steps, kFirstPortion / 2)) {
    context.refuel(0);
  }
  const uint64_t fuel = std::min(context.fuel_, steps);
  const uint64_t reserve = std::min(context.reserve_, steps - fuel);
  withheldFuel_ = std::exchange(context.fuel_, fuel) - fuel;
  withheldReserve_ = std::exchange(context.reserve_, reserve) - reserve;
  context.withheld_ += withheldFuel_ + withheldReserve_;
  const uint64_t used = context.arena_.used();
  context.arena_.setLimit(used + std::min(bytes, outerMemoryLimit_ - used));
}

Context::Allowance::~Allowance() {
  context_.fuel_ += withheldFuel_;
  context_.reserve_ += withheldReserve_;
  context_.withheld_ -= withheldFuel_ + withheldReserve_;
  context_.arena_.setLimit(outerMemoryLimit_);
}

void Context::reserveForReuse() {
  reset();
  arena_ = Arena(limits_.maxMemoryBytes, kReusedBytes);
}

void Context::setLimits(const Limits& limits) {
  limits_ = limits;
  firstFuel_ = std::min(limits.maxSteps, kFirstPortion);
  firstReserve_ = limits.maxSteps - firstFuel_;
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
  if (steps > left) {
    // So that an enclosing evaluation, which is charged what this one spent, runs out as well.
    if (withheld_ == 0) fuel_ = reserve_ = 0;
    throwLimit("the work needed", "max_steps", limits_.maxSteps);
  }
  if (interruptCheck_.isInterrupted != nullptr &&
      interruptCheck_.isInterrupted(interruptCheck_.host)) {
    throw Failure(Failure::Cause::Interrupt, "interrupted");
  }
  fuel_ = std::min(left - steps, std::clamp(stepsSpent(), kFirstPortion, kLargestPortion));
  reserve_ = left - steps - fuel_;
}

void Context::growSlots(size_t count) {
  slots_.resize(count);
  slotCount_ = count;
}

void Context::dropLeftovers() {
  resources_.clear();
  preparedCache_.startEvaluation();
  viewCache_ = nullptr;
  parsedTexts_ = nullptr;
  textPosition_.text = {};
  hasLeftovers_ = false;
}

}  // namespace cel
