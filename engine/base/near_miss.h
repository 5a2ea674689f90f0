#pragma once

#include <span>
#include <string>
#include <string_view>

namespace cel {

// "; did you mean 'x'?" for the candidate nearest to `name`, or nothing if none is near.
std::string didYouMean(std::string_view name, std::span<const std::string_view> candidates);

}  // namespace cel
