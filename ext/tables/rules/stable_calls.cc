#include "ext/tables/rules/stable_calls.h"

#include <algorithm>
#include <array>

#include "engine/base/ascii.h"
#include "engine/check/calls.h"
#include "engine/eval/folding.h"

namespace cel::sql::rules {
namespace {

// Besides the operators. To add a name needs a new version of the format, because a release that
// does not know it would not notice a connection's hiding it.
constexpr std::array<std::string_view, 10> kStableFunctions{
    "contains", "double",  "duration",   "dyn",       "endsWith",
    "int",      "matches", "startsWith", "timestamp", "uint"};

constexpr Folder::Budget kFoldingBudget{1'000'000, uint64_t{1} << 20U};

bool isStable(std::string_view name) {
  return std::find(kStableFunctions.begin(), kStableFunctions.end(), name) !=
         kStableFunctions.end();
}

// We read a pattern's literals ourselves, but never ask RE2 whether it matches a constant.
bool mayEvaluate(const Expr& call) {
  if (!isNameStart(call.name[0])) return call.name != kInterpolationOperator;
  return isStable(call.name) && intrinsicOf(call) != Intrinsic::Matches;
}

bool hasFailingPart(const Expr& expr) {
  return expr.alwaysFails || std::any_of(expr.children.begin(), expr.children.end(),
                                         [](const Expr* child) { return hasFailingPart(*child); });
}

}  // namespace

Restriction lastingRestrictionOf(Context& context, const CheckedTree& tree) {
  Folder folder(context, tree, Folder::Aim::Running, {}, kFoldingBudget);
  folder.evaluateOnly(mayEvaluate);
  const CheckedTree folded = folder.fold();
  // A later release may accept what this one refuses, such as a new way to write a time.
  if (hasFailingPart(*folded.root)) return {};
  return restrictionOf(context, folded, mayEvaluate);
}

bool hidesStableFunctions(const Registry& functions) {
  const auto overloads = functions.overloads();
  return std::any_of(overloads.begin(), overloads.end(), [](const Overload& overload) {
    // With a function `a.b.contains`, the call `a.b.contains(x)` is no longer a method of `a.b`.
    const std::string_view name = overload.function->name;
    return overload.function->host != nullptr && isStable(name.substr(name.rfind('.') + 1));
  });
}

}  // namespace cel::sql::rules
