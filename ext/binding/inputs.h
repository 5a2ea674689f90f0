// Reads the SQL values that an expression is given. Each function gives an error value for what
// cannot be read, and a result that lasts as long as the SQL value, the document and the
// evaluation.
//
// `documentOf()` gives the json::Document to read into, and is called only if one is needed.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/json/document.h"
#include "engine/stored/readings.h"
#include "ext/binding/expression.h"
#include "ext/host/host.h"

namespace cel::sql {

// Whether text with SQLite's JSON subtype is read as JSON.
enum class Subtypes : uint8_t { Honour, Ignore };

// For use in a handler: an error value for bad data, and any other failure is thrown again.
Value asRowError(Context& context, const Failure& failure);

namespace inputs {

Value readPlain(Context& context, sqlite3_value* value, int storage);
Value readTyped(Context& context, const Schema& schema, const Expression::Binding& binding,
                sqlite3_value* value, int storage, json::Document* document);
Value readSubtyped(Context& context, const Expression::Binding& binding, sqlite3_value* value,
                   json::Document& document);
Value invalidTextError(Context& context, const Expression::Binding& binding, std::string_view text);
Value activationError(Context& context, const Program& program, sqlite3_value* activation,
                      Value root);

[[gnu::always_inline]] inline Value readJson(Context& context, json::Document& document,
                                             sqlite3_value* value, int storage) {
  try {
    if (storage == SQLITE_TEXT) return document.readText(textOf(value));
    if (storage == SQLITE_BLOB) return document.readBlob(blobOf(value));
    return readPlain(context, value, storage);
  } catch (const Failure& failure) {
    return asRowError(context, failure);
  }
}

}  // namespace inputs

// A map, or an error. `storage` is the value's SQL type.
[[gnu::always_inline]] inline Value readActivation(Context& context, const Program& program,
                                                   json::Document& document, sqlite3_value* value,
                                                   int storage) {
  const Value root = inputs::readJson(context, document, value, storage);
  return root.is(Kind::Map) ? root : inputs::activationError(context, program, value, root);
}

// The usual named value, which has no type and is a number, plain text or NULL. It is marked as
// stored. Absent for any other.
template <Subtypes Policy>
[[gnu::always_inline]] inline Value readUsualNamed(const Expression::Binding& binding,
                                                   sqlite3_value* value) {
  if (binding.type != nullptr) return Value::absent();
  const int storage = sqlite3_value_type(value);
  if (storage == SQLITE_INTEGER) return Value::integer(sqlite3_value_int64(value)).stored();
  if (storage == SQLITE_FLOAT) return Value::real(sqlite3_value_double(value)).stored();
  if (storage != SQLITE_TEXT) return storage == SQLITE_NULL ? Value::null() : Value::absent();
  if (Policy == Subtypes::Honour && sqlite3_value_subtype(value) == kJsonSubtype)
    return Value::absent();
  const std::string_view text = textOf(value);
  return utf8::isValid(text) ? Value::storedText(text, binding.hasTextAffinity) : Value::absent();
}

// Any other. An error names the binding, and is meant for its slot.
template <Subtypes Policy, typename DocumentOf>
Value readUnusualNamed(Context& context, const Schema& schema, const Expression::Binding& binding,
                       sqlite3_value* value, DocumentOf documentOf) {
  const int storage = sqlite3_value_type(value);
  if (binding.type != nullptr) {
    return inputs::readTyped(context, schema, binding, value, storage,
                             binding.readsJson ? &documentOf() : nullptr);
  }
  if (storage == SQLITE_BLOB) return Value::bytes(blobOf(value)).stored();
  if (Policy == Subtypes::Honour && sqlite3_value_subtype(value) == kJsonSubtype) {
    return inputs::readSubtyped(context, binding, value, documentOf());
  }
  return inputs::invalidTextError(context, binding, textOf(value));
}

}  // namespace cel::sql
