#include "ext/binding/inputs.h"

#include <span>
#include <string>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "ext/binding/coercion.h"

namespace cel::sql {
namespace {

std::string describeText(Context& /*context*/, std::span<const Value> details) {
  return std::string(details[0].asText());
}

std::string describeBlame(Context& context, std::span<const Value> details) {
  return concat("the value of ", inQuotes(details[0].asText()), ": ",
                describe(context, details[1].asError()));
}

Value blameIfError(Context& context, const Expression::Binding& binding, Value value) {
  if (!value.isError()) return value;
  const Value error = context.fail(describeBlame, Value::string(binding.name), value);
  error.asError().isAboutInput = true;
  return error;
}

Value notUtf8(Context& context, std::string_view text) {
  return context.fail("invalid UTF-8 in {}", Value::bytes(text));
}

// Malformed JSON that does not even start as an object is more likely a misplaced argument.
std::string_view adviceForActivation(sqlite3_value* activation, const Program& program) {
  if (sqlite3_value_type(activation) != SQLITE_TEXT) return {};
  const std::string_view text = trimSpaces(textOf(activation));
  if (text.starts_with('{') || text.starts_with('[')) return {};
  if (program.isMapLiteral()) return "; the expression comes first, and then the document";
  return "; with an even number of arguments the second is a JSON object, and any other value "
         "needs a name, as in 'x', value";
}

Value readAsType(Context& context, const Schema& schema, const Type& type, sqlite3_value* value,
                 int storage, json::Document* document) {
  if (type.is(TypeKind::Bytes) && storage == SQLITE_TEXT) return Value::bytes(textOf(value));
  if (type.is(TypeKind::Message) && storage == SQLITE_BLOB) {
    return schema.fromWire(context, type.name, blobOf(value));
  }
  const Value read = document != nullptr ? inputs::readJson(context, *document, value, storage)
                                         : inputs::readPlain(context, value, storage);
  return read.isError() ? read : coerce(context, schema, read, type);
}

}  // namespace

Value asRowError(Context& context, const Failure& failure) {
  if (failure.cause() != Failure::Cause::BadData) throw;
  return context.fail(describeText, context.makeString(failure.what()));
}

namespace inputs {

Value readPlain(Context& context, sqlite3_value* value, int storage) {
  switch (storage) {
    case SQLITE_INTEGER: return Value::integer(sqlite3_value_int64(value));
    case SQLITE_FLOAT: return Value::real(sqlite3_value_double(value));
    case SQLITE_TEXT: {
      const std::string_view text = textOf(value);
      return utf8::isValid(text) ? Value::string(text) : notUtf8(context, text);
    }
    case SQLITE_BLOB: return Value::bytes(blobOf(value));
    default: return Value::null();
  }
}

Value readTyped(Context& context, const Schema& schema, const Expression::Binding& binding,
                sqlite3_value* value, int storage, json::Document* document) {
  try {
    return blameIfError(context, binding,
                        readAsType(context, schema, *binding.type, value, storage, document));
  } catch (
      const Failure& failure) {  // Converting a list may be the first to read its damaged part.
    return blameIfError(context, binding, asRowError(context, failure));
  }
}

Value readSubtyped(Context& context, const Expression::Binding& binding, sqlite3_value* value,
                   json::Document& document) {
  const Value root = readJson(context, document, value, SQLITE_TEXT);
  return blameIfError(context, binding, storedJson(root, textOf(value)));
}

Value invalidTextError(Context& context, const Expression::Binding& binding,
                       std::string_view text) {
  return blameIfError(context, binding, notUtf8(context, text));
}

Value activationError(Context& context, const Program& program, sqlite3_value* activation,
                      Value root) {
  if (root.isError()) {
    return context.fail(describeText,
                        context.makeString(concat(describe(context, root.asError()),
                                                  adviceForActivation(activation, program))));
  }
  const bool isEncodedTwice = root.is(Kind::String) && root.asText().starts_with('{');
  return context.fail(
      "the activation must be a JSON object, not {type}; give the value a name, as in "
      "'name:json', value{text}",
      root,
      Value::string(isEncodedTwice ? ", and as it was encoded twice, write json.decode(name)"
                                   : ""));
}

}  // namespace inputs
}  // namespace cel::sql
