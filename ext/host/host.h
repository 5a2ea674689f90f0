// The SQLite that loaded us. Every sqlite3_ call goes through its table of routines, so the module
// links no SQLite of its own.
#pragma once

#include <sqlite3ext.h>

#include <atomic>
#include <memory>
#include <string_view>

static_assert(SQLITE_VERSION_NUMBER >= 3038000,
              "sqlite-cel needs the headers of SQLite 3.38 or later");

namespace cel::sql {

// SQLite 3.45 and later require this flag, which older headers lack and older hosts ignore.
inline constexpr int kSetsSubtype = 0x001000000;
inline constexpr unsigned kJsonSubtype = 'J';

// Threads may load the module at once.
class HostRoutines {
 public:
  const sqlite3_api_routines* operator->() const {
    return routines_.load(std::memory_order_relaxed);
  }
  // Returns false if a different copy of SQLite has loaded the module before.
  bool adopt(const sqlite3_api_routines& routines);

 private:
  std::atomic<const sqlite3_api_routines*> routines_{nullptr};
};

// The macros of sqlite3ext.h use this name. Being hidden spares each call an instruction.
#if defined(__ELF__)
[[gnu::visibility("hidden")]]
#endif
extern HostRoutines sqlite3_api;  // NOLINT(*-non-const-global-variables)

// Whether the host wants the query stopped. This runs its progress handler, and perhaps its
// authorizer and trace callback. See interrupts.cc.
bool isInterrupted(void* db);

[[noreturn]] void throwOutOfMemory();

// In UTF-8, which it may not be valid as. `value` must not be NULL.
inline std::string_view textOf(sqlite3_value* value) {
  const unsigned char* text = sqlite3_value_text(value);
  if (text == nullptr) throwOutOfMemory();
  return {reinterpret_cast<const char*>(text), static_cast<size_t>(sqlite3_value_bytes(value))};
}

inline std::string_view blobOf(sqlite3_value* value) {
  const auto size = static_cast<size_t>(sqlite3_value_bytes(value));
  if (size == 0) return "";
  const void* bytes = sqlite3_value_blob(value);
  if (bytes == nullptr) throwOutOfMemory();
  return {static_cast<const char*>(bytes), size};
}

struct ValueDeleter {
  void operator()(sqlite3_value* value) const { sqlite3_value_free(value); }
};
using OwnedValue = std::unique_ptr<sqlite3_value, ValueDeleter>;

OwnedValue duplicate(sqlite3_value* value);

}  // namespace cel::sql
