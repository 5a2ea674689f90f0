// Arguments that are compiled before use: regexes, time zones, locales and format strings. A
// constant one is prepared with its program, and one from data goes through a PreparedCache.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cel {

class Context;

class Prepared {
 public:
  virtual ~Prepared() = default;

  // Why the text could not be prepared. Empty if it was.
  const std::string& problem() const { return problem_; }
  // An estimate of the memory held.
  virtual size_t bytes() const = 0;

 protected:
  void reject(std::string problem) { problem_ = std::move(problem); }

 private:
  std::string problem_;
};

// Charges `context` for the steps and memory that it takes. What it makes must
// charge the same for each use, however often it has been used before.
using Preparer = std::unique_ptr<Prepared> (*)(Context& context, std::string_view text);

// The Preparer for a class that is constructed from a context and a text.
template <typename Derived>
std::unique_ptr<Prepared> prepare(Context& context, std::string_view text) {
  return std::make_unique<Derived>(context, text);
}

// A few recently used arguments, bounded in number and in bytes.
//
// It saves time, but never steps that an empty cache would not save: an evaluation pays to prepare
// each argument when it first uses it, even if an earlier one left it here. Whether a call exceeds
// max_steps thus does not depend on what ran before. Nor does what an evaluation finds again of its
// own, since the leftovers of earlier ones are older and go first.
class PreparedCache {
 public:
  // The result is valid until the next call.
  const Prepared& get(Context& context, Preparer preparer, std::string_view text);
  void startEvaluation() { evaluationStart_ = clock_; }

 private:
  struct Item {
    uint64_t hash;
    Preparer preparer;
    std::string text;
    std::unique_ptr<Prepared> prepared;
    uint64_t stepsCharged;
    uint64_t bytesCharged;
    uint64_t lastUse;

    size_t bytes() const { return text.size() + prepared->bytes(); }
  };

  std::vector<Item> items_;
  size_t bytes_ = 0;
  uint64_t clock_ = 0;
  uint64_t evaluationStart_ = 0;
};

}  // namespace cel
