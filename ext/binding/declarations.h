// What a caller says of the variables, so that a wrong expression is refused before it is used.
// Declarations only check. The program that runs is compiled without them.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "ext/binding/expression.h"

namespace cel::sql {

class Declarations {
 public:
  // Keeps nothing of its arguments. Throws a Failure if the declarations are bad, which they also
  // are if they name a message that the connection has not loaded.
  Declarations(std::string_view json, const Compiler& compiler);

  // Throws a Failure that shows the first problem in `source`, as compileOrExplain() does. The
  // variables are the declared ones and `inputs`, which are a table's columns and named values.
  void check(std::string_view source, const Compiler& compiler,
             std::span<const InputSpec> inputs = {}) const;

 private:
  std::vector<InputSpec> declared_;
};

}  // namespace cel::sql
