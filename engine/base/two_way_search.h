#pragma once

#include <cstddef>
#include <string_view>

namespace cel {

// As text.find(part), but in time that is linear whatever the two hold, as the budget of work
// assumes. Only glibc's memmem promises that, and Windows has none.
size_t twoWaySearch(std::string_view text, std::string_view part);

}  // namespace cel
