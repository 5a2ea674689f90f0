// A connection with the extension, for the tests that SQL files cannot express.
#pragma once

#include <gtest/gtest.h>
#include <sqlite3.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

namespace cel::testing {

class Database {
 public:
  enum class Linking : uint8_t { Static, Module, None };

  explicit Database(Linking linking = Linking::Static);

  sqlite3* get() const { return db_.get(); }
  // Loads the built module, and returns the result code.
  int loadModule() const;
  // Returns the result code of closing.
  int close() { return sqlite3_close(db_.release()); }

  // The rows, with `|` between columns and `;` between rows; or "error: " and the message. Each `?`
  // takes a text.
  std::string run(std::string_view sql, std::initializer_list<std::string_view> texts = {});
  // Of the last run().
  int code() const { return code_; }

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> db_{nullptr, sqlite3_close};
  int code_ = SQLITE_OK;
};

// The table of routines that SQLite hands to an extension.
const sqlite3_api_routines* hostRoutines();

}  // namespace cel::testing
