// Reads the containers of indexed text. The text is known to be valid, and to be padded.
#include <algorithm>
#include <array>
#include <bit>

#include "engine/json/padded_text.h"
#include "engine/json/scalars.h"
#include "engine/json/text_index.h"
#include "engine/value/containers.h"

namespace cel::json {
namespace {

// How many bits an unaligned load from the bitmap is sure to give.
constexpr size_t kWindow = 56;

// For each count, a word with that many bits set.
constexpr auto kLowBits = [] {
  std::array<uint64_t, kWindow + 1> words{};
  for (size_t count = 0; count < words.size(); ++count) words[count] = (uint64_t{1} << count) - 1;
  return words;
}();

// The number that the first `count` bytes spell, given as their digits' values. Each step joins
// neighbours: 8 digits to 4 pairs, to 2 fours, to 1.
uint64_t joinDigits(uint64_t values, unsigned count) {
  values <<= 64 - 8 * count;
  values = (values * 10 + (values >> 8U)) & 0x00FF00FF00FF00FFU;
  values = (values * 100 + (values >> 16U)) & 0x0000FFFF0000FFFFU;
  return (values * 10'000 + (values >> 32U)) & 0xFFFFFFFFU;
}

// Reads a number of up to seven characters, with no sign or exponent, without a branch for each
// digit. Gives absent for any other.
[[gnu::always_inline]] inline Value readShortNumber(const char* at) {
  const uint64_t values = loadUnaligned<uint64_t>(at) ^ inEachByte('0');
  const uint64_t others = markNonDigits(values);
  const auto point = static_cast<unsigned>(std::countr_zero(others)) / 8;
  if (point == 0 || point == 8 || toLower(at[point]) == 'e') return Value::absent();
  if (at[point] != '.') return Value::integer(static_cast<int64_t>(joinDigits(values, point)));
  const auto end = static_cast<unsigned>(std::countr_zero(others & (others - 1))) / 8;
  if (end == 8 || toLower(at[end]) == 'e') return Value::absent();
  const uint64_t whole = (uint64_t{1} << 8 * point) - 1;
  const uint64_t digits = joinDigits((values & whole) | (values >> 8U & ~whole), end - 1);
  return Value::real(static_cast<double>(static_cast<int64_t>(digits)) /
                     kPowersOfTen[end - point - 1]);
}

// A handle is a container's number.
class TextSource final : public ViewSource {
 public:
  // Field by field: a wider load of what has just been stored would wait for it to reach the cache.
  explicit TextSource(const TextIndex& index)
      : index_{index.text, index.size, index.starts, index.containers, index.hasEscapedKeys} {}

  Value viewOf(uint32_t container) const {
    const bool isObject = index_.text[index_.containers[container].open] == '{';
    return Value::view(isObject ? Kind::Map : Kind::List, this, container);
  }

  Value expand(Context& context, uint32_t handle) const override {
    if (viewOf(handle).is(Kind::List)) return expandList(context, handle);
    const size_t count = countItems(context, handle);
    context.spend(2 * count);
    Table& table = Table::create(context, count);
    forEachStart(handle, [&](const char* at, uint32_t child) {
      const Value key = readString(context, at);
      table.insert(context, key, readMemberValue(context, at, child));
    });
    return Value::map(&table);
  }

  size_t countItems(Context& context, uint32_t handle) const override {
    size_t count = 0;
    forEachWindow(handle, [&](const char* /*text*/, uint64_t starts, uint32_t /*child*/) {
      context.spend(1);
      for (; starts != 0; starts &= starts - 1) ++count;
      return false;
    });
    return count;
  }

  Value find(Context& context, uint32_t handle, std::string_view key,
             size_t effort) const override {
    if (index_.hasEscapedKeys) return Value::gaveUp();
    const char first = key.empty() ? '"' : key[0];
    const char* found = nullptr;
    uint32_t foundChild = 0;
    size_t work = 0;
    forEachWindow(handle, [&](const char* text, uint64_t starts, uint32_t child) {
      for (; starts != 0; starts &= starts - 1, ++work) {
        const char* name = text + std::countr_zero(starts) + 1;
        if (*name != first) [[likely]]
          continue;
        const char* end = findQuoteOrBackslash(name);
        work += static_cast<size_t>(end - name) / 8;
        if (!sameBytes({name, end}, key)) continue;
        found = name;
        foundChild = child;
        return true;
      }
      return ++work > effort;
    });
    spendOnSearch(context, work);
    if (found == nullptr) return work > effort ? Value::gaveUp() : Value::absent();
    return readMemberValue(context, found + key.size() + 1, foundChild);
  }

  Value findItem(Context& context, uint32_t handle, size_t index) const override {
    constexpr size_t kMostWindows = 16;
    const char* found = nullptr;
    uint32_t foundChild = 0;
    size_t windows = 0;
    forEachWindow(handle, [&](const char* text, uint64_t starts, uint32_t child) {
      for (; starts != 0 && index > 0; --index) starts &= starts - 1;
      if (starts == 0) return ++windows == kMostWindows;
      found = text + std::countr_zero(starts);
      foundChild = child;
      return true;
    });
    return found == nullptr ? Value::gaveUp() : readValue(context, found, foundChild);
  }

  bool copyAsJson(Context& context, uint32_t handle, int depth, TextBuilder& out) const override {
    const TextIndex::Container& self = index_.containers[handle];
    return copyIndexedText(context, {index_.text + self.open, index_.text + self.close + 1}, depth,
                           out);
  }

 private:
  // Counting first spares a long list from growing, and would double the work on a short one.
  Value expandList(Context& context, uint32_t handle) const {
    constexpr uint32_t kShortBytes = 512;
    constexpr size_t kUsualCount = 8;
    const TextIndex::Container& self = index_.containers[handle];
    const bool isShort = self.close - self.open <= kShortBytes;
    const size_t count = isShort ? 0 : countItems(context, handle);
    context.spend(2 * count);
    ListBuilder list(context.arena(), isShort ? kUsualCount : count);
    forEachStart(handle, [&](const char* start, uint32_t child) {
      list.push(readValue(context, start, child));
    });
    if (isShort) context.spend(1 + 2 * list.size());
    return list.toList();
  }

  // Calls `visit` for the container's own text, a window at a time, until it returns true. It gets
  // the window, the starts in it, and the number of the next container within this one.
  template <typename Visit>
  [[gnu::always_inline]] void forEachWindow(uint32_t handle, Visit visit) const {
    const TextIndex::Container* const containers = index_.containers;
    const TextIndex::Container& self = containers[handle];
    size_t from = self.open + 1;
    for (uint32_t child = handle + 1;; child = containers[child].next) {
      const bool isLast = child == self.next;
      const size_t end = isLast ? self.close : containers[child].open + 1;
      for (; from < end; from += kWindow) {
        const uint64_t bits = loadUnaligned<uint64_t>(index_.starts + from / 8) >> from % 8;
        if (visit(index_.text + from, bits & kLowBits[std::min(end - from, kWindow)], child))
          return;
      }
      if (isLast) return;
      from = containers[child].close + 1;
    }
  }

  template <typename Visit>
  void forEachStart(uint32_t handle, Visit visit) const {
    forEachWindow(handle, [&](const char* text, uint64_t starts, uint32_t child) {
      for (; starts != 0; starts &= starts - 1) visit(text + std::countr_zero(starts), child);
      return false;
    });
  }

  // Reads the string whose opening quote is at `at`, and moves `at` past it.
  [[gnu::always_inline]] static Value readString(Context& context, const char*& at) {
    const char* content = at + 1;
    const char* end = findQuoteOrBackslash(content);
    const bool hasEscapes = *end == '\\';
    if (hasEscapes) end = findClosingQuote(end);
    at = end + 1;
    const auto size = static_cast<size_t>(end - content);
    context.spend(size / (hasEscapes ? kBytesWalkedPerStep : kBytesScannedPerStep));
    return hasEscapes ? unescape(context.arena(), {content, size}) : Value::string({content, size});
  }

  [[gnu::always_inline]] Value readMemberValue(Context& context, const char* afterKey,
                                               uint32_t child) const {
    const char* at = afterKey + 1;
    if (*at <= ' ' || *at == ':') {
      while (*at <= ' ' || *at == ':') ++at;
      context.spend(static_cast<uint64_t>(at - afterKey) / kBytesWalkedPerStep);
    }
    return readValue(context, at, child);
  }

  [[gnu::always_inline]] Value readValue(Context& context, const char* at, uint32_t child) const {
    if (*at == '"') return readString(context, at);
    if (*at <= '9') {
      if (const Value number = readShortNumber(at); !number.is(Kind::Absent)) return number;
      size_t length = 0;
      const Value number = readLeadingNumber({at, index_.text + index_.size}, length);
      context.spend(length / 8);
      return number;
    }
    if (*at == '{' || *at == '[')
      return Value::view(*at == '{' ? Kind::Map : Kind::List, this, child);
    return *at == 'n' ? Value::null() : Value::boolean(*at == 't');
  }

  TextIndex index_;
};

}  // namespace

Value viewTextIndex(Arena& arena, const TextIndex& index) {
  return arena.make<TextSource>(index)->viewOf(0);
}

}  // namespace cel::json
