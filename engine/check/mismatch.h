// Messages for operands of the wrong type, worded alike at compile time and at run time.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/base/wording.h"
#include "engine/check/function.h"
#include "engine/check/registry.h"

namespace cel {

// The wording for these operands. Only a stored value can be passed another way, so text within a
// document is to be decoded instead.
Wording wordingFor(std::span<const Value> operands);

// `overloads` are those that the call could have meant, and `types` the names of its operands'
// types.
std::string describeMismatch(std::string_view name, bool isMethod,
                             std::span<const Overload* const> overloads,
                             std::span<const std::string> types, const Wording& words = wording());

// For a call that no function has the name, style and number of arguments for.
std::string describeUnknownFunction(const Registry& functions, std::string_view name, bool isMethod,
                                    std::span<const std::string> types);

// `subject` is what needed a bool, such as "'&&'".
std::string describeNotBool(std::string_view subject, std::string_view type,
                            const Wording& words = wording());
std::string describeNoFields(std::string_view field, std::string_view type,
                             const Wording& words = wording());
std::string describeNotRange(std::string_view macro, std::string_view type,
                             const Wording& words = wording());

}  // namespace cel
