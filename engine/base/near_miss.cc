#include "engine/base/near_miss.h"

#include <algorithm>
#include <array>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"

namespace cel {
namespace {

constexpr size_t kLongestComparedName = 48;

// Edits between two short names, ignoring letter case. Swapping two neighbours is one edit.
size_t editDistance(std::string_view from, std::string_view to) {
  std::array<std::array<size_t, kLongestComparedName + 1>, 3> rows{};
  const auto same = [&](size_t i, size_t j) { return toLower(from[i - 1]) == toLower(to[j - 1]); };
  for (size_t i = 0; i <= from.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    for (size_t j = 0; j <= to.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
  }
  return rows[from.size() % 3][to.size()];
}

}  // namespace

std::string didYouMean(std::string_view name, std::span<const std::string_view> candidates) {
  if (name.size() > kLongestComparedName) return {};
  size_t tooFar = std::min<size_t>(name.size() / 3, 2) + 1;
  std::string_view nearest;
  for (const std::string_view candidate : candidates) {
    if (candidate == name || candidate.size() > kLongestComparedName) continue;
    const size_t distance = editDistance(name, candidate);
    if (distance < tooFar) {
      tooFar = distance;
      nearest = candidate;
    }
  }
  return nearest.empty() ? std::string() : concat("; did you mean ", inQuotes(nearest), "?");
}

}  // namespace cel
