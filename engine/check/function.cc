#include "engine/check/function.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/syntax/ast.h"

namespace cel {

std::string toString(const Overload& overload) {
  std::vector<std::string> operands;
  for (const Type* parameter : overload.parameters) operands.push_back(toString(*parameter));
  if (overload.isVariadic) operands.back() += "...";
  return concat(showCall(overload.function->name, overload.isMethod, operands), " -> ",
                toString(*overload.result));
}

std::string showCall(std::string_view name, bool isMethod, std::span<const std::string> operands) {
  constexpr size_t kMostShown = 8;
  if (name == kIndexOperator) return concat(operands[0], "[", operands[1], "]");
  if (name == kOptionalIndexOperator) return concat(operands[0], "[?", operands[1], "]");
  if (name == kInterpolationOperator) return concat("f\"${", operands[0], "}\"");
  if (!isNameStart(name[0]) || name == "in") {
    if (operands.size() == 1) return concat(name, operands[0]);
    return concat(operands[0], " ", name, " ", operands[1]);
  }
  std::string text = isMethod ? concat(operands[0], ".", name, "(") : concat(name, "(");
  const size_t first = isMethod ? 1 : 0;
  for (size_t i = first; i < std::min(operands.size(), kMostShown); ++i) {
    text += concat(i == first ? "" : ", ", operands[i]);
  }
  return text + (operands.size() > kMostShown ? ", ...)" : ")");
}

}  // namespace cel
