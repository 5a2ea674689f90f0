// How to say in CEL what someone who knows SQL, or another language, has written.
#pragma once

#include <string>
#include <string_view>

namespace cel {

// For the character at the start of `text`, which begins no token.
std::string describeStrayCharacter(std::string_view text);

// Each gives a clause that starts with "; ", or nothing.

// For a word or symbol that the grammar did not expect.
std::string adviceForToken(std::string_view text);
// For a function that does not exist.
std::string adviceForFunction(std::string_view name);
// For a variable that does not exist.
std::string adviceForVariable(std::string_view name);

// The CEL operator for a foreign one that means just the same, or nothing.
std::string_view equivalentOperator(std::string_view text);

}  // namespace cel
