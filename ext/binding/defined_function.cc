#include "ext/binding/defined_function.h"

#include <algorithm>
#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/json/document.h"
#include "engine/json/jsonb.h"
#include "engine/value/builders.h"
#include "ext/binding/coercion.h"
#include "ext/binding/definitions.h"
#include "ext/binding/inputs.h"
#include "ext/binding/results.h"
#include "ext/host/boundary.h"
#include "ext/host/function_list.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

// We cannot see the function's own work. This is about what a call into Python takes.
constexpr uint64_t kStepsPerCall = 100;
constexpr uint64_t kStepsPerArgument = 10;
constexpr uint64_t kStepsToUnwind = 500;
constexpr size_t kMostShapes = 64;

// `value` is from toStorable(), and stays where it is until the statement is reset.
int bind(sqlite3_stmt* statement, int index, Value value) {
  if (value.is(Kind::Int)) return sqlite3_bind_int64(statement, index, value.asInt());
  if (value.is(Kind::Double)) return sqlite3_bind_double(statement, index, value.asDouble());
  if (value.is(Kind::Null)) return sqlite3_bind_null(statement, index);
  const std::string_view text = value.asText();
  const char* data = text.empty() ? "" : text.data();  // A null pointer would be NULL.
  return value.is(Kind::String)
             ? sqlite3_bind_text64(statement, index, data, text.size(), SQLITE_STATIC, SQLITE_UTF8)
             : sqlite3_bind_blob64(statement, index, data, text.size(), SQLITE_STATIC);
}

// The statement's copy of the value will not last, so the result holds its own.
Value copyOf(Context& context, sqlite3_value* value, int storage) {
  if (storage == SQLITE_INTEGER) return Value::integer(sqlite3_value_int64(value));
  if (storage == SQLITE_FLOAT) return Value::real(sqlite3_value_double(value));
  if (storage == SQLITE_NULL) return Value::null();
  const std::string_view bytes = storage == SQLITE_TEXT ? textOf(value) : blobOf(value);
  context.spend(bytes.size() / kBytesScannedPerStep);
  return Value::bytes(context.arena().copy(bytes));
}

Value readJson(Context& context, std::string_view bytes, int storage) {
  context.spend(2 * bytes.size() / kBytesWalkedPerStep);
  try {
    return storage == SQLITE_BLOB && json::looksLikeJsonb(bytes)
               ? json::readJsonb(context.arena(), bytes)
               : json::readText(context.arena(), bytes);
  } catch (const Failure& failure) {
    context.spend(kStepsToUnwind);
    return asRowError(context, failure);
  }
}

// These say nothing of the row. To pass over it would give an answer with rows missing.
bool isFaultOfSystem(int code) {
  switch (code & 0xFF) {
    case SQLITE_INTERRUPT:
    case SQLITE_NOMEM:
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
    case SQLITE_IOERR:
    case SQLITE_CORRUPT:
    case SQLITE_FULL:
    case SQLITE_CANTOPEN:
    case SQLITE_PROTOCOL:
    case SQLITE_SCHEMA: return true;
    default: return false;
  }
}

std::string describeResult(Context& context, std::span<const Value> details) {
  return concat("the result of ", inQuotes(details[0].asText()), ": ",
                describe(context, details[1].asError()));
}

std::string nameOf(const Type* written) { return written == nullptr ? "" : toString(*written); }

}  // namespace

DefinedFunction::DefinedFunction(Connection& connection, std::string_view signature,
                                 std::string_view sqlName)
    : connection_(connection), sqlName_(sqlName) {
  const DefinedSignature read = readDefinedSignature(
      arena_.copy(signature), arena_, connection.definitions().functions(), connection.schema());
  result_ = read.result;
  function_.name = read.call.name;
  function_.description = arena_.copy(concat("Calls the SQL function ", inQuotes(sqlName), "."));
  function_.leniency = Leniency::Values;
  function_.host = this;
  overload_ = makeOverload(arena_, function_, "defined", read.call, *result_.checked);
}

bool DefinedFunction::hasSameMeaning(const DefinedFunction& other) const {
  return haveSameParameters(overload_, other.overload_) &&
         toString(*result_.checked) == toString(*other.result_.checked) &&
         nameOf(result_.written) == nameOf(other.result_.written) &&
         equalIgnoringCase(sqlName_, other.sqlName_);
}

void DefinedFunction::requireFitBody() const {
  const std::vector<ListedFunction> functions = listFunctions(connection_.db());
  if (functions.empty()) {
    throwMisuse("PRAGMA function_list gives nothing, so the SQL function cannot be checked");
  }
  const size_t count = overload_.parameters.size();
  const std::string problem = whyUnfit(functions, sqlName_, count, overload_.isVariadic);
  if (!problem.empty()) throwMisuse(problem);
  prepare(Shape(count, 'v'));
}

// With the old interface, a statement that has expired fails, instead of quietly being prepared
// anew for whatever function has the name by then.
DefinedFunction::OwnedStatement DefinedFunction::prepare(const Shape& shape) const {
  std::string sql = concat("SELECT ", quoteSql(sqlName_), "(");
  std::string_view separator;
  for (const char argument : shape) {
    sql += concat(std::exchange(separator, ", "), argument == 'j' ? "json(?)" : "?");
  }
  sqlite3_stmt* statement = nullptr;
  checkHost(connection_.db(),
            sqlite3_prepare(connection_.db(), (sql + ")").c_str(), -1, &statement, nullptr));
  return OwnedStatement(statement);
}

DefinedFunction::OwnedStatement DefinedFunction::prepareForCall(const Shape& shape) const {
  // An authorizer that came after cel_define may withhold the list. Then the first check stands.
  const std::vector<ListedFunction> functions = listFunctions(connection_.db());
  if (!functions.empty()) {
    const std::string problem = whyUnfit(functions, sqlName_, shape.size(), false);
    if (!problem.empty()) throwMisuse(concat("cannot call ", toString(overload_), ": ", problem));
  }
  connection_.definitions().seekAnchor();
  return prepare(shape);
}

// Returns SQLITE_ROW, or the error's code.
int DefinedFunction::step(sqlite3_stmt* statement, Arguments stored, Connection::Tab& tab) const {
  for (size_t i = 0; i < stored.size(); ++i) {
    const int code = bind(statement, static_cast<int>(i + 1), stored[i]);
    if (code != SQLITE_OK) return code;
  }
  const Connection::Nested nested(connection_, &tab);
  // The old interface tells which error it was only on reset.
  return sqlite3_step(statement) == SQLITE_ROW ? SQLITE_ROW : sqlite3_reset(statement);
}

Value DefinedFunction::failure(Context& context, int code) const {
  if (isFaultOfSystem(code)) checkHost(connection_.db(), code);
  std::string_view message = sqlite3_errmsg(connection_.db());
  if (message.starts_with(kMessagePrefix)) {
    message.remove_prefix(kMessagePrefix.size());
    // A nested evaluation had only what this one has left.
    if (message.ends_with("cel_config('max_memory_bytes', n)")) {
      throwLimit("the memory needed", "max_memory_bytes", context.limits().maxMemoryBytes);
    }
  }
  constexpr size_t kLongestMessage = 500;
  const std::string text = printable(message.substr(0, message.find('\n')), kLongestMessage);
  return context.fail("'{text}' failed: {text}", Value::string(function_.name),
                      context.makeString(text));
}

Value DefinedFunction::readResult(Context& context, sqlite3_value* value) const {
  const int storage = sqlite3_value_type(value);
  const bool hasSubtype = sqlite3_value_subtype(value) == kJsonSubtype;
  const Type* type = result_.written;
  const auto is = [type](TypeKind kind) { return type != nullptr && type->is(kind); };
  Value result = copyOf(context, value, storage);
  if (result.is(Kind::Bytes)) {
    const std::string_view bytes = result.asText();
    if (is(TypeKind::Message) && storage == SQLITE_BLOB) {
      return connection_.schema().fromWire(context, type->name, bytes);
    }
    if (type == nullptr && hasSubtype) return storedJson(readJson(context, bytes, storage), bytes);
    if (is(TypeKind::Dyn) || is(TypeKind::List) || is(TypeKind::Map) || is(TypeKind::Message)) {
      result = readJson(context, bytes, storage);
    } else if (storage == SQLITE_TEXT && !is(TypeKind::Bytes)) {
      if (!utf8::isValid(bytes)) return context.fail("invalid UTF-8 in {}", result);
      result = Value::string(bytes);
    }
  }
  if (result.isError() || result.is(Kind::Null)) return result;
  return type == nullptr ? result.stored() : coerce(context, connection_.schema(), result, *type);
}

Value DefinedFunction::run(Context& context, const Shape& shape, Arguments stored,
                           Connection::Tab& tab) const {
  const auto kept = idle_.find(shape);
  OwnedStatement statement = kept == idle_.end() ? nullptr : std::move(kept->second);
  int code = statement == nullptr ? SQLITE_SCHEMA : step(statement.get(), stored, tab);
  if (code == SQLITE_SCHEMA) {
    statement.reset();
    statement = prepareForCall(shape);
    code = step(statement.get(), stored, tab);
  }
  Value result = code == SQLITE_ROW ? readResult(context, sqlite3_column_value(statement.get(), 0))
                                    : failure(context, code);
  if (code == SQLITE_ROW && result.isError()) {
    result = context.fail(describeResult, Value::string(function_.name), result);
  }
  sqlite3_reset(statement.get());
  sqlite3_clear_bindings(statement.get());
  if (connection_.definitions().isAnchored()) {
    if (idle_.size() > kMostShapes) idle_.clear();
    idle_[shape] = std::move(statement);
  }
  return result;
}

Value DefinedFunction::call(Context& context, Arguments arguments) const {
  context.spend(kStepsPerCall + kStepsPerArgument * arguments.size());
  ListBuilder stored(context.arena(), arguments.size());
  Shape shape;
  for (const Value argument : arguments) {
    const Value value = toStorable(context, argument);
    if (value.isError()) return value;
    if (value.is(Kind::String) || value.is(Kind::Bytes)) {
      context.spend(value.asText().size() / kBytesWalkedPerStep);
    }
    stored.push(value);
    shape += isJsonResult(context, argument) ? 'j' : 'v';
  }

  const Limits& limits = context.limits();
  const uint64_t usedBytes = std::min(context.arena().used(), limits.maxMemoryBytes);
  Connection::Tab tab{limits.maxSteps - context.stepsSpent(), limits.maxMemoryBytes - usedBytes};
  const Value result = run(context, shape, stored.items(), tab);
  // A limit that the nested work met is raised here too, whatever the function made of it.
  if (tab.wentTooDeep) Connection::throwNestedTooDeep();
  context.spend(tab.steps + 1);

  if (result.isError() || !result_.checked->is(TypeKind::Optional)) return result;
  return result.is(Kind::Null) ? Value::none() : context.makeOptional(result);
}

}  // namespace cel::sql
