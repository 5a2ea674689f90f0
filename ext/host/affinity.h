// How SQLite converts the values that a column stores or is compared with.
#pragma once

#include <cstdint>
#include <string_view>

namespace cel::sql {

enum class Affinity : uint8_t { None, Text, Numeric };

// Whether the type has `word`, which is in upper case, anywhere in it and in any case.
bool typeMentions(std::string_view declaredType, std::string_view word);

// That of a column so declared in a table that is not STRICT.
Affinity affinityOf(std::string_view declaredType);

}  // namespace cel::sql
