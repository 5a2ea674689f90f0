// What is said of a part of an expression that cannot work on any value of its shape. `subject` is
// that part as it was written.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/base/wording.h"
#include "engine/shape/shape.h"
#include "engine/syntax/ast.h"

namespace cel::shape {

// The host's advice is about passing a value another way, which a part of a document cannot be.
inline constexpr Wording kWithinDocument;

// Such as "list(int)", or "(int or string)".
std::string describe(Context& context, const Shape& shape);

std::string describeUnknownField(Context& context, std::string_view subject, const Shape& shape,
                                 std::string_view field);
std::string describeNonMember(Context& context, std::string_view subject, const Shape& shape,
                              Value scalar);
std::string describeBadCall(Context& context, const Expr& call,
                            std::span<const Shape* const> arguments);

// Charges for comparing a name with each of `candidates`.
void payForNearMiss(Context& context, std::span<const std::string_view> candidates);

}  // namespace cel::shape
