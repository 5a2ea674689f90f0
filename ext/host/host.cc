#include "ext/host/host.h"

#include <cstddef>
#include <new>

namespace cel::sql {

HostRoutines sqlite3_api;  // NOLINT(*-non-const-global-variables)

bool HostRoutines::adopt(const sqlite3_api_routines& routines) {
  const sqlite3_api_routines* earlier = nullptr;
  return routines_.compare_exchange_strong(earlier, &routines) || earlier->step == routines.step;
}

void throwOutOfMemory() { throw std::bad_alloc(); }

std::string_view blobOf(sqlite3_value* value) {
  const auto size = static_cast<size_t>(sqlite3_value_bytes(value));
  if (size == 0) return "";
  const void* bytes = sqlite3_value_blob(value);
  if (bytes == nullptr) throwOutOfMemory();
  return {static_cast<const char*>(bytes), size};
}

OwnedValue duplicate(sqlite3_value* value) {
  OwnedValue copy(sqlite3_value_dup(value));
  if (copy == nullptr) throwOutOfMemory();
  return copy;
}

}  // namespace cel::sql
