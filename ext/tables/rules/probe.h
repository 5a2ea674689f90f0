// A key that is being built up, and the place that it leads to in the stored set. It finds the
// stored literals that a value passes, for each sort of test.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ext/tables/rules/key_format.h"
#include "ext/tables/rules/rule_store.h"

namespace cel::sql::rules {

// After a literal, this leads past every key that has that literal there.
inline constexpr char kPast = kEndOfLiteral + 1;

class Probe {
 public:
  // Called with the key ending in a whole term. It may lengthen the key and move the place.
  using Passed = std::function<void()>;

  Probe(RuleStore& store, std::string_view start)
      : store_(store), cursor_(store.keys()), key_(start) {}

  std::string_view key() const { return key_; }
  size_t size() const { return key_.size(); }
  // Keeps the first `size` bytes of the key, and adds the rest.
  template <typename... Parts>
  void set(size_t size, Parts... rest) {
    key_.resize(size);
    ((key_ += rest), ...);
  }

  // Seeks to the key. If the stored key there has the same first `size` bytes, gives the rest of
  // it, which is valid until the next seek. Otherwise gives nothing.
  std::string_view restAfter(size_t size);
  // The literal that `rest` starts with.
  std::string_view literalIn(std::string_view rest) const;
  // Of all the keys that start with the key.
  void addIds(std::vector<int64_t>& ids);

  // For each of these the key's first `start` bytes end with the test's tag.
  void findEqual(size_t start, std::string_view ordinal, const Passed& passed);
  void findAtLeast(size_t start, std::string_view ordinal, const Passed& passed);
  void findAtMost(size_t start, std::string_view ordinal, const Passed& passed);
  void findBetween(size_t start, std::string_view ordinal, const Passed& passed);
  // `text` could be a literal.
  void findPrefixes(size_t start, std::string_view text, const Passed& passed, size_t shortest = 0);
  // It may find one literal many times.
  void findContained(size_t start, std::string_view text, const Passed& passed);

  [[noreturn]] void throwUnreadable() const;

 private:
  void countWork(uint64_t amount);
  void passAndSkip(size_t start, std::string_view literal, const Passed& passed);
  bool searchForFew(size_t start, std::string_view text, const Passed& passed);

  RuleStore& store_;
  KeySet::Cursor cursor_;
  std::string key_;
  uint64_t work_ = 0;
};

}  // namespace cel::sql::rules
