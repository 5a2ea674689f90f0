// SQLite looks for this name first, so the module loads whatever its file is called. The static
// library leaves it out, where it could clash with another extension's.
#include "ext/sqlite_cel.h"

extern "C" [[gnu::visibility("default")]] int sqlite3_extension_init(
    sqlite3* db, char** error, const sqlite3_api_routines* api) {
  return sqlite3_cel_init(db, error, api);
}
