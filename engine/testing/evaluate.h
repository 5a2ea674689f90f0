// The engine from end to end, for tests and fuzzers.
#pragma once

#include <string>
#include <string_view>

#include "engine/eval/program.h"
#include "engine/json/scanner/scanner.h"

namespace cel::testing {

struct Options {
  std::string_view document = "{}";  // The activation, as JSON text or JSONB.
  Limits limits = {};
  PlanMode mode = PlanMode::Optimized;
  std::span<const Declaration> variables = {};
  std::string_view container = {};
  bool allowsUndeclared = true;
  bool checksTypes = true;
};

// The result as JSON; or a message after "error: " for a row error, "invalid: " for each compile
// error, or "failure: " for a Failure.
std::string evaluate(std::string_view source, const Options& options = {});

// The static type, or the same messages.
std::string typeOf(std::string_view source, const Options& options = {});

// JSON text as a scanner reads it, or "declined"; and as the general reader does. Either gives
// "inconsistent" if its ways to read or to write the document disagree.
std::string readWithScanner(const json::Scanner& scanner, std::string_view text);
std::string readWithGeneralReader(std::string_view text);

// What every scanner of this processor gives, or "scanners differ".
std::string readWithEveryScanner(std::string_view text);

}  // namespace cel::testing
