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

OwnedValue duplicate(sqlite3_value* value) {
  OwnedValue copy(sqlite3_value_dup(value));
  if (copy == nullptr) throwOutOfMemory();
  return copy;
}

}  // namespace cel::sql
