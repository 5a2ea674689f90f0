#include "engine/stored/readings.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "engine/json/document.h"
#include "engine/stored/equality.h"
#include "engine/value/preview.h"

namespace cel::testing {
namespace {

std::string showOtherReadings(Value value) {
  Context context;
  return preview(context, Value::list(otherReadings(context, value)));
}

TEST(Readings, AreListedForAStoredValueOnly) {
  EXPECT_EQ(showOtherReadings(Value::integer(1)), "[]");
  EXPECT_EQ(showOtherReadings(Value::integer(1).stored()),
            R"([true, timestamp("1970-01-01T00:00:01Z")])");
  EXPECT_EQ(showOtherReadings(Value::storedText("1", false)), "[true]");
  EXPECT_EQ(showOtherReadings(Value::storedText("1", true)), "[true, 1]");
  EXPECT_EQ(showOtherReadings(Value::storedText("[5]", true)), "[[5]]");
  EXPECT_EQ(showOtherReadings(Value::storedText("[5", true)), "[]");
}

// What an index by value relies on.
TEST(Readings, AccountForEveryEqualityAndEverySet) {
  Context context;
  const Value document = json::readText(context.arena(), "[5]");
  const std::vector<Value> storedValues{Value::integer(0).stored(),
                                        Value::real(1).stored(),
                                        Value::integer(5).stored(),
                                        Value::storedText("5.0", true),
                                        Value::storedText("5.0", false),
                                        Value::storedText("T", false),
                                        Value::storedText("0000000005", true),
                                        Value::storedText("[5]", false),
                                        Value::bytes("[5]").stored(),
                                        storedJson(document, "[5]")};
  const std::vector<Value> constants{Value::null(),
                                     Value::boolean(false),
                                     Value::boolean(true),
                                     Value::uinteger(5),
                                     Value::string("[5]"),
                                     Value::timestamp({5, 0}),
                                     document};
  int byReading = 0;
  for (const Value stored : storedValues) {
    for (const Value& constant : constants) {
      bool isEqual = equal(context, stored, constant);
      for (const Value reading : otherReadings(context, stored)) {
        if (!equal(context, reading, constant)) continue;
        isEqual = true;
        ++byReading;
      }
      SCOPED_TRACE(preview(context, stored) + " and " + preview(context, constant));
      EXPECT_EQ(equalAsUsed(context, stored, constant), isEqual);
      EXPECT_EQ(equalAsUsed(context, constant, stored), isEqual);
      if (!constant.isScalar()) continue;
      EXPECT_EQ(ScalarSet(context, {&constant, 1}).contains(context, stored), isEqual);
    }
  }
  EXPECT_EQ(byReading, 10);
}

}  // namespace
}  // namespace cel::testing
