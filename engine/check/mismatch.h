// Messages for operands of the wrong type, worded alike at compile time and at run time.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/check/function.h"
#include "engine/check/registry.h"

namespace cel {

// `overloads` are those that the call could have meant, and `types` the names of its operands'
// types.
std::string describeMismatch(std::string_view name, bool isMethod,
                             std::span<const Overload* const> overloads,
                             std::span<const std::string> types);

// For a call that no function has the name, style and number of arguments for.
std::string describeUnknownFunction(const Registry& functions, std::string_view name, bool isMethod,
                                    std::span<const std::string> types);

// `subject` is what needed a bool, such as "'&&'".
std::string describeNotBool(std::string_view subject, std::string_view type);
std::string describeNoFields(std::string_view field, std::string_view type);
std::string describeNotRange(std::string_view macro, std::string_view type);

}  // namespace cel
