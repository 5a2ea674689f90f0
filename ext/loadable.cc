// What the loadable module has and the static library has not.
#include "ext/sqlite_cel.h"

#if defined(_WIN32)
#include <windows.h>
#elif defined(__APPLE__)
#include <dlfcn.h>
#endif

namespace {

// SQLite unloads the module with its last connection, but ICU, protobuf and cctz keep state for the
// whole process. On Linux, a flag to the linker keeps the module mapped.
[[gnu::constructor]] void stayLoaded() {
  [[maybe_unused]] static const char anchor = 0;
#if defined(_WIN32)
  HMODULE self = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     &anchor, &self);
#elif defined(__APPLE__)
  Dl_info self{};
  if (dladdr(&anchor, &self) != 0) dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}

}  // namespace

// SQLite looks for this name first, so the module loads whatever its file is called. In the static
// library it could clash with another extension's.
extern "C" [[gnu::visibility("default")]] int sqlite3_extension_init(
    sqlite3* db, char** error, const sqlite3_api_routines* api) {
  return sqlite3_cel_init(db, error, api);
}
