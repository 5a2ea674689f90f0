#include "ext/binding/row.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/syntax/diagnostics.h"
#include "ext/binding/coercion.h"
#include "ext/binding/results.h"

namespace cel::sql {
namespace {

std::string describeText(Context& /*context*/, std::span<const Value> details) {
  return std::string(details[0].asText());
}

std::string describeBlame(Context& context, std::span<const Value> details) {
  return concat("the value of ", inQuotes(details[0].asText()), ": ",
                describe(context, details[1].asError()));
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

}  // namespace

Value Row::activationError(sqlite3_value* activation, Value root) {
  if (!root.isError()) {
    return context_.fail(
        "the activation must be a JSON object, not {type}; give the value a name, as in "
        "'name:json', value",
        root);
  }
  const std::string_view advice = adviceForActivation(activation, expression_.program());
  return context_.fail(
      describeText, context_.makeString(concat(cel::describe(context_, root.asError()), advice)));
}

Value Row::invalidTextError(std::string_view text) {
  return context_.fail("invalid UTF-8 in {}", Value::bytes(text));
}

Value Row::readStored(sqlite3_value* value, int storage) {
  switch (storage) {
    case SQLITE_INTEGER: return Value::integer(sqlite3_value_int64(value));
    case SQLITE_FLOAT: return Value::real(sqlite3_value_double(value));
    case SQLITE_TEXT: return readText(value);
    case SQLITE_BLOB: return Value::bytes(blobOf(value));
    default: return Value::null();
  }
}

Value Row::readTyped(const Expression::Binding& binding, sqlite3_value* value, int storage) {
  if (binding.type == nullptr) return readStored(value, storage);
  const Type& type = *binding.type;
  Schema& schema = connection_.schema();
  if (type.is(TypeKind::Bytes) && storage == SQLITE_TEXT) return Value::bytes(textOf(value));
  if (type.is(TypeKind::Message) && storage == SQLITE_BLOB)
    return schema.fromWire(context_, type.name, blobOf(value));
  const bool isJson = type.is(TypeKind::Dyn) || type.is(TypeKind::List) || type.is(TypeKind::Map) ||
                      type.is(TypeKind::Message);
  const Value stored =
      isJson ? readJson(binding.input + 1, value, storage) : readStored(value, storage);
  if (stored.isError()) return stored;

  return coerce(context_, schema, stored, type);
}

Value Row::blame(const Expression::Binding& binding, Value error) {
  return context_.fail(describeBlame, Value::string(expression_.nameOf(binding)), error);
}

Value Row::asRowError(const Failure& failure) {
  if (failure.cause() != Failure::Cause::BadData) throw;
  return context_.fail(describeText, context_.makeString(failure.what()));
}

bool Row::isOddMatch(Value result) const {
  // No row could make a map literal a match, and a document in the expression's place is one.
  if (expression_.program().isMapLiteral()) {
    throwMisuse("a match needs a bool, not map; the expression comes first, and then the document");
  }
  result = withoutOptional(context_, result);
  if (result.is(Kind::Bool) || result.is(Kind::Null) || result.isError()) return result.isTrue();
  const std::string_view advice = result.is(Kind::Int)
                                      ? "; compare it, or pass a 0 or 1 column as 'name:bool'"
                                      : "; compare it, or use cel_eval";
  throwMisuse(showAt(expression_.program().source(), expression_.program().rootOffset(),
                     concat("a match needs a bool, not ", shortTypeName(result), advice)));
}

std::string Row::describe(Value error) const {
  try {
    return expression_.program().describeError(context_, error);
  } catch (const Failure& failure) {  // Showing a value may be the first to read its damaged part.
    if (failure.cause() != Failure::Cause::BadData) throw;
    return failure.what();
  }
}

void Row::raise(Value error) const { throwBadData(describe(error)); }

}  // namespace cel::sql
