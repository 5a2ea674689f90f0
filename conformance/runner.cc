// Runs the cases that export.mjs writes, and prints a line for each of the suite's files.
//
//   conformance_runner CASES DESCRIPTORS SKIPPED
#include <simdjson.h>

#include <cmath>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <optional>

#include "engine/base/base64.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/check/type_parser.h"
#include "engine/eval/program.h"
#include "engine/library/catalog.h"
#include "engine/proto/make_schema.h"
#include "engine/syntax/diagnostics.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"
#include "engine/value/preview.h"

namespace cel {
namespace {

// The cases are read with simdjson, so that a fault in our own reader cannot hide itself.
using Json = simdjson::dom::element;

std::string_view textOf(simdjson::simdjson_result<Json> json) { return json.get_string().value(); }

Value readValue(Context& context, const Schema& schema, Json json) {
  const std::string_view kind = textOf(json.at(0));
  if (kind == "listValue") {
    ListBuilder list(context.arena());
    for (const Json item : json.at(1)) list.push(readValue(context, schema, item));
    return list.toList();
  }
  if (kind == "mapValue") {
    Table& table = Table::create(context);
    for (const Json entry : json.at(1)) {
      table.insert(context, readValue(context, schema, entry.at(0)),
                   readValue(context, schema, entry.at(1)));
    }
    return Value::map(&table);
  }
  const std::string_view text = textOf(json.at(1));
  if (kind == "nullValue") return Value::null();
  if (kind == "boolValue") return Value::boolean(text == "true");
  if (kind == "int64Value") return Value::integer(parseInt(text).value());
  if (kind == "uint64Value") return Value::uinteger(parseUint(text).value());
  if (kind == "doubleValue") return Value::real(parseDouble(text).value());
  if (kind == "stringValue") return Value::string(text);
  if (kind == "typeValue") return Value::type(text);
  const std::string_view bytes =
      decodeBase64(context.arena(), text, Base64Alphabet::Standard).value().bytes;
  return kind == "bytesValue" ? Value::bytes(bytes)
                              : schema.fromWire(context, textOf(json.at(2)), bytes);
}

// Stricter than `==`, to which 1, 1u and 1.0 are the same, as are 0.0 and -0.0; but NaN is
// itself.
bool isSame(Context& context, Value a, Value b) {
  if (a.kind() != b.kind() || a.isError()) return false;
  if (a.is(Kind::Double) && std::isnan(a.asDouble())) return std::isnan(b.asDouble());
  if (a.is(Kind::Double) && std::signbit(a.asDouble()) != std::signbit(b.asDouble())) return false;
  if (a.is(Kind::List)) {
    const std::span<const Value> left = listItems(context, a);
    const std::span<const Value> right = listItems(context, b);
    return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                      [&](Value x, Value y) { return isSame(context, x, y); });
  }
  if (!a.is(Kind::Map)) return equal(context, a, b);
  const std::span<const Entry> left = mapTable(context, a).entries();
  const std::span<const Entry> right = mapTable(context, b).entries();
  return std::is_permutation(
      left.begin(), left.end(), right.begin(), right.end(), [&](const Entry& x, const Entry& y) {
        return isSame(context, x.key, y.key) && isSame(context, x.value, y.value);
      });
}

std::vector<Library> librariesFor(Json test) {
  std::vector<Library> libraries = allLibraries();
  Library& declared = libraries.emplace_back();
  declared.types = {"tuple"};  // The one abstract type in the suite's declarations.
  for (const Json function : test["functions"]) {
    Function& added = declared.functions.emplace_back();
    added.name = textOf(function.at(0));
    added.overloads = {{textOf(function.at(1)),
                        [](Context& context, Arguments) { return context.fail("only declared"); }}};
  }
  return libraries;
}

std::vector<Declaration> variablesFor(Json test, Arena& arena, const Schema& schema) {
  const TypeResolver resolve = [&](std::string_view name,
                                   std::span<const Type* const> arguments) -> const Type& {
    if (name == "null") return kNullType;
    if (name == "wrapper") return wrapperOf(arena, *arguments[0]);
    const Type* message = schema.findMessage(arena, name);
    if (message == nullptr) throwMisuse(concat("unknown type ", name));
    return *message;
  };
  std::vector<Declaration> variables;
  for (const Json variable : test["variables"]) {
    std::string_view type = textOf(variable.at(1));
    variables.push_back({textOf(variable.at(0)), &readType(type, arena, resolve)});
  }
  return variables;
}

// What is wrong with the outcome, or nothing.
std::string evaluate(Json test, const Program& program, const Schema& schema) {
  Context context;
  program.begin(context);
  Table& bindings = Table::create(context);
  for (const Json binding : test["bindings"]) {
    bindings.insert(context, Value::string(textOf(binding.at(0))),
                    readValue(context, schema, binding.at(1)));
  }
  context.setActivation(Value::map(&bindings));
  const Value got = program.run(context);
  if (bool(test["fails"]))
    return got.isError() ? "" : concat("gave ", preview(context, got), ", not an error");
  if (got.isError()) return program.describeError(context, got);
  const Value wanted = readValue(context, schema, test["result"]);
  return isSame(context, got, wanted)
             ? ""
             : concat("gave ", preview(context, got), ", not ", preview(context, wanted));
}

// `checks` is whether types are checked, whatever the case asks for.
std::string runCase(Json test, const Schema& schema, PlanMode mode, bool checks) {
  Arena arena;
  std::optional<Registry> own;
  const Registry& functions = test["functions"].get_array().size() == 0
                                  ? standardRegistry()
                                  : own.emplace(librariesFor(test));
  const std::vector<Declaration> variables = variablesFor(test, arena, schema);
  const bool allowsUndeclared = !bool(test["checks"]);
  try {
    const Program program(
        textOf(test["expr"]),
        {functions, schema, variables, textOf(test["container"]), allowsUndeclared, checks}, {},
        mode);
    const std::string_view type = textOf(test["type"]);
    if (!type.empty() && toString(program.type()) != type)
      return concat("has type ", toString(program.type()), ", not ", type);
    return bool(test["evaluates"]) ? evaluate(test, program, schema) : "";
  } catch (const CompileError& error) {
    return concat("does not compile: ", error.what());
  }
}

struct Tally {
  int passed = 0;
  int failed = 0;
  int skipped = 0;
  int onlyUnchecked = 0;  // They give the right value, but would not compile in SQL.
};

struct Skip {
  std::string name;
  std::string reason;
  int count = 0;

  bool covers(std::string_view test) const {
    return name.ends_with('/') ? test.starts_with(name) : test == name;
  }
};

std::vector<Skip> readSkips(const char* path) {
  std::vector<Skip> skips;
  std::ifstream file(path);
  for (std::string name, reason; file >> name && std::getline(file, reason);) {
    if (name != "#") skips.push_back({name, reason});
  }
  return skips;
}

bool report(const std::map<std::string_view, Tally>& files, const std::vector<Skip>& skips) {
  Tally total;
  std::cout << "file              passed  failed skipped\n";
  for (const auto& [name, tally] : files) {
    std::cout << std::left << std::setw(16) << name << std::right << std::setw(8) << tally.passed
              << std::setw(8) << tally.failed << std::setw(8) << tally.skipped << "\n";
    total = {total.passed + tally.passed, total.failed + tally.failed,
             total.skipped + tally.skipped, total.onlyUnchecked + tally.onlyUnchecked};
  }
  for (const Skip& skip : skips)
    std::cout << "skipped " << skip.count << " in " << skip.name << ":" << skip.reason << "\n";
  std::cout << total.onlyUnchecked << " give their value only without the type check\n";
  std::cout << total.passed << " passed, " << total.failed << " failed, " << total.skipped
            << " skipped\n";
  return total.passed > 0 && total.failed == 0 &&
         std::none_of(skips.begin(), skips.end(), [](const Skip& skip) { return skip.count == 0; });
}

bool runSuite(const char* casesPath, const char* descriptorsPath, const char* skipsPath) {
  const std::unique_ptr<Schema> schema = makeSchema();
  schema->load(simdjson::padded_string::load(descriptorsPath).value());
  std::vector<Skip> skips = readSkips(skipsPath);
  std::map<std::string_view, Tally> files;
  simdjson::dom::parser parser;
  for (const Json test : parser.load(casesPath)) {
    const std::string_view name = textOf(test["name"]);
    Tally& tally = files[name.substr(0, name.find('/'))];
    const auto skip = std::find_if(skips.begin(), skips.end(),
                                   [&](const Skip& each) { return each.covers(name); });
    if (skip != skips.end()) {
      ++skip->count;
      ++tally.skipped;
      continue;
    }
    const bool checks = bool(test["checks"]);
    std::string problem = runCase(test, *schema, PlanMode::Optimized, checks);
    if (problem.empty()) problem = runCase(test, *schema, PlanMode::Plain, checks);
    if (problem.empty() && !checks && !bool(test["fails"]) &&
        !runCase(test, *schema, PlanMode::Plain, true).empty()) {
      ++tally.onlyUnchecked;
    }
    if (!problem.empty())
      std::cout << name << ": " << printable(textOf(test["expr"]), 200) << ": " << problem << "\n";
    ++(problem.empty() ? tally.passed : tally.failed);
  }
  return report(files, skips);
}

}  // namespace
}  // namespace cel

int main(int count, char** arguments) {
  try {
    if (count != 4) cel::throwMisuse("usage: conformance_runner CASES DESCRIPTORS SKIPPED");
    return cel::runSuite(arguments[1], arguments[2], arguments[3]) ? EXIT_SUCCESS : EXIT_FAILURE;
  } catch (const std::exception& error) {
    std::cout << error.what() << "\n";
    return EXIT_FAILURE;
  }
}
