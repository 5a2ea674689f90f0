#include "engine/check/type_parser.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/value/builders.h"

namespace cel {
namespace {

constexpr int kMaxTypeDepth = 20;

bool skip(std::string_view& text, char symbol) {
  text = trimSpaces(text);
  if (!text.starts_with(symbol)) return false;
  text.remove_prefix(1);
  return true;
}

std::string_view readName(std::string_view& text) {
  text = trimSpaces(text);
  size_t length = 0;
  while (length < text.size() &&
         (isNamePart(text[length]) ||
          (text[length] == '.' && length + 1 < text.size() && isNameStart(text[length + 1])))) {
    ++length;
  }
  if (length == 0) throwMisuse("a type's name is missing");
  const std::string_view name = text.substr(0, length);
  text.remove_prefix(length);
  return name;
}

const Type& read(std::string_view& text, Arena& arena, const TypeResolver& resolve, int depth) {
  if (depth > kMaxTypeDepth) throwMisuse(concat("a type nests more than ", kMaxTypeDepth, " deep"));
  const std::string_view name = readName(text);
  Buffer<const Type*> list(arena);
  if (skip(text, '(')) {
    do {
      list.push(&read(text, arena, resolve, depth + 1));
    } while (skip(text, ','));
    if (!skip(text, ')')) throwMisuse(concat("the type ", inQuotes(name), " lacks its ')'"));
  }
  const std::span<const Type*> arguments = list.finish();
  const auto argument = [&](size_t index, size_t count) -> const Type& {
    if (arguments.empty()) return kDynType;
    if (arguments.size() != count) throwMisuse("write these types as list(T) and map(K, V)");
    return *arguments[index];
  };
  if (name == "list") return listOf(arena, argument(0, 1));
  if (name == "map") return mapOf(arena, argument(0, 2), argument(1, 2));
  for (const Type* simple : {&kBoolType, &kIntType, &kUintType, &kDoubleType, &kStringType,
                             &kBytesType, &kTimestampType, &kDurationType, &kDynType}) {
    if (name == simple->name && arguments.empty()) return *simple;
  }
  return resolve(name, arguments);
}

}  // namespace

const Type& readType(std::string_view& text, Arena& arena, const TypeResolver& resolve) {
  return read(text, arena, resolve, 0);
}

}  // namespace cel
