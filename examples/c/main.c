/* Links sqlite-cel into a program, so that there is no module to find at run time. */
#include <sqlite3.h>
#include <sqlite_cel.h>
#include <stdio.h>

static int printRow(void* unused, int count, char** values, char** names) {
  (void)unused;
  for (int i = 0; i < count; ++i) printf("%s = %s\n", names[i], values[i] ? values[i] : "NULL");
  return 0;
}

int main(void) {
  sqlite3_auto_extension((void (*)(void))sqlite3_cel_init);

  sqlite3* db = NULL;
  int code = sqlite3_open(":memory:", &db);
  if (code == SQLITE_OK) {
    code = sqlite3_exec(db, "SELECT cel_eval('price * qty', 'price', 2.5, 'qty', 4) AS total",
                        printRow, NULL, NULL);
  }
  if (code != SQLITE_OK) printf("error: %s\n", sqlite3_errmsg(db));
  sqlite3_close(db);
  return code == SQLITE_OK ? 0 : 1;
}
