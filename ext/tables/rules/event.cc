#include "ext/tables/rules/event.h"

#include <string>

#include "engine/base/concat.h"
#include "engine/base/utf8.h"
#include "engine/stored/readings.h"

namespace cel::sql::rules {
namespace {

// An expression that mentions every named value, so that running it reads each exactly as running a
// rule would.
SharedExpression readerOf(Connection& connection, const CallArguments& arguments) {
  std::string source = "true";
  for (const InputSpec& input : arguments.inputs("")) {
    // No rule can mention a name that does not fit in backticks.
    if (input.name.find_first_of("`\n") == std::string::npos && utf8::isValid(input.name)) {
      source += concat("||has(`", input.name, "`)");
    }
  }
  return arguments.lookUp(connection, source);
}

}  // namespace

Event::Event(Connection& connection, const CallArguments& arguments)
    : connection_(connection),
      reader_(readerOf(connection, arguments)),
      row_(connection, reader_->expression),
      hasQualifiedNames_(connection.hasLoadedProtos()) {
  if (arguments.hasNullActivation()) return;
  // A named value that cannot be read is an error in its slot, and does not end the evaluation.
  isReadable_ = !arguments.evaluate(row_).isError();
  if (!isReadable_) return;

  const Schema& schema = connection.schema();
  for (const Expression::Binding& binding : reader_->expression.bindings()) {
    named_.push_back({binding.name, context().slot(binding.slot), std::nullopt});
    const bool isDotted = binding.name.find('.') != std::string_view::npos;
    if (binding.type != nullptr) {
      const std::string_view package =
          packageWithin(schema, staticTypeOf(context().arena(), schema, *binding.type));
      if (!package.empty()) packages_.push_back(package);
    }
    hasQualifiedNames_ = hasQualifiedNames_ || isDotted || !packages_.empty();
  }
}

void Event::addMeanings(std::string_view name, std::vector<Value>& values) {
  addMeaningsOfFullName(name, values);
  for (std::string_view scope : packages_) {
    for (size_t end = scope.size(); end != std::string_view::npos; end = scope.rfind('.')) {
      scope = scope.substr(0, end);
      addMeaningsOfFullName(concat(scope, ".", name), values);
    }
  }
}

void Event::addMeaningsOfFullName(std::string_view name, std::vector<Value>& values) {
  for (Named& named : named_) {
    if (named.name != name) continue;
    if (!named.readings) {
      named.readings = otherReadings(context(), named.value);
      context().arena().keep();
    }
    values.push_back(named.value);
    values.insert(values.end(), named.readings->begin(), named.readings->end());
  }
  if (!hasQualifiedNames_) return;
  if (const std::optional<int64_t> number = connection_.schema().findEnumValue(name)) {
    values.push_back(Value::integer(*number));
  }
}

void Event::addNames(std::vector<std::string_view>& names) const {
  for (const Named& named : named_) names.push_back(named.name);
}

}  // namespace cel::sql::rules
