#include "ext/functions/shape_aggregate.h"

#include <memory>
#include <utility>

#include "engine/json/document.h"
#include "engine/shape/inference.h"
#include "ext/binding/connection.h"
#include "ext/binding/results.h"

namespace cel::sql {
namespace {

struct Group {
  explicit Group(const Compiler& compiler) : context(compiler.limits, compiler.interruptCheck) {}

  Context context;  // Each document gets the budgets of one evaluation.
  json::Document document;
  shape::Inference inference;
};

// SQLite owns a pointer's worth of memory for each group, which starts as null.
Group** placeOfGroup(sqlite3_context* call, bool creates) {
  return static_cast<Group**>(sqlite3_aggregate_context(call, creates ? sizeof(Group*) : 0));
}

// As for a named value of type json, a number arrives as itself.
Value readDocument(json::Document& document, sqlite3_value* value) {
  switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER: return Value::integer(sqlite3_value_int64(value));
    case SQLITE_FLOAT: return Value::real(sqlite3_value_double(value));
    case SQLITE_BLOB: return document.readBlob(blobOf(value));
    default: return document.readText(textOf(value));
  }
}

}  // namespace

void addToShape(sqlite3_context* call, SqlArguments arguments) {
  if (sqlite3_value_type(arguments[0]) == SQLITE_NULL) return;
  Group** place = placeOfGroup(call, true);
  if (place == nullptr) throwOutOfMemory();
  if (*place == nullptr) *place = new Group(Connection::of(call).compiler());
  Group& group = **place;
  group.context.reset();
  group.inference.add(group.context, readDocument(group.document, arguments[0]));
}

void finishShape(sqlite3_context* call) noexcept {
  Group** place = placeOfGroup(call, false);
  if (place == nullptr || *place == nullptr) return;
  const std::unique_ptr<Group> group(std::exchange(*place, nullptr));
  try {
    Arena arena;
    TextBuilder out(arena);
    group->inference.writeSchema(out);
    setJson(call, out.toText());
  } catch (...) {
    reportCurrentException(call);
  }
}

}  // namespace cel::sql
