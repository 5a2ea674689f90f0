#include "ext/host/affinity.h"

#include <string>

#include "engine/base/ascii.h"

namespace cel::sql {

Affinity affinityOf(std::string_view declaredType) {
  const std::string type = inUpperCase(declaredType);
  const auto has = [&](std::string_view part) { return type.find(part) != std::string::npos; };
  if (has("INT")) return Affinity::Numeric;
  if (has("CHAR") || has("CLOB") || has("TEXT")) return Affinity::Text;
  return type.empty() || has("BLOB") ? Affinity::None : Affinity::Numeric;
}

}  // namespace cel::sql
