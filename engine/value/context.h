// The state of one evaluation at a time: its budgets, its memory and its variables. A host keeps
// one and resets it for each row.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "engine/base/arena.h"
#include "engine/base/limits.h"
#include "engine/value/error.h"
#include "engine/value/prepared.h"
#include "engine/value/value.h"

namespace cel {

class ViewCache;
struct ParsedText;

// How many bytes a step pays for: at the speed of memcpy or a vector search, and one at a time.
inline constexpr uint64_t kBytesScannedPerStep = 32;
inline constexpr uint64_t kBytesWalkedPerStep = 4;

// Something outside the arena that must last until the end of the evaluation.
class Resource {
 public:
  virtual ~Resource() = default;
};

class Context {
 public:
  // Polled during long work. It may answer true only once, so never swallow the Failure that
  // follows.
  struct InterruptCheck {
    bool (*isInterrupted)(void* host) = nullptr;
    void* host = nullptr;
  };

  // Narrows the budgets while it lives, for work that is worth doing only if it is small. They
  // nest.
  class Allowance {
   public:
    Allowance(Context& context, uint64_t steps, uint64_t bytes);
    ~Allowance();
    Allowance(const Allowance&) = delete;
    Allowance& operator=(const Allowance&) = delete;

   private:
    Context& context_;
    uint64_t withheldFuel_ = 0;
    uint64_t withheldReserve_ = 0;
    uint64_t outerMemoryLimit_;
  };

  // The long string last indexed, so that a loop over its characters stays linear.
  struct TextPosition {
    std::string_view text;
    size_t points = 0;  // In the whole text.
    size_t index = 0;   // Of the code point that starts at `offset`.
    size_t offset = 0;
  };

  explicit Context(const Limits& limits = {}) { setLimits(limits); }
  Context(const Limits& limits, InterruptCheck check) : Context(limits) { interruptCheck_ = check; }

  // For a context that will be reset and used again. With this, what an evaluation is charged does
  // not depend on those before it. Also resets.
  void reserveForReuse();

  const Limits& limits() const { return limits_; }
  // Also resets.
  void setLimits(const Limits& limits);
  InterruptCheck interruptCheck() const { return interruptCheck_; }
  void setInterruptCheck(InterruptCheck check) { interruptCheck_ = check; }

  // Invalidates every value made so far and refills the budgets.
  void reset() {
    if (hasLeftovers_) dropLeftovers();
    arena_.reset();
    fuel_ = firstFuel_;
    reserve_ = firstReserve_;
    activation_ = Value::absent();
  }

  // Frees what was made since `mark`, unless some of it has been kept. See Arena::mark().
  void release(Arena::Mark mark) {
    if (arena_.wouldRelease(mark, textPosition_.text)) textPosition_.text = {};
    arena_.release(mark);
  }

  // Resets, if that gives memory back. The first is a quick test for that.
  bool mayBeLarge() const { return arena_.mayShrink() || hasLeftovers_; }
  void releaseIfLarge() {
    if (arena_.mayShrink() || !resources_.empty()) reset();
  }

  // To call before the work is done. Throws a Failure when the steps run out, or on interrupt.
  void spend(uint64_t steps) {
    if (steps > fuel_) return refuel(steps);
    fuel_ -= steps;
  }
  uint64_t stepsLeft() const { return reserve_ + fuel_; }
  uint64_t stepsSpent() const { return limits_.maxSteps - withheld_ - stepsLeft(); }

  Arena& arena() { return arena_; }
  PreparedCache& preparedCache() { return leftOver(preparedCache_); }
  // Null until containers.cc creates it in the arena.
  ViewCache* viewCache() const { return viewCache_; }
  void setViewCache(ViewCache* cache) { leftOver(viewCache_) = cache; }
  // The stored texts that this evaluation has read as JSON. See engine/stored/readings.h.
  const ParsedText*& parsedTexts() { return leftOver(parsedTexts_); }
  TextPosition& textPosition() { return leftOver(textPosition_); }

  void own(std::unique_ptr<Resource> resource) {
    leftOver(resources_).push_back(std::move(resource));
  }
  std::span<const std::unique_ptr<Resource>> resources() const { return resources_; }

  // The map that supplies the variables not bound by name, or absent.
  Value activation() const { return activation_; }
  void setActivation(Value map) { activation_ = map; }

  void reserveSlots(size_t count) {
    if (count > slotCount_) growSlots(count);
  }
  Value* slots() { return slots_.data(); }
  Value& slot(size_t index) { return slots_[index]; }

  Value makeString(std::string_view text) { return Value::string(arena_.copy(text)); }
  Value makeOptional(Value content) { return Value::optional(arena_.make<Value>(content)); }

  // An error value. `how` is a pattern or a describer; see Error.
  template <typename How, typename... Details>
  Value fail(How how, Details... details) {
    const std::array<Value, sizeof...(Details)> values{details...};
    return makeError(how, values);
  }
  Value makeError(const char* pattern, std::span<const Value> details);
  Value makeError(Error::Describer describer, std::span<const Value> details);

 private:
  void refuel(uint64_t steps);
  void growSlots(size_t count);
  void dropLeftovers();

  // Most evaluations touch none of these parts, and then reset() need not either.
  template <typename Part>
  Part& leftOver(Part& part) {
    hasLeftovers_ = true;
    return part;
  }

  // Steps are handed out in portions, so that spend() has one test and interrupts are still seen.
  uint64_t fuel_ = 0;
  uint64_t reserve_ = 0;
  uint64_t firstFuel_ = 0;
  uint64_t firstReserve_ = 0;
  uint64_t withheld_ = 0;  // By Allowances.
  bool hasLeftovers_ = false;
  std::vector<Value> slots_;
  size_t slotCount_ = 0;  // Their number, without a division.
  Value activation_ = Value::absent();
  ViewCache* viewCache_ = nullptr;
  const ParsedText* parsedTexts_ = nullptr;
  TextPosition textPosition_;
  Arena arena_;
  std::vector<std::unique_ptr<Resource>> resources_;
  Limits limits_;
  InterruptCheck interruptCheck_;
  PreparedCache preparedCache_;
};

}  // namespace cel
