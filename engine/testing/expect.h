#pragma once

#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "engine/testing/evaluate.h"

namespace cel::testing {

struct Case {
  std::string_view source;
  // JSON to equal; or "error: ", "invalid: " or "failure: " and then text that the message
  // contains.
  std::string_view outcome;
};

// Runs each case both optimised and not.
void expectOutcomes(std::initializer_list<Case> cases, Options options = {});

}  // namespace cel::testing
