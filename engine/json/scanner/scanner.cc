#include "engine/json/scanner/scanner.h"

#include <array>
#include <atomic>
#include <bit>
#include <cstdlib>
#include <string>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/json/scanner/back_end.h"

namespace cel::json {
namespace {

// Each needs all that the next one does.
constexpr std::array kScanners {
#if defined(__x86_64__)
  Scanner{"avx512", scanning::scanWithAvx512}, Scanner{"avx2", scanning::scanWithAvx2},
      Scanner{"sse", scanning::scanWithSse},
#elif defined(__aarch64__)
  Scanner{"neon", scanning::scanWithNeon},
#endif
      Scanner{"portable", scanning::scanWithWords},
};

size_t countUnavailable() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi")) {
    return 2;
  }
  if (!__builtin_cpu_supports("avx512bw") || !__builtin_cpu_supports("avx512dq") ||
      !__builtin_cpu_supports("vpclmulqdq") || !__builtin_cpu_supports("avx512vbmi") ||
      !__builtin_cpu_supports("avx512vbmi2") || !__builtin_cpu_supports("gfni") ||
      !__builtin_cpu_supports("avx512vpopcntdq")) {
    return 1;
  }
#endif
  return 0;
}

std::atomic<const Scanner*> chosen{nullptr};  // NOLINT(*-non-const-global-variables)

}  // namespace

std::span<const Scanner> availableScanners() {
  return std::span<const Scanner>(kScanners).subspan(countUnavailable());
}

const Scanner& scannerNamed(std::string_view name) {
  std::string choices;
  for (const Scanner& scanner : availableScanners()) {
    if (name.empty() || equalIgnoringCase(name, scanner.name)) return scanner;
    choices += concat(choices.empty() ? "" : ", ", scanner.name);
  }
  throwMisuse(concat("SQLITE_CEL_SCANNER is ", inQuotes(name),
                     ", which is not a scanner that this processor has; leave it empty, or choose "
                     "from ",
                     choices));
}

const Scanner& currentScanner() {
  const Scanner* scanner = chosen.load(std::memory_order_relaxed);
  return scanner != nullptr ? *scanner : chooseScannerFromEnvironment();
}

const Scanner& chooseScannerFromEnvironment() {
  const char* name = std::getenv("SQLITE_CEL_SCANNER");
  const Scanner& scanner = scannerNamed(trimSpaces(name == nullptr ? "" : name));
  chosen.store(&scanner, std::memory_order_relaxed);
  return scanner;
}

bool buildTextIndex(const Scanner& scanner, Arena& arena, std::string_view text, TextIndex& index) {
  // A mask's lowest bit must be its first byte's.
  if (std::endian::native != std::endian::little) return false;
  // The masks take the top level for a list of items, so they let `1,[2]` and `[1],2` through.
  size_t first = 0;
  while (first < text.size() && isStrictSpace(text[first])) ++first;
  if (first == text.size() || (text[first] != '{' && text[first] != '[')) return false;
  size_t last = text.size() - 1;
  while (isStrictSpace(text[last])) --last;
  return scanner.scan(arena, text, index) && index.containers[0].close == last;
}

}  // namespace cel::json
