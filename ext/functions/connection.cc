// The functions that show or change the connection: its limits, its cache, its message types and
// its own functions.
#include <array>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/value/numbers.h"
#include "ext/binding/definitions.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/host/boundary.h"

namespace cel::sql {
namespace {

struct Setting {
  std::string_view name;
  uint64_t* value;
  int64_t least;
};

[[noreturn]] void throwUnknownSetting(std::string_view name, std::span<const Setting> settings) {
  std::string known;
  for (const Setting& setting : settings) known += concat(known.empty() ? "" : ", ", setting.name);
  throwMisuse(concat("unknown setting ", inQuotes(name), "; the settings are ", known));
}

uint64_t readSetting(sqlite3_value* value, const Setting& setting) {
  std::optional<int64_t> number;
  if (sqlite3_value_type(value) == SQLITE_INTEGER) number = sqlite3_value_int64(value);
  if (sqlite3_value_type(value) == SQLITE_FLOAT)
    number = exactInt(Value::real(sqlite3_value_double(value)));
  if (!number || *number < setting.least) {
    throwMisuse(concat(setting.name, " must be an integer of at least ", setting.least));
  }
  return static_cast<uint64_t>(*number);
}

void config(sqlite3_context* call, SqlArguments arguments) {
  Connection& connection = Connection::of(call);
  Limits limits = connection.limits();
  ExpressionCache::Capacity capacity = connection.cache().capacity();
  const std::array<Setting, 5> settings{{
      {"max_expression_bytes", &limits.maxExpressionBytes, 1},
      {"max_steps", &limits.maxSteps, 1},
      {"max_memory_bytes", &limits.maxMemoryBytes, 1},
      {"cache_entries", &capacity.entries, 0},
      {"cache_bytes", &capacity.bytes, 0},
  }};
  const std::string_view name =
      sqlite3_value_type(arguments[0]) == SQLITE_NULL ? "NULL" : textOf(arguments[0]);
  const auto* setting = std::find_if(settings.begin(), settings.end(),
                                     [&](const Setting& known) { return known.name == name; });
  if (setting == settings.end()) throwUnknownSetting(name, settings);
  if (arguments.size() == 2) {
    *setting->value = readSetting(arguments[1], *setting);
    connection.setLimits(limits);
    connection.cache().setCapacity(capacity);
    connection.startGeneration();
  }
  sqlite3_result_int64(call, static_cast<int64_t>(*setting->value));
}

void cacheStats(sqlite3_context* call, SqlArguments /*arguments*/) {
  const ExpressionCache& cache = Connection::of(call).cache();
  const ExpressionCache::Statistics& counts = cache.statistics();
  setJson(call, concat(R"({"entries":)", cache.size(), R"(,"bytes":)", counts.bytes, R"(,"hits":)",
                       counts.hits, R"(,"misses":)", counts.misses, R"(,"evictions":)",
                       counts.evictions, "}"));
}

void cacheClear(sqlite3_context* call, SqlArguments /*arguments*/) {
  sqlite3_result_int64(call, static_cast<int64_t>(Connection::of(call).forgetExpressions()));
}

void loadProtos(sqlite3_context* call, SqlArguments arguments) {
  if (sqlite3_value_type(arguments[0]) != SQLITE_BLOB) {
    throwMisuse(
        "cel_load_protos needs a FileDescriptorSet as a BLOB; readfile() gives NULL for a missing "
        "file");
  }
  const size_t count = Connection::of(call).loadProtos(blobOf(arguments[0]));
  sqlite3_result_int64(call, static_cast<int64_t>(count));
}

void define(sqlite3_context* call, SqlArguments arguments) {
  if (sqlite3_value_type(arguments[0]) != SQLITE_TEXT ||
      sqlite3_value_type(arguments[1]) != SQLITE_TEXT) {
    throwMisuse(
        "cel_define needs a signature and a SQL function's name, both as text, as in "
        "cel_define('math.pow(double, double) -> double', 'pow')");
  }
  Definitions& definitions = Connection::of(call).definitions();
  setText(call, toString(definitions.define(textOf(arguments[0]), textOf(arguments[1]))));
}

void version(sqlite3_context* call, SqlArguments /*arguments*/) {
  setText(call, SQLITE_CEL_VERSION);
}

}  // namespace

void registerConnectionFunctions(const Registrar& registrar) {
  registrar.addFunction("cel_config", 1, SQLITE_DIRECTONLY, guardedFunction<config>);
  registrar.addFunction("cel_config", 2, SQLITE_DIRECTONLY, guardedFunction<config>);
  registrar.addFunction("cel_cache_stats", 0, kSetsSubtype, guardedFunction<cacheStats>);
  registrar.addFunction("cel_cache_clear", 0, SQLITE_DIRECTONLY, guardedFunction<cacheClear>);
  registrar.addFunction("cel_load_protos", 1, SQLITE_DIRECTONLY, guardedFunction<loadProtos>);
  registrar.addFunction("cel_define", 2, SQLITE_DIRECTONLY, guardedFunction<define>);
  registrar.addFunction("cel_version", 0, kPure, guardedFunction<version>);
}

}  // namespace cel::sql
