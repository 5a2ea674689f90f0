#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

bool isAsExpected(std::string_view got, std::string_view wanted) {
  for (const std::string_view prefix : {"error: ", "invalid: ", "failure: "}) {
    if (wanted.starts_with(prefix)) {
      return got.starts_with(prefix) &&
             got.find(wanted.substr(prefix.size())) != std::string_view::npos;
    }
  }
  return got == wanted;
}

}  // namespace

void expectOutcomes(std::initializer_list<Case> cases, Options options) {
  for (const Case& each : cases) {
    for (const PlanMode mode : {PlanMode::Optimized, PlanMode::Plain}) {
      options.mode = mode;
      const std::string got = evaluate(each.source, options);
      if (isAsExpected(got, each.outcome)) continue;
      ADD_FAILURE() << each.source.substr(0, 200) << "\n  gave " << got.substr(0, 300)
                    << "\n  want " << each.outcome;
      break;
    }
  }
}

}  // namespace cel::testing
