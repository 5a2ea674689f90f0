// Functions on maps.
#include "engine/library/libraries.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

Value merge(Context& context, Arguments args) {
  const Table& left = mapTable(context, args[0]);
  const Table& right = mapTable(context, args[1]);
  context.spend(2 * left.size() + right.size());
  Table& merged = Table::create(context, left.size() + right.size());
  for (const Entry& entry : left.entries()) {
    const Value winner = right.find(context, entry.key);
    merged.insert(context, entry.key, winner.is(Kind::Absent) ? entry.value : winner);
  }
  for (const Entry& entry : right.entries()) merged.insert(context, entry.key, entry.value);
  return Value::map(&merged);
}

}  // namespace

Library mapFunctions() {
  return {"maps",
          {
              {.name = "merge",
               .description = "The entries of both. Where they share a key, the argument's value "
                              "replaces the other whole, even if both are maps.",
               .example = R"({"size": 1, "tag": "a"}.merge({"size": 2, "new": true}))",
               .result = R"({"size":2,"tag":"a","new":true})",
               .cost = {4},
               .overloads = {{"map(K, V).(map(K, V)) -> map(K, V)", merge},
                             {"map.(map) -> map", merge}}},
          }};
}

}  // namespace cel
