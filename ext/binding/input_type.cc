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

int64_t nanosIn(std::string_view unit) {
  if (unit == "ms") return 1'000'000;
  if (unit == "us") return 1000;
  return unit == "ns" ? 1 : 0;
}

bool isTime(const Type& type) {
  return type.is(TypeKind::Timestamp) || type.is(TypeKind::Duration);
}

[[noreturn]] void throwBadUnit(std::string_view text) {
  throwMisuse(concat("unknown type ", inQuotes(text),
                     "; a unit is ms, us or ns, as in timestamp(ms) or duration(us)"));
}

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

// A name that is not built in is opaque until it is known to be a unit or a message.
void checkParts(const Schema& schema, const Type& type, std::string_view text) {
  if (isTime(type)) {
    if (type.arguments.size() > 1 || (!type.arguments.empty() && unitOf(type) == 0)) {
      throwBadUnit(text);
    }
    return;
  }
  if (type.is(TypeKind::Opaque)) {
    throwMisuse(concat("unknown type ", inQuotes(type.name), adviceForType(schema, type.name)));
  }
  for (const Type* argument : type.arguments) checkParts(schema, *argument, text);
  if (type.is(TypeKind::Map)) {
    const TypeKind key = type.argument(0).kind;
    if (key != TypeKind::String && key != TypeKind::Int && key != TypeKind::Uint &&
        key != TypeKind::Bool && key != TypeKind::Dyn) {
      throwMisuse(concat("a map's key must be a string, int, uint or bool, not ",
                         toString(type.argument(0))));
    }
  }
}

}  // namespace

const Type& parseInputType(Arena& arena, const Schema& schema, std::string_view text) {
  std::string_view rest = text;
  const Type& type = readType(rest, arena, [&](auto name, auto arguments) -> const Type& {
    for (const Type* time : {&kTimestampType, &kDurationType}) {
      if (name == time->name) return makeType(arena, time->kind, time->name, arguments);
    }
    if (!arguments.empty()) throwMisuse(concat("unknown type ", inQuotes(text)));
    if (name == "json") return kDynType;
    const bool isMessage = schema.findMessage(arena, name) != nullptr;
    return makeType(arena, isMessage ? TypeKind::Message : TypeKind::Opaque, arena.copy(name));
  });
  checkParts(schema, type, text);
  if (!trimSpaces(rest).empty()) {
    throwMisuse(
        concat("unknown type ", inQuotes(text), "; containers are written list(T) and map(K, V)"));
  }
  return type;
}

int64_t unitOf(const Type& input) {
  return isTime(input) && !input.arguments.empty() ? nanosIn(input.argument(0).name) : 0;
}

bool readsJson(const Type& input) {
  return input.is(TypeKind::Dyn) || input.is(TypeKind::List) || input.is(TypeKind::Map) ||
         input.is(TypeKind::Message);
}

const Type& staticTypeOf(Arena& arena, const Schema& schema, const Type& input) {
  if (input.is(TypeKind::Message)) return *schema.findMessage(arena, input.name);
  if (input.arguments.empty()) return input;
  if (isTime(input)) return input.is(TypeKind::Timestamp) ? kTimestampType : kDurationType;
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
