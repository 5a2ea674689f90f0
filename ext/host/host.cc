#include "ext/host/host.h"

#include <cstddef>
#include <new>

#include "engine/base/bytes.h"

namespace cel::sql {

HostRoutines sqlite3_api;  // NOLINT(*-non-const-global-variables)

bool HostRoutines::adopt(const sqlite3_api_routines& routines) {
  const sqlite3_api_routines* earlier = nullptr;
  return routines_.compare_exchange_strong(earlier, &routines) || earlier->step == routines.step;
}

bool isInterrupted(void* db) {
  if (sqlite3_libversion_number() < 3041000) return false;
  // Older headers lack the member. The table only ever grows, so its place is fixed.
  using Routine = int (*)(sqlite3*);
  constexpr size_t kOffset = offsetof(sqlite3_api_routines, vtab_in_next) + 5 * sizeof(Routine);
  const auto* table = reinterpret_cast<const char*>(sqlite3_api.operator->());
  return loadUnaligned<Routine>(table + kOffset)(static_cast<sqlite3*>(db)) != 0;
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
