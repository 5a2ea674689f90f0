#include "ext/binding/results.h"

#include <cstdint>

#include "engine/json/writer.h"
#include "engine/value/object.h"
#include "engine/value/scalar_text.h"

namespace cel::sql {
namespace {

// SQLite takes a null pointer for NULL, even with a size of zero.
const char* dataOf(std::string_view text) { return text.empty() ? "" : text.data(); }

}  // namespace

Value withoutOptional(Context& context, Value value) {
  while (value.is(Kind::Optional)) {
    context.spend(1);
    value = value.asOptional() == nullptr ? Value::null() : *value.asOptional();
  }
  return value;
}

Value toStorable(Context& context, Value value) {
  value = withoutOptional(context, value);
  switch (value.kind()) {
    case Kind::Bool: return Value::integer(value.asBool() ? 1 : 0);
    case Kind::Uint:
      if (value.asUint() <= INT64_MAX) return Value::integer(static_cast<int64_t>(value.asUint()));
      [[fallthrough]];
    case Kind::Timestamp:
    case Kind::Duration: return context.makeString(ScalarText().of(value));
    case Kind::Type: return Value::string(value.asText());
    case Kind::Opaque: return Value::string(value.asOpaque().text(context));
    case Kind::Message: return value.asMessage().toWire(context);
    case Kind::List:
    case Kind::Map: return json::write(context, value);
    default: return value;
  }
}

void setText(sqlite3_context* call, std::string_view text) {
  sqlite3_result_text64(call, dataOf(text), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
}

void setJson(sqlite3_context* call, std::string_view text) {
  setText(call, text);
  sqlite3_result_subtype(call, kJsonSubtype);
}

void setStorable(sqlite3_context* call, Value value, bool isJson) {
  switch (value.kind()) {
    case Kind::Int: return sqlite3_result_int64(call, value.asInt());
    case Kind::Double: return sqlite3_result_double(call, value.asDouble());
    case Kind::String:
      return isJson ? setJson(call, value.asText()) : setText(call, value.asText());
    case Kind::Bytes:
      return sqlite3_result_blob64(call, dataOf(value.asText()), value.asText().size(),
                                   SQLITE_TRANSIENT);
    default: return sqlite3_result_null(call);
  }
}

}  // namespace cel::sql
