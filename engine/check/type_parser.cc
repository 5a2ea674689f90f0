#include "engine/check/type_parser.h"

#include "engine/base/ascii.h"
#include "engine/base/buffer.h"
#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"

namespace cel {
namespace {

constexpr int kMaxTypeDepth = 20;

const Type* findSimpleType(std::string_view name) {
  for (const Type* simple : {&kBoolType, &kIntType, &kUintType, &kDoubleType, &kStringType,
                             &kBytesType, &kTimestampType, &kDurationType, &kDynType}) {
    if (name == simple->name) return simple;
  }
  return nullptr;
}

class TypeParser {
 public:
  TypeParser(std::string_view text, Arena& arena, const TypeResolver& resolve)
      : in_(text), arena_(arena), resolve_(resolve) {}

  std::string_view rest() const { return in_.rest(); }

  const Type& readType(int depth = 0) {
    if (depth > kMaxTypeDepth) {
      throwMisuse(concat("a type nests more than ", kMaxTypeDepth, " deep"));
    }
    const std::string_view name = readName();
    if (name.empty()) throwMisuse("a type's name is missing");
    Buffer<const Type*> arguments(arena_);
    if (skip("(")) {
      do {
        arguments.push(&readType(depth + 1));
      } while (skip(","));
      if (!skip(")")) throwMisuse(concat("the type ", inQuotes(name), " lacks its ')'"));
    }
    return typeNamed(name, arguments.finish());
  }

  CallShape readCallShape(const std::function<bool(std::string_view)>& isType) {
    CallShape shape;
    const Type* receiver = readReceiverAndName(shape.name, isType);
    shape.isMethod = receiver != nullptr;
    Buffer<const Type*> parameters(arena_);
    if (shape.isMethod) parameters.push(receiver);
    expect("(");
    if (!skip(")")) {
      do {
        parameters.push(&readType());
      } while (skip(","));
      shape.isVariadic = skip("...");
      expect(")");
    }
    expect("->");
    shape.parameters = parameters.finish();
    return shape;
  }

 private:
  bool skip(std::string_view symbol) {
    in_.skipSpaces();
    return in_.skip(symbol);
  }

  void expect(std::string_view symbol) {
    if (skip(symbol)) return;
    throwMisuse(concat("expected '", symbol, "' ",
                       in_.atEnd() ? "at the end" : concat("before ", inQuotes(in_.rest()))));
  }

  // It may be dotted, or empty.
  std::string_view readName() {
    in_.skipSpaces();
    const size_t start = in_.position();
    do {
      in_.takeWhile(isNamePart);
    } while (in_.position() > start && isNameStart(in_.peek(1)) && in_.skip('.'));
    return in_.since(start);
  }

  const Type& typeNamed(std::string_view name, std::span<const Type* const> arguments) {
    const auto argument = [&](size_t index, size_t count) -> const Type& {
      if (arguments.empty()) return kDynType;
      if (arguments.size() != count) throwMisuse("write these types as list(T) and map(K, V)");
      return *arguments[index];
    };
    if (name == "list") return listOf(arena_, argument(0, 1));
    if (name == "map") return mapOf(arena_, argument(0, 2), argument(1, 2));
    const Type* simple = arguments.empty() ? findSimpleType(name) : nullptr;
    return simple != nullptr ? *simple : resolve_(name, arguments);
  }

  // Whether a dot follows the name just read, or follows brackets after it, as in "list(A).f()".
  bool isAfterReceiver() const {
    Cursor ahead = in_;
    for (int open = ahead.skip('(') ? 1 : 0; open > 0 && !ahead.atEnd(); ahead.advance()) {
      if (ahead.peek() == '(') ++open;
      if (ahead.peek() == ')') --open;
    }
    return ahead.peek() == '.';
  }

  const Type* readReceiverAndName(std::string_view& name,
                                  const std::function<bool(std::string_view)>& isType) {
    const size_t start = in_.position();
    name = readName();
    if (isAfterReceiver()) {
      in_.moveTo(start);
      const Type& receiver = readType();
      expect(".");
      name = readName();
      return &receiver;
    }
    const size_t dot = name.rfind('.');
    if (dot == std::string_view::npos) return nullptr;
    const std::string_view prefix = name.substr(0, dot);
    if (prefix != "list" && prefix != "map" && findSimpleType(prefix) == nullptr &&
        !isType(prefix)) {
      return nullptr;
    }
    name.remove_prefix(dot + 1);
    return &typeNamed(prefix, {});
  }

  Cursor in_;
  Arena& arena_;
  const TypeResolver& resolve_;
};

}  // namespace

const Type& readType(std::string_view& text, Arena& arena, const TypeResolver& resolve) {
  TypeParser parser(text, arena, resolve);
  const Type& type = parser.readType();
  text = parser.rest();
  return type;
}

CallShape readCallShape(std::string_view& text, Arena& arena, const TypeResolver& resolve,
                        const std::function<bool(std::string_view name)>& isType) {
  TypeParser parser(text, arena, resolve);
  const CallShape shape = parser.readCallShape(isType);
  text = parser.rest();
  return shape;
}

}  // namespace cel
