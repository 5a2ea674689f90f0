#include "ext/tables/rules/event.h"

#include <string>

#include "engine/base/concat.h"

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
      hasQualifiedNames_(connection.generation() != 0) {
  if (arguments.hasNullActivation()) return;
  const Value result = arguments.evaluate(row_);
  // An error in a named value concerns only the rules that use it.
  isReadable_ = !result.isError() || document().is(Kind::Map) || arguments.positionOfName(0) == 1;
  if (isReadable_ && result.isError()) row_.raise(result);

  const Schema& schema = connection.schema();
  for (const Expression::Binding& binding : reader_->expression.bindings()) {
    const bool isDotted = reader_->expression.nameOf(binding).find('.') != std::string_view::npos;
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
  for (const Expression::Binding& binding : reader_->expression.bindings()) {
    if (reader_->expression.nameOf(binding) == name) values.push_back(context().slot(binding.slot));
  }
  if (!hasQualifiedNames_) return;
  if (const std::optional<int64_t> number = connection_.schema().findEnumValue(name)) {
    values.push_back(Value::integer(*number));
  }
}

void Event::addNames(std::vector<std::string_view>& names) const {
  for (const Expression::Binding& binding : reader_->expression.bindings()) {
    names.push_back(reader_->expression.nameOf(binding));
  }
}

}  // namespace cel::sql::rules
