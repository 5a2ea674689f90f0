#include "ext/binding/input_type.h"

#include <array>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/check/type_parser.h"

namespace cel::sql {
namespace {

std::string adviceForType(const Schema& schema, std::string_view name) {
  if (name.find('.') != std::string_view::npos) return schema.adviceForUnknown(name);
  constexpr std::array<std::string_view, 11> kNames{"json",     "bool",   "int",   "uint",
                                                    "double",   "string", "bytes", "timestamp",
                                                    "duration", "list",   "map"};
  std::string nearMiss = didYouMean(name, kNames);
  if (!nearMiss.empty()) return nearMiss;
  return concat(
      "; use json, bool, int, uint, double, string, bytes, timestamp, duration, list(T), "
      "map(K, V) or a message's full name",
      schema.adviceForUnknown(name));
}

void checkMapKeys(const Type& type) {
  if (type.is(TypeKind::Map)) {
    const TypeKind key = type.argument(0).kind;
    if (key != TypeKind::String && key != TypeKind::Int && key != TypeKind::Uint &&
        key != TypeKind::Bool && key != TypeKind::Dyn) {
      throwMisuse(concat("a map's key must be a string, int, uint or bool, not ",
                         toString(type.argument(0))));
    }
  }
  for (const Type* argument : type.arguments) checkMapKeys(*argument);
}

}  // namespace

const Type& parseInputType(Arena& arena, const Schema& schema, std::string_view text) {
  std::string_view rest = text;
  const Type& type = readType(rest, arena, [&](auto name, auto arguments) -> const Type& {
    if (!arguments.empty()) throwMisuse(concat("unknown type ", inQuotes(text)));
    if (name == "json") return kDynType;
    if (schema.findMessage(arena, name) == nullptr) {
      throwMisuse(concat("unknown type ", inQuotes(name), adviceForType(schema, name)));
    }
    return makeType(arena, TypeKind::Message, arena.copy(name));
  });
  if (!trimSpaces(rest).empty()) {
    throwMisuse(
        concat("unknown type ", inQuotes(text), "; containers are written list(T) and map(K, V)"));
  }
  checkMapKeys(type);
  return type;
}

const Type& staticTypeOf(Arena& arena, const Schema& schema, const Type& input) {
  if (input.is(TypeKind::Message)) return *schema.findMessage(arena, input.name);
  if (input.arguments.empty()) return input;
  const Type& element = staticTypeOf(arena, schema, *input.arguments.back());
  return input.is(TypeKind::List) ? listOf(arena, element)
                                  : mapOf(arena, input.argument(0), element);
}

std::string_view packageWithin(const Schema& schema, const Type& type) {
  if (type.is(TypeKind::Message)) return schema.packageOf(type.name);
  return type.arguments.empty() ? std::string_view()
                                : packageWithin(schema, *type.arguments.back());
}

}  // namespace cel::sql
