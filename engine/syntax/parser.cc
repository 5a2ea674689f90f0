// Recursive descent with one token of lookahead, and precedence climbing for binary operators.
// Runs of one precedence, and of `?:`, become flat nodes, so only true nesting uses the stack.
#include "engine/syntax/parser.h"

#include <limits>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/syntax/advice.h"
#include "engine/syntax/grammar.h"
#include "engine/syntax/lexer.h"
#include "engine/syntax/macros.h"
#include "engine/syntax/tree_builder.h"

namespace cel {
namespace {

using Children = Buffer<Expr*>;

class Parser {
 public:
  Parser(std::string_view source, Arena& arena, Diagnostics& diagnostics)
      : source_(source),
        arena_(arena),
        diagnostics_(diagnostics),
        lexer_(source, arena, diagnostics),
        tree_(arena, diagnostics) {}

  Expr& parseSource() {
    advance();
    if (token_.kind == TokenKind::End) diagnostics_.addAndThrow(0, "the expression is empty");
    Expr& root = isAtLet() ? parseScript() : parseExpr();
    if (token_.kind != TokenKind::End) reject("an operator");
    return root;
  }

 private:
  void advance() {
    previous_ = token_;
    token_ = lexer_.next();
  }

  bool accept(std::string_view symbol) {
    if (!token_.is(symbol)) return false;
    advance();
    return true;
  }

  void expect(std::string_view symbol) {
    if (!accept(symbol)) rejectInPlaceOf(symbol);
  }

  [[noreturn]] void rejectInPlaceOf(std::string_view symbol) { reject(inQuotes(symbol)); }

  [[noreturn]] void reject(std::string_view expected) {
    const std::string_view text = source_.substr(token_.begin, token_.end - token_.begin);
    const std::string found = token_.kind == TokenKind::End ? "the end" : inQuotes(text);
    diagnostics_.addAndThrow(token_.begin,
                             concat("expected ", expected, ", found ", found, advice()));
  }

  std::string advice() const {
    const bool touchesPrevious = previous_.end == token_.begin;
    const bool followsSqlComment =
        source_.substr(0, token_.begin + 2).find("-- ") != std::string_view::npos;
    if (followsSqlComment || (token_.is("*") && previous_.is("/")))
      return "; a comment starts with //";
    if (token_.is(";") && isScript_) return {};
    if (token_.is("=") && previous_.is("==")) return "; use '==' to compare";
    if (token_.is("?") && previous_.is("?")) return "; write m.?key.orValue(other)";
    if (token_.is(",") && isInParenthesesAfterIn_) return adviceForToken("in");
    if (token_.kind == TokenKind::End && source_.find("?.") != std::string_view::npos) {
      return "; an optional field is written a.?b";
    }
    if (touchesPrevious && token_.value.is(Kind::String) && previous_.value.is(Kind::String)) {
      return "; a quote within a string is written \\'";
    }
    std::string tip = previous_.kind == TokenKind::Name ? adviceForToken(previous_.text) : "";
    if (tip.empty() && token_.kind != TokenKind::QuotedName) tip = adviceForToken(token_.text);
    const bool isSecondWord = previous_.kind == TokenKind::Name && token_.kind == TokenKind::Name;
    return tip.empty() && isSecondWord
               ? "; a name with a space goes in backticks, as in `Unit Price`"
               : tip;
  }

  // Ends `expr` at the last token read.
  Expr& close(Expr& expr) const {
    expr.end = previous_.end;
    return expr;
  }

  bool isAtLet() const { return token_.kind == TokenKind::Name && token_.text == "let"; }
  bool isAtName() const {
    return token_.kind == TokenKind::Name || token_.kind == TokenKind::QuotedName;
  }

  std::string_view parseName(std::string_view expected) {
    if (!isAtName()) reject(expected);
    advance();
    return previous_.text;
  }

  std::string_view parseUnreservedName() {
    if (token_.kind == TokenKind::Name && isReserved(token_.text)) rejectReservedWord();
    return parseName("a name");
  }

  [[noreturn]] void rejectReservedWord() {
    diagnostics_.addAndThrow(
        token_.begin,
        concat(inQuotes(token_.text), " is a reserved word", adviceForToken(token_.text),
               "; for a variable of that name write `", token_.text, "`"));
  }

  Expr& parseScript() {
    lexer_.enterScript();
    isScript_ = true;
    const uint32_t begin = token_.begin;
    Buffer<std::string_view> names(arena_);
    Children children(arena_);
    Token lastName;
    while (isAtLet()) {
      advance();
      lastName = token_;
      names.push(parseUnreservedName());
      expect("=");
      children.push(&parseExpr());
      if (!accept(";") && !token_.startsLine && token_.kind != TokenKind::End) {
        reject("';' or a new line");
      }
    }
    if (token_.kind == TokenKind::End) {
      children.push(&makeName(lastName));
    } else {
      children.push(&parseExpr());
      accept(";");
    }
    Expr& script = tree_.make(ExprKind::Let, begin, children.finish());
    script.names = names.finish();
    return script;
  }

  Expr& parseExpr() {
    tree_.checkDepth(depth_++ + signs_, token_.begin);
    Expr* expr = &parseBinary(kOr);
    if (token_.is("?")) expr = &parseConditional(*expr);
    --depth_;
    return *expr;
  }

  Expr& parseConditional(Expr& condition) {
    const uint32_t offset = token_.begin;
    Children children(arena_);
    children.push(&condition);
    while (accept("?")) {
      children.push(&parseBinary(kOr));
      expect(":");
      children.push(&parseBinary(kOr));
    }
    return tree_.make(ExprKind::Conditional, offset, children.finish());
  }

  // Reports SQL's `=`, `<>`, AND and OR, and reads them as CEL's so as to find further problems.
  Precedence currentPrecedence() {
    const bool mayBeForeign = token_.is("=") || token_.is("<>") ||
                              (token_.kind == TokenKind::Name && !(isScript_ && token_.startsLine));
    if (mayBeForeign) replaceForeignOperator();
    return token_.kind == TokenKind::Symbol ? precedenceOf(token_.text) : kNotBinary;
  }

  void replaceForeignOperator() {
    const std::string_view meant = equivalentOperator(token_.text);
    if (meant.empty()) return;
    diagnostics_.add(token_.begin,
                     concat(inQuotes(token_.text), " is not an operator; use ", inQuotes(meant)));
    token_.kind = TokenKind::Symbol;
    token_.text = meant;
  }

  Expr& parseBinary(int lowest) {
    Expr* left = &parseUnary();
    for (Precedence level = currentPrecedence(); level >= lowest; level = currentPrecedence()) {
      left = level <= kAnd ? &parseLogical(*left, level) : &parseChain(*left, level);
    }
    return *left;
  }

  Expr& parseLogical(Expr& first, Precedence level) {
    const uint32_t offset = token_.begin;
    Children operands(arena_);
    operands.push(&first);
    while (currentPrecedence() == level) {
      advance();
      operands.push(&parseBinary(level + 1));
    }
    return tree_.make(level == kOr ? ExprKind::Or : ExprKind::And, offset, operands.finish());
  }

  Expr& parseChain(Expr& first, Precedence level) {
    Children links(arena_);
    links.push(&first);
    while (currentPrecedence() == level) {
      const std::string_view symbol = token_.text;
      const uint32_t offset = token_.begin;
      advance();
      const bool wasInParentheses =
          std::exchange(isInParenthesesAfterIn_, symbol == "in" && token_.is("("));
      Expr& right = parseBinary(level + 1);
      isInParenthesesAfterIn_ = wasInParentheses;
      if (links.size() == 1 && currentPrecedence() != level) {
        return tree_.makeCall(symbol, offset, {&first, &right});
      }
      links.push(&tree_.makeCall(symbol, offset, {&tree_.make(ExprKind::Running, offset), &right}));
    }
    return tree_.make(ExprKind::Chain, links.items().back()->offset, links.finish());
  }

  Expr& parseUnary() {
    if (!token_.is("!") && !token_.is("-")) return parseSuffixes(parsePrimary());
    const std::string_view symbol = token_.text;
    const uint32_t offset = token_.begin;
    bool isOdd = false;
    while (accept(symbol)) isOdd = !isOdd;
    if (isOdd && symbol == "-" &&
        (token_.kind == TokenKind::Integer || token_.value.is(Kind::Double))) {
      Expr& number = parseLiteral(true);
      number.begin = number.offset = offset;
      return parseSuffixes(number);
    }
    tree_.checkDepth(depth_ + signs_++, offset);
    Expr& operand = parseUnary();
    --signs_;
    return isOdd ? tree_.makeCall(symbol, offset, {&operand}) : operand;
  }

  Expr& parseSuffixes(Expr& primary) {
    for (Expr* expr = &primary;;) {
      if (accept(".")) {
        expr = &parseSelection(*expr);
      } else if (token_.is("[")) {
        const uint32_t offset = token_.begin;
        advance();
        const std::string_view name = accept("?") ? kOptionalIndexOperator : kIndexOperator;
        Expr& index = parseExpr();
        expect("]");
        expr = &close(tree_.makeCall(name, offset, {expr, &index}));
      } else if (token_.is("{") && !(isScript_ && token_.startsLine && depth_ == 1)) {
        expr = &parseMessage(*expr);
      } else {
        return *expr;
      }
    }
  }

  Expr& parseSelection(Expr& operand) {
    const bool isOptional = accept("?");
    const uint32_t offset = token_.begin;
    const std::string_view name = parseName("a field or function name");
    if (token_.is("(") && !isOptional && previous_.kind == TokenKind::Name) {
      return parseCall(name, offset, &operand);
    }
    Expr& select = tree_.make(ExprKind::Select, offset, {&operand});
    select.name = name;
    select.isOptionalSelect = isOptional;
    return close(select);
  }

  Expr& parseCall(std::string_view name, uint32_t offset, Expr* receiver) {
    Children arguments(arena_);
    if (receiver != nullptr) arguments.push(receiver);
    expect("(");
    if (!token_.is(")")) {
      do {
        arguments.push(&parseExpr());
      } while (accept(","));
    }
    expect(")");
    Expr& call = close(tree_.make(ExprKind::Call, offset, arguments.finish()));
    call.name = name;
    call.isMethod = receiver != nullptr;
    return expandMacro(tree_, call);
  }

  Expr& parsePrimary() {
    if (token_.kind == TokenKind::Literal || token_.kind == TokenKind::Integer) {
      return parseLiteral(false);
    }
    if (token_.kind == TokenKind::StringPart) return parseInterpolation();
    if (isAtName() || token_.is(".")) return parseNameOrCall();
    if (token_.is("[")) return parseList();
    if (token_.is("{")) return parseMap();
    if (!token_.is("(")) reject("a value");
    const uint32_t begin = token_.begin;
    advance();
    Expr& inner = parseExpr();
    expect(")");
    inner.begin = begin;
    return close(inner);
  }

  Expr& parseLiteral(bool isNegated) {
    Expr& literal = tree_.make(ExprKind::Literal, token_.begin);
    literal.value = token_.value;
    if (token_.kind == TokenKind::Integer) {
      const uint64_t magnitude = token_.value.asUint();
      if (magnitude > uint64_t{std::numeric_limits<int64_t>::max()} + (isNegated ? 1 : 0)) {
        diagnostics_.add(token_.begin, "this integer is out of range for an int; a uint ends in u");
      }
      literal.value = Value::integer(static_cast<int64_t>(isNegated ? 0 - magnitude : magnitude));
    } else if (isNegated) {
      literal.value = Value::real(-token_.value.asDouble());
    }
    advance();
    return close(literal);
  }

  Expr& parseInterpolation() {
    const uint32_t begin = token_.begin;
    const StringStyle style = lexer_.stringStyle();
    Children parts(arena_);
    while (token_.kind == TokenKind::StringPart) {
      Expr& text = parseLiteral(false);
      if (!text.value.asText().empty()) parts.push(&text);
      parts.push(&parseExpr());
      if (!token_.is("}")) rejectInPlaceOf("}");
      token_ = lexer_.resumeString(style);
    }
    parts.push(&parseLiteral(false));
    Expr& call = tree_.make(ExprKind::Call, begin, parts.finish());
    call.name = kInterpolationOperator;
    return call;
  }

  Expr& makeName(const Token& token) {
    Expr& name = tree_.make(ExprKind::Name, token.begin);
    name.name = token.text;
    name.isQuoted = token.kind == TokenKind::QuotedName;
    name.end = token.end;
    return name;
  }

  Expr& parseNameOrCall() {
    const uint32_t begin = token_.begin;
    const bool isAbsolute = accept(".");
    const std::string_view name = parseUnreservedName();
    const bool isCall = token_.is("(") && previous_.kind == TokenKind::Name;
    Expr& expr = isCall ? parseCall(name, previous_.begin, nullptr) : makeName(previous_);
    expr.isAbsolute = isAbsolute;
    expr.begin = begin;
    return expr;
  }

  // Reads items up to `closer`. A comma may follow the last.
  template <typename ParseItem>
  Expr& parseItems(ExprKind kind, uint32_t offset, std::string_view closer, ParseItem parseItem) {
    Children children(arena_);
    advance();
    if (!accept(",")) {
      do {
        if (token_.is(closer)) break;
        const bool isOptional = accept("?");
        parseItem(children);
        children.items().back()->isOptionalItem = isOptional;
      } while (accept(","));
    }
    expect(closer);
    return close(tree_.make(kind, offset, children.finish()));
  }

  Expr& parseList() {
    return parseItems(ExprKind::List, token_.begin, "]",
                      [this](Children& children) { children.push(&parseExpr()); });
  }

  Expr& parseMap() {
    return parseItems(ExprKind::Map, token_.begin, "}", [this](Children& children) {
      children.push(&parseExpr());
      expect(":");
      children.push(&parseExpr());
    });
  }

  Expr& parseMessage(const Expr& typeName) {
    std::string name;
    const Expr* root = appendDottedName(typeName, name);
    if (root == nullptr) reject("an operator");
    Buffer<std::string_view> fields(arena_);
    Expr& message = parseItems(ExprKind::Message, typeName.begin, "}", [&](Children& children) {
      fields.push(parseName("a field name"));
      expect(":");
      children.push(&parseExpr());
    });
    message.name = arena_.copy(name);
    message.isAbsolute = root->isAbsolute;
    message.names = fields.finish();
    return message;
  }

  std::string_view source_;
  Arena& arena_;
  Diagnostics& diagnostics_;
  Lexer lexer_;
  TreeBuilder tree_;
  Token token_;
  Token previous_;
  int depth_ = 0;  // Of the expressions being read,
  int signs_ = 0;  // and of the unary operators.
  bool isScript_ = false;
  bool isInParenthesesAfterIn_ = false;
};

}  // namespace

Expr& parse(std::string_view source, Arena& arena) {
  Diagnostics diagnostics;
  if (!utf8::isValid(source)) {
    diagnostics.addAndThrow(static_cast<uint32_t>(utf8::firstInvalid(source)),
                            "the expression is not valid UTF-8");
  }
  Expr& root = Parser(source, arena, diagnostics).parseSource();
  diagnostics.throwIfAny();
  return root;
}

}  // namespace cel
