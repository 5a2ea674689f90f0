/* The entry point of sqlite-cel, for programs that link its static library:
 *
 *   sqlite3_auto_extension((void (*)(void))sqlite3_cel_init);
 *
 * Every connection opened after that call has the cel_ functions. */
#ifndef SQLITE_CEL_H
#define SQLITE_CEL_H

#include <sqlite3.h>

#ifdef __cplusplus
extern "C" {
#endif

int sqlite3_cel_init(sqlite3* db, char** error, const sqlite3_api_routines* api);

#ifdef __cplusplus
}
#endif

#endif /* SQLITE_CEL_H */
