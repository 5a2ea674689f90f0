#include "ext/tables/rules/probe.h"

#include <algorithm>
#include <bitset>

namespace cel::sql::rules {
namespace {

constexpr uint64_t kSeeksPerPoll = 1024;
constexpr size_t kBytesScannedPerSeek = 32;

uint8_t byteOf(char character) { return static_cast<uint8_t>(character); }

}  // namespace

void Probe::countWork(uint64_t amount) {
  work_ += amount;
  if (work_ < kSeeksPerPoll) return;
  work_ = 0;
  store_.poll();
}

std::string_view Probe::restAfter(size_t size) {
  countWork(1);
  const std::string_view found = cursor_.seek(key_);
  return found.starts_with(key().substr(0, size)) ? found.substr(size) : std::string_view();
}

std::string_view Probe::literalIn(std::string_view rest) const {
  const size_t end = rest.find(kEndOfLiteral);
  if (end == std::string_view::npos) throwUnreadable();
  return rest.substr(0, end);
}

void Probe::throwUnreadable() const { store_.tables().throwDamaged("a key is unreadable"); }

void Probe::addIds(std::vector<int64_t>& ids) {
  for (std::string_view found = cursor_.seek(key_); found.starts_with(key_);
       found = cursor_.next()) {
    countWork(1);
    ids.push_back(ruleIdOf(found));
  }
}

// Leaves the key just past the literal, which may be a view of the stored key.
void Probe::passAndSkip(size_t start, std::string_view literal, const Passed& passed) {
  set(start, literal, kEndOfLiteral);
  const size_t end = size() - 1;
  passed();
  set(end, kPast);
}

void Probe::findEqual(size_t start, std::string_view ordinal, const Passed& passed) {
  set(start, ordinal, kEndOfLiteral);
  if (!restAfter(size()).empty()) passed();
}

void Probe::findAtLeast(size_t start, std::string_view ordinal, const Passed& passed) {
  set(start, ordinal[0]);
  for (std::string_view rest; !(rest = restAfter(start)).empty() && literalIn(rest) <= ordinal;) {
    passAndSkip(start, literalIn(rest), passed);
  }
}

void Probe::findAtMost(size_t start, std::string_view ordinal, const Passed& passed) {
  set(start, ordinal);
  for (std::string_view rest; (rest = restAfter(start)).starts_with(ordinal[0]);) {
    passAndSkip(start, literalIn(rest), passed);
  }
}

// Whatever is between 41a7 and 41c2 starts with 41. So a range is filed under what its bounds
// share, and a value need look only at the ranges that are filed under its own prefixes.
void Probe::findBetween(size_t start, std::string_view ordinal, const Passed& passed) {
  findPrefixes(start, ordinal, [&] {
    const size_t bounds = size();
    const std::string_view tail = ordinal.substr(bounds - start - 1);
    for (std::string_view rest; !(rest = restAfter(bounds)).empty();) {
      const std::string_view low = literalIn(rest);
      if (low > tail) break;
      const std::string_view high = literalIn(rest.substr(low.size() + 1));
      const std::string_view both = rest.substr(0, low.size() + 1 + high.size());
      tail <= high ? passAndSkip(bounds, both, passed) : set(bounds, both, kPast);
    }
  });
}

// The prefixes of a text sort from the shortest to the longest. A seek to one of them lands on a
// literal that shows how many more can be skipped.
void Probe::findPrefixes(size_t start, std::string_view text, const Passed& passed,
                         size_t shortest) {
  for (size_t length = shortest; length <= text.size();) {
    set(start, text.substr(0, length));
    const std::string_view rest = restAfter(start);
    if (rest.empty()) return;
    const std::string_view literal = literalIn(rest);
    const size_t shared = sharedLength(literal, text);
    if (shared == literal.size()) {
      passAndSkip(start, literal, passed);
    } else if (shared == text.size() || byteOf(literal[shared]) > byteOf(text[shared])) {
      return;
    }
    length = shared + 1;
  }
}

// In a long text it is quicker to search for a few literals than to look up every position. Returns
// whether there were no more.
bool Probe::searchForFew(size_t start, std::string_view text, const Passed& passed) {
  constexpr size_t kFew = 16;
  set(start);
  for (size_t left = std::min(text.size() / kBytesScannedPerSeek, kFew); left > 0; --left) {
    const std::string_view rest = restAfter(start);
    if (rest.empty()) return true;
    const std::string_view literal = literalIn(rest);
    const bool isContained = text.find(literal) != std::string_view::npos;
    isContained ? passAndSkip(start, literal, passed) : set(start, literal, kPast);
    countWork(text.size() / kBytesScannedPerSeek);
  }
  return false;
}

// A literal that is contained is a prefix of the text from some position on. Most positions are
// ruled out by their first byte, and one seek settles that for a whole run of bytes.
void Probe::findContained(size_t start, std::string_view text, const Passed& passed) {
  if (searchForFew(start, text, passed)) return;
  std::bitset<256> isSettled;
  std::bitset<256> startsSome;
  for (size_t at = 0; at < text.size(); ++at) {
    const uint8_t first = byteOf(text[at]);
    if (!isSettled[first]) {
      set(start, text[at]);
      const std::string_view rest = restAfter(start);
      const size_t last = rest.empty() ? 255 : byteOf(rest[0]);
      isSettled |= ~std::bitset<256>() >> (255 - (last - first)) << first;
      if (!rest.empty()) startsSome.set(last);
    }
    if (startsSome[first]) findPrefixes(start, cutToLiteral(text.substr(at)), passed, 1);
  }
  countWork(text.size() / kBytesScannedPerSeek);
}

}  // namespace cel::sql::rules
