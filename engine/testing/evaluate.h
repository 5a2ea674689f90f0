// The engine from end to end, for tests and fuzzers.
#pragma once

#include <string>
#include <string_view>

#include "engine/eval/program.h"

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

// JSON text as the vector scanner reads it, or "declined"; and as the general reader does.
std::string readWithScanner(std::string_view text);
std::string readWithGeneralReader(std::string_view text);

}  // namespace cel::testing
