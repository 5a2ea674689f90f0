// SQLITE_CEL_SCANNER, as a user meets it.
#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "engine/json/scanner/scanner.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

void setScanner(const std::string& name) { setenv("SQLITE_CEL_SCANNER", name.c_str(), 1); }

TEST(ScannerChoice, IsMadeAtEachLoading) {
  for (const json::Scanner& scanner : json::availableScanners()) {
    setScanner(std::string(scanner.name));
    Database db;
    EXPECT_EQ(json::currentScanner().name, scanner.name);
    EXPECT_EQ(db.run("SELECT cel_eval('a[1].b', ?)", {R"({"a": [1, {"b": "x"}]})"}), "x");
  }
  setScanner("");
  const Database db;
  EXPECT_EQ(json::currentScanner().name, json::availableScanners().front().name);
}

TEST(ScannerChoice, StopsTheLoadingIfTheProcessorLacksIt) {
  setScanner("mmx");
  Database db(Database::Linking::None);
  EXPECT_NE(db.loadModule(), SQLITE_OK);
  EXPECT_NE(db.run("SELECT cel_eval('1')").find("no such function"), std::string::npos);
  setScanner("");
  EXPECT_EQ(db.loadModule(), SQLITE_OK);
  EXPECT_EQ(db.run("SELECT cel_eval('1')"), "1");
}

}  // namespace
}  // namespace cel::testing
