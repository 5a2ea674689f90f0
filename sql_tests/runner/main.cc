// Runs a file of SQL through the built module, and compares what it gives with what the file
// expects.
//
//   sql_test_runner MODULE FILE
//   sql_test_runner MODULE --coverage FILE...
#include <sqlite3.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <memory>
#include <random>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>

#include "sql_tests/runner/script.h"

namespace sql_tests {
namespace {

constexpr int kSkipped = 77;

// As in the sqlite3 shell.
void readFile(sqlite3_context* call, int /*count*/, sqlite3_value** arguments) {
  const std::ifstream file(reinterpret_cast<const char*>(sqlite3_value_text(arguments[0])),
                           std::ios::binary);
  if (!file) return;
  std::ostringstream content;
  content << file.rdbuf();
  sqlite3_result_blob64(call, content.str().data(), content.str().size(), SQLITE_TRANSIENT);
}

std::string show(sqlite3_stmt* statement, int column) {
  const int storage = sqlite3_column_type(statement, column);
  if (storage == SQLITE_NULL) return "NULL";
  const void* data = storage == SQLITE_BLOB ? sqlite3_column_blob(statement, column)
                                            : sqlite3_column_text(statement, column);
  const std::string_view bytes(static_cast<const char*>(data),
                               sqlite3_column_bytes(statement, column));
  if (storage != SQLITE_BLOB) return std::string(bytes);
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex = "x'";
  for (const unsigned char byte : bytes) hex += {kDigits[byte >> 4U], kDigits[byte & 0xFU]};
  return hex + "'";
}

class Session {
 public:
  struct Outcome {
    std::string output;
    std::string error;
  };

  explicit Session(std::string module) : module_(std::move(module)) { reopen(); }
  ~Session() {
    sqlite3_close(db_);
    static_cast<void>(std::remove(path_.c_str()));
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // Goes on with a copy of the database at `original`, or with an empty one if that is empty.
  void replace(const std::string& original) {
    close();
    std::ofstream copy(path_, std::ios::binary | std::ios::trunc);
    if (!original.empty() && !(copy << std::ifstream(original, std::ios::binary).rdbuf()))
      throw std::runtime_error("cannot copy " + original);
    copy.close();
    reopen();
  }

  void reopen() {
    close();
    if (sqlite3_open(path_.c_str(), &db_) != SQLITE_OK)
      throw std::runtime_error("cannot open " + path_);
    sqlite3_enable_load_extension(db_, 1);
    char* error = nullptr;
    const int code = sqlite3_load_extension(db_, module_.c_str(), nullptr, &error);
    const std::unique_ptr<char, void (*)(void*)> message(error, sqlite3_free);
    if (code != SQLITE_OK) throw std::runtime_error(error);
    sqlite3_create_function(db_, "readfile", 1, SQLITE_UTF8, nullptr, readFile, nullptr, nullptr);
    run("PRAGMA synchronous = OFF");
  }

  Outcome run(const std::string& sql) {
    Outcome outcome;
    for (const char* rest = sql.c_str(); *rest != '\0';) {
      sqlite3_stmt* prepared = nullptr;
      int code = sqlite3_prepare_v2(db_, rest, -1, &prepared, &rest);
      const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared,
                                                                            sqlite3_finalize);
      while (prepared != nullptr && (code = sqlite3_step(prepared)) == SQLITE_ROW) {
        for (int i = 0; i < sqlite3_column_count(prepared); ++i)
          outcome.output += (i == 0 ? "" : "|") + show(prepared, i);
        outcome.output += "\n";
      }
      if (code != SQLITE_OK && code != SQLITE_DONE) return {"", sqlite3_errmsg(db_)};
    }
    return outcome;
  }

  bool meets(const std::string& requirement) {
    const bool hasProtobuf = run("SELECT cel_valid('google.protobuf.Empty{}')").output == "1\n";
    if (requirement == "protobuf") return hasProtobuf;
    if (requirement == "no protobuf") return !hasProtobuf;
    return sqlite3_libversion_number() >=
           3'000'000 + 1000 * std::stoi(requirement.substr(requirement.find("3.") + 2));
  }

 private:
  void close() {
    if (sqlite3_close(std::exchange(db_, nullptr)) != SQLITE_OK)
      throw std::runtime_error("a statement was left open");
  }

  std::string module_;
  std::string path_ = "test-" + std::to_string(std::random_device()()) + ".db";
  sqlite3* db_ = nullptr;
};

bool check(const Step& step, const Session::Outcome& got) {
  const bool isRight = step.error.empty() ? got.error.empty() && got.output == step.output
                                          : got.error.find(step.error) != std::string::npos;
  if (!isRight) {
    std::cout << step.path << ":" << step.line << ": " << step.sql << "expected:\n"
              << (step.error.empty() ? step.output : "error: " + step.error + "\n") << "got:\n"
              << (got.error.empty() ? got.output : "error: " + got.error + "\n") << "\n";
  }
  return isRight;
}

int runFile(Session& session, const std::string& path) {
  int passed = 0;
  int failed = 0;
  int skipped = 0;
  bool isSkipping = false;
  for (const Step& step : readScript(path)) {
    if (step.directive.starts_with(".requires ")) {
      isSkipping = !session.meets(step.directive.substr(step.directive.find(' ') + 1));
    } else if (step.directive == ".reopen") {
      session.reopen();
    } else if (step.directive == ".open") {
      session.replace("");
    } else if (step.directive.starts_with(".open ")) {
      session.replace(fileNamedBy(step));
    } else if (step.directive.empty() && isSkipping) {
      ++skipped;
    } else if (step.directive.empty()) {
      ++(check(step, session.run(step.sql)) ? passed : failed);
    } else if (!step.directive.starts_with(".load ")) {
      throw std::runtime_error("unknown directive " + step.directive);
    }
  }
  session.reopen();  // Closing must succeed.
  std::cout << passed << " passed, " << failed << " failed, " << skipped << " skipped\n";
  if (failed != 0) return EXIT_FAILURE;
  return passed == 0 ? kSkipped : EXIT_SUCCESS;
}

// Every function and table must be used by a statement whose outcome is checked.
int checkCoverage(Session& session, std::span<char*> paths) {
  std::string checked;
  for (const char* path : paths) {
    for (const Step& step : readScript(path)) {
      if (!step.output.empty() || !step.error.empty()) checked += step.sql;
    }
  }
  std::istringstream names(
      session
          .run("SELECT name FROM pragma_function_list WHERE name GLOB 'cel*' UNION "
               "SELECT name FROM pragma_module_list WHERE name GLOB 'cel*'")
          .output);
  int covered = 0;
  int missing = 0;
  for (std::string name; names >> name;) {
    const bool isUsed = checked.find(name + "(") != std::string::npos ||
                        checked.find("FROM " + name + " ") != std::string::npos;
    if (!isUsed) std::cout << name << " has no test\n";
    ++(isUsed ? covered : missing);
  }
  std::cout << covered << " passed, " << missing << " failed\n";
  return covered > 0 && missing == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

int run(std::span<char*> arguments) {
  if (arguments.size() < 3)
    throw std::runtime_error("usage: sql_test_runner MODULE [--coverage] FILE...");
  const char* expected = std::getenv("CEL_EXPECT_SQLITE");
  if (expected != nullptr && !std::string_view(sqlite3_libversion()).starts_with(expected)) {
    throw std::runtime_error(std::string("this is SQLite ") + sqlite3_libversion() + ", not " +
                             expected);
  }
  Session session(arguments[1]);
  if (std::string_view(arguments[2]) == "--coverage")
    return checkCoverage(session, arguments.subspan(3));
  return runFile(session, arguments[2]);
}

}  // namespace
}  // namespace sql_tests

int main(int count, char** arguments) {
  try {
    return sql_tests::run({arguments, static_cast<size_t>(count)});
  } catch (const std::exception& error) {
    std::cout << error.what() << "\n";
    return EXIT_FAILURE;
  }
}
