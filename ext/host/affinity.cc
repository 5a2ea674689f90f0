#include "ext/host/affinity.h"

#include <algorithm>

#include "engine/base/ascii.h"

namespace cel::sql {

bool typeMentions(std::string_view declaredType, std::string_view word) {
  return std::search(declaredType.begin(), declaredType.end(), word.begin(), word.end(),
                     [](char a, char b) { return toUpper(a) == b; }) != declaredType.end();
}

Affinity affinityOf(std::string_view declaredType) {
  const auto has = [&](std::string_view word) { return typeMentions(declaredType, word); };
  if (has("INT")) return Affinity::Numeric;
  if (has("CHAR") || has("CLOB") || has("TEXT")) return Affinity::Text;
  return declaredType.empty() || has("BLOB") ? Affinity::None : Affinity::Numeric;
}

}  // namespace cel::sql
