#include "engine/testing/evaluate.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "engine/base/concat.h"
#include "engine/json/document.h"
#include "engine/json/json5.h"
#include "engine/json/jsonb.h"
#include "engine/json/text_index.h"
#include "engine/json/writer.h"
#include "engine/library/catalog.h"
#include "engine/proto/make_schema.h"
#include "engine/syntax/diagnostics.h"
#include "engine/value/containers.h"

namespace cel::testing {
namespace {

template <typename Use>
std::string withProgram(std::string_view source, const Options& options, Use use) {
  static const std::unique_ptr<Schema> kSchema = makeSchema();
  try {
    const Environment environment{standardRegistry(),       *kSchema,
                                  options.variables,        options.container,
                                  options.allowsUndeclared, options.checksTypes};
    return use(Program(source, environment, options.limits, options.mode));
  } catch (const CompileError& error) {
    std::string text;
    for (const Diagnostic& problem : error.diagnostics()) {
      text += concat(text.empty() ? "" : "\n",
                     "invalid: ", showAt(source, problem.offset, problem.message));
    }
    return text;
  } catch (const Failure& failure) {
    return concat("failure: ", failure.what());
  }
}

// Whether looking up each key, and counting each list, agrees with converting the container whole.
bool isConsistent(Context& context, Value value) {
  if (value.is(Kind::List)) {
    const size_t counted = listSize(context, value);
    const std::span<const Value> items = listItems(context, value);
    return counted == items.size() && std::all_of(items.begin(), items.end(), [&](Value item) {
             return isConsistent(context, item);
           });
  }
  if (!value.is(Kind::Map)) return true;
  const std::span<const Entry> entries = mapTable(context, value).entries();
  return std::all_of(entries.begin(), entries.end(), [&](const Entry& entry) {
    const Value found = findField(context, value, FieldName(entry.key.asText()));
    const bool isSame = found.isView() ? found.viewHandle() == entry.value.viewHandle()
                                       : equal(context, found, entry.value);
    return isSame && isConsistent(context, entry.value);
  });
}

// The same value with no view in it, which the writer cannot take a shortcut through.
Value converted(Context& context, Value value) {
  if (value.is(Kind::List)) {
    ListBuilder list(context.arena());
    for (const Value item : listItems(context, value)) list.push(converted(context, item));
    return list.toList();
  }
  if (!value.is(Kind::Map)) return value;
  const std::span<const Entry> entries = mapTable(context, value).entries();
  Table& table = Table::create(context, entries.size());
  for (const Entry& entry : entries)
    table.insert(context, entry.key, converted(context, entry.value));
  return Value::map(&table);
}

std::string show(Context& context, Value document) {
  const std::string_view copied = json::write(context, document).asText();
  const bool agrees = isConsistent(context, document) &&
                      copied == json::write(context, converted(context, document)).asText();
  return agrees ? std::string(copied) : "inconsistent";
}

}  // namespace

std::string evaluate(std::string_view source, const Options& options) {
  return withProgram(source, options, [&](const Program& program) {
    Context context(options.limits);
    json::Document document;
    program.begin(context);
    const Value activation = document.readBlob(options.document);
    if (!activation.is(Kind::Map)) throwBadData("not an object");
    context.setActivation(activation);
    Value result = program.run(context);
    if (!result.isError()) result = json::write(context, result);
    return result.isError() ? "error: " + program.describeError(context, result)
                            : std::string(result.asText());
  });
}

std::string typeOf(std::string_view source, const Options& options) {
  return withProgram(source, options,
                     [](const Program& program) { return toString(program.type()); });
}

std::string readWithScanner(const json::Scanner& scanner, std::string_view text) {
  // With nothing after it, so that ASan sees any read beyond.
  const std::vector<char> exact(text.begin(), text.end());
  Context context;
  json::TextIndex index;
  if (!json::buildTextIndex(scanner, context.arena(), {exact.data(), exact.size()}, index))
    return "declined";
  return show(context, json::viewTextIndex(context.arena(), index));
}

std::string readWithEveryScanner(std::string_view text) {
  const std::span<const json::Scanner> scanners = json::availableScanners();
  std::string first = readWithScanner(scanners.front(), text);
  for (const json::Scanner& scanner : scanners.subspan(1)) {
    if (readWithScanner(scanner, text) != first) return "scanners differ";
  }
  return first;
}

std::string readWithGeneralReader(std::string_view text) {
  Context context;
  try {
    return show(context,
                json::readJsonb(context.arena(), json::translateToJsonb(context.arena(), text)));
  } catch (const Failure& failure) {
    return concat("failure: ", failure.what());
  }
}

}  // namespace cel::testing
