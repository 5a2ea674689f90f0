#include "ext/binding/defined_signature.h"

#include <string>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/syntax/diagnostics.h"
#include "engine/syntax/macros.h"
#include "engine/syntax/parser.h"
#include "ext/binding/input_type.h"

namespace cel::sql {
namespace {

void refuseOperator(std::string_view text) {
  const std::string_view call = text.substr(0, text.rfind("->"));
  // "f(int) > int" has only a broken arrow.
  const bool isUnfinished = call.size() == text.size() && text.find(')') != std::string_view::npos;
  if (!isUnfinished && (call.find_first_of("+-*/%<>=!&|?[") != std::string_view::npos ||
                        call.find(" in ") != std::string_view::npos)) {
    throwMisuse("operators cannot be defined");
  }
}

// Before the parameters are read, since a macro's are not types.
void refuseMacro(std::string_view text) {
  Cursor in(text);
  while (!in.atEnd()) {
    const std::string_view name = in.takeWhile([](char c) { return isNamePart(c) || c == '.'; });
    in.skipSpaces();
    // As a type, `map(` is the start of a parameter or of a receiver.
    const bool isType = name == "map" && (in.position() > 4 || text.find(").") < text.size());
    for (const Macro& macro : macros()) {
      const bool isNamed = name == macro.name || name.ends_with(concat(".", macro.name));
      if (isNamed && in.peek() == '(' && !isType) {
        throwMisuse(concat(inQuotes(macro.name), " is a macro, and macros cannot be defined"));
      }
    }
    if (!isNamePart(in.peek())) in.advance();
  }
}

// The parser knows best which words are reserved, and where.
void requireCallable(const CallShape& call) {
  if (call.name.empty()) throwMisuse("the function has no name");
  if (call.isMethod && call.name.find('.') != std::string_view::npos) {
    throwMisuse("a method's name cannot have a dot");
  }
  const std::string source = concat(call.isMethod ? "x." : "", call.name, "()");
  try {
    Arena arena;
    if (parse(source, arena).kind == ExprKind::Call) return;
  } catch (const CompileError&) {  // NOLINT(bugprone-empty-catch): it is reported below.
  }
  throwMisuse(concat(inQuotes(call.name), " is a reserved word, or otherwise not a name"));
}

ResultType readResult(std::string_view text, Arena& arena, const Registry& functions,
                      const Schema& schema) {
  constexpr std::string_view kOptional = "optional(";
  text = trimSpaces(text);
  const bool isOptional = text.starts_with(kOptional) && text.ends_with(')');
  if (isOptional) {
    text = trimSpaces(text.substr(kOptional.size(), text.size() - kOptional.size() - 1));
  }
  ResultType result{nullptr, &kDynType};
  if (text != kDynType.name) {
    if (functions.findSignatureType(arena, text, {}) != nullptr) {
      throwMisuse(concat("a SQL function cannot return ", inQuotes(text),
                         "; use dyn, or a type that a named value may have"));
    }
    result.written = &parseInputType(arena, schema, text);
    result.checked = &staticTypeOf(arena, schema, *result.written);
  }
  if (isOptional) result.checked = &optionalOf(arena, *result.checked);
  return result;
}

}  // namespace

DefinedSignature readDefinedSignature(std::string_view text, Arena& arena,
                                      const Registry& functions, const Schema& schema) {
  text = trimSpaces(text);
  refuseOperator(text);
  refuseMacro(text);
  const auto findType = [&](std::string_view name, std::span<const Type* const> arguments) {
    const Type* type = functions.findSignatureType(arena, name, arguments);
    return type != nullptr || !arguments.empty() ? type : schema.findMessage(arena, name);
  };
  const TypeResolver resolve = [&](auto name, auto arguments) -> const Type& {
    if (const Type* type = findType(name, arguments)) return *type;
    if (!arguments.empty()) throwMisuse(concat("unknown type ", inQuotes(name)));
    return parseInputType(arena, schema, name);  // It knows `json`, and explains any other.
  };
  const CallShape call =
      readCallShape(text, arena, resolve, [&](auto name) { return findType(name, {}) != nullptr; });
  requireCallable(call);
  return {call, readResult(text, arena, functions, schema)};
}

}  // namespace cel::sql
