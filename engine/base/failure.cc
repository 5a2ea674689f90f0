#include "engine/base/failure.h"

#include "engine/base/concat.h"

namespace cel {

void throwBadData(const std::string& message) { throw Failure(Failure::Cause::BadData, message); }

void throwMisuse(const std::string& message) { throw Failure(Failure::Cause::Misuse, message); }

void throwLimit(std::string_view subject, std::string_view name, uint64_t limit) {
  throw Failure(Failure::Cause::Limit, concat(subject, " exceeds ", name, " (", limit,
                                              "); raise it with cel_config('", name, "', n)"));
}

void throwValueTooDeep() {
  throw Failure(Failure::Cause::Limit,
                concat("a value nests more than ", kMaxValueDepth, " deep, a fixed limit"));
}

}  // namespace cel
