#include "engine/analysis/printer.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "engine/analysis/value_source.h"
#include "engine/base/ascii.h"
#include "engine/check/calls.h"
#include "engine/syntax/grammar.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

bool isLiteralOf(const Expr& expr, Kind kind) {
  return expr.kind == ExprKind::Literal && expr.value.is(kind);
}

bool isNumberLiteral(const Expr& expr) {
  return expr.kind == ExprKind::Literal && expr.value.isNumber() &&
         std::isfinite(expr.value.toDouble());
}

bool isBareWord(std::string_view name) {
  return isNameStart(name[0]) && std::all_of(name.begin(), name.end(), isNamePart) &&
         !isKeyword(name);
}

bool isSign(const Expr& expr) { return expr.isCall("-", 1) || expr.isCall("!", 1); }

Precedence precedenceOf(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Conditional: return kConditional;
    case ExprKind::Or: return kOr;
    case ExprKind::And: return kAnd;
    case ExprKind::Chain: return precedenceOf(expr.child(1));
    case ExprKind::Call:
      if (isSign(expr)) return kUnary;
      return cel::precedenceOf(expr.name) == kNotBinary ? kPrimary : cel::precedenceOf(expr.name);
    default: return kPrimary;
  }
}

bool usesLocal(const Expr& expr, uint32_t slot) {
  return (expr.kind == ExprKind::Local && expr.slot == slot) ||
         std::any_of(expr.children.begin(), expr.children.end(),
                     [&](const Expr* child) { return usesLocal(*child, slot); });
}

bool callsSum(const Expr& expr) {
  return expr.isCall("sum", 1) || std::any_of(expr.children.begin(), expr.children.end(),
                                              [](const Expr* child) { return callsSum(*child); });
}

// The sum of an empty list is the zero of its static type, which `[]` would lose.
std::string_view zeroOfEmptyList(Context& context, const Expr& literal) {
  if (!literal.value.is(Kind::List) || !literal.type->is(TypeKind::List) ||
      listSize(context, literal.value) != 0) {
    return {};
  }
  switch (literal.type->argument(0).kind) {
    case TypeKind::Uint: return "0u";
    case TypeKind::Double: return "0.0";
    case TypeKind::Duration: return R"(duration("0s"))";
    default: return {};
  }
}

// A scalar of its own static type reads back as that type.
bool mayBeNarrower(const Expr& expr) {
  if (!expr.isStandIn) return false;
  if (expr.kind != ExprKind::Literal) return true;
  return expr.type->isDynamic() || !expr.type->arguments.empty() || expr.value.is(Kind::Null);
}

class Printer {
 public:
  Printer(Context& context, const Environment& environment, const ExprSet& loosened)
      : context_(context),
        environment_(environment),
        loosened_(loosened),
        out_(context, environment.functions) {}

  Printed run(const Expr& root) {
    hasSum_ = callsSum(root);
    write(root, kConditional);
    printed_.text = out_.finish();
    return std::move(printed_);
  }

 private:
  // In parentheses if it binds less tightly than `least`.
  void write(const Expr& expr, int least) {
    const Printed::Part start = startPart();
    const bool isLoosened = loosened_.contains(&expr);
    const bool isEnclosed = isLoosened || precedenceOf(expr) < least;
    if (isEnclosed) out_ += isLoosened ? "dyn(" : "(";
    writeBare(expr);
    if (isEnclosed) out_ += ")";
    finishPart(start);
    // It is listed after its own parts, which are the likelier cause of a complaint within it.
    if (isLoosened || !mayBeNarrower(expr)) return;
    printed_.standIns.push_back(&expr);
    finishPart(start);
  }

  Printed::Part startPart() const {
    return {out_.size(), 0, static_cast<uint32_t>(printed_.standIns.size()), 0};
  }
  void finishPart(Printed::Part part) {
    part.end = out_.size();
    part.endOfStandIns = static_cast<uint32_t>(printed_.standIns.size());
    if (part.firstStandIn != part.endOfStandIns) printed_.parts.push_back(part);
  }

  void writeBare(const Expr& expr) {
    switch (expr.kind) {
      case ExprKind::Literal: return writeLiteral(expr);
      case ExprKind::Name:
      case ExprKind::Variable:
      case ExprKind::Local: return writeVariable(expr);
      case ExprKind::Constant: return writeConstant(expr);
      case ExprKind::Select: return writeSelect(expr, "proto.getExt(");
      case ExprKind::Has: return writeHas(expr.child(0));
      case ExprKind::Call: return writeCall(expr);
      case ExprKind::List: return writeItems(expr, "[", "]");
      case ExprKind::Map: return writeItems(expr, "{", "}");
      case ExprKind::Message:
        (out_ += expr.isAbsolute ? "." : "") += expr.name;
        return writeItems(expr, "{", "}");
      case ExprKind::And: return writeAll(expr.children, " && ", kAnd);
      case ExprKind::Or: return writeAll(expr.children, " || ", kOr);
      case ExprKind::Conditional: return writeConditional(expr);
      case ExprKind::Chain:
        write(expr.child(0), precedenceOf(expr));
        return writeAll(expr.children.subspan(1), "", kConditional);
      case ExprKind::Running: return;
      case ExprKind::Let: return expr.name.empty() ? writeScript(expr) : writeBind(expr);
      case ExprKind::Loop: return writeLoop(expr);
    }
  }

  void writeAll(std::span<Expr* const> parts, std::string_view separator, int least) {
    for (size_t i = 0; i < parts.size(); ++i) {
      if (i != 0) out_ += separator;
      write(*parts[i], least);
    }
  }

  // What is already as plain as its value stays as it was written: duration("7d"), not "604800s".
  void writeLiteral(const Expr& literal) {
    const Expr* written = literal.written;
    while (written != nullptr && written->isCall("dyn", 1)) written = written->child(0).written;
    const Value value = literal.value;
    if (const std::string_view zero = hasSum_ ? zeroOfEmptyList(context_, literal) : "";
        !zero.empty()) {
      ((out_ += "[") += zero) += "].slice(0, 0)";
      return;
    }
    if (written == nullptr) return out_.writeValue(value);
    const bool isMadeFromText =
        (value.is(Kind::Timestamp) || value.is(Kind::Duration) || value.is(Kind::Opaque)) &&
        written->kind == ExprKind::Call && !written->isMethod && written->children.size() == 1 &&
        isLiteralOf(written->child(0), Kind::String);
    if (isMadeFromText) {
      ((out_ += written->name) += "(").writeValue(written->child(0).value);
      out_ += ")";
    } else if (written->kind == ExprKind::List || written->kind == ExprKind::Map ||
               written->kind == ExprKind::Constant || isShorterAsWritten(literal)) {
      writeBare(*written);
    } else {
      out_.writeValue(value);
    }
  }

  // As `lists.range(30000)` is.
  bool isShorterAsWritten(const Expr& literal) {
    const Value value = literal.value;
    const size_t size = value.isText()         ? value.asText().size()
                        : value.is(Kind::List) ? listSize(context_, value)
                        : value.is(Kind::Map)  ? mapTable(context_, value).entries().size()
                                               : 0;
    const Expr& written = *literal.written;
    return size > kLargestWorkedOut && precedenceOf(written) == kPrimary &&
           (written.kind == ExprKind::Call || written.kind == ExprKind::Loop) &&
           !usesGivenValue(written);
  }

  bool usesGivenValue(const Expr& expr) {
    context_.spend(1);
    if (expr.kind == ExprKind::Literal)
      return expr.written != nullptr && usesGivenValue(*expr.written);
    return expr.kind == ExprKind::Variable ||
           std::any_of(expr.children.begin(), expr.children.end(),
                       [this](const Expr* child) { return usesGivenValue(*child); });
  }

  // A name that was found through the container means nothing without it.
  void writeConstant(const Expr& constant) {
    if (constant.children.empty() || !environment_.container.empty()) {
      return out_.writeValue(constant.value);
    }
    writeBare(constant.child(0));
  }

  void writeName(std::string_view name, bool isBare) {
    const std::string_view quote = isBare ? "" : "`";
    ((out_ += quote) += name) += quote;
  }
  void writeLocalName(std::string_view name) {
    writeName(name, isBareWord(name) && !isReserved(name));
  }
  void writeVariable(const Expr& variable) {
    if (variable.isAbsolute) out_ += ".";
    // Backticks keep a variable from being taken for a type.
    if (variable.isQuoted && variable.kind != ExprKind::Local)
      return writeName(variable.name, false);
    writeLocalName(variable.name);
  }

  void writeReceiver(const Expr& access) {
    const Expr& receiver = access.child(0);
    // The key is missing, so the rest of the map does not matter, and may be nobody's business.
    if (access.alwaysFails && isLiteralOf(receiver, Kind::Map) && !access.isMethod &&
        access.kind != ExprKind::Loop) {
      out_ += "{}";
    } else if (access.kind == ExprKind::Select && receiver.isStandIn &&
               receiver.value.is(Kind::Type)) {
      // `int.k` would be a field of a variable.
      out_ += "dyn(";
      writeBare(receiver);
      out_ += ")";
    } else {
      write(receiver, isNumberLiteral(receiver) ? kPrimary + 1 : kPrimary);
    }
  }

  void writeSelect(const Expr& select, std::string_view extensionMacro) {
    if (select.isExtension) {
      out_ += extensionMacro;
      write(select.child(0), kConditional);
      ((out_ += ", ") += select.name) += ")";
      return;
    }
    writeReceiver(select);
    out_ += select.isOptionalSelect ? ".?" : ".";
    writeName(select.name, isBareWord(select.name));
  }

  void writeHas(const Expr& operand) {
    if (operand.isExtension) return writeSelect(operand, "proto.hasExt(");
    out_ += "has(";
    writeBare(operand);
    out_ += ")";
  }

  void writeCall(const Expr& call) {
    const Precedence precedence = precedenceOf(call);
    if (precedence == kUnary) return writeSign(call);
    if (precedence != kPrimary) {
      write(call.child(0), precedence);
      ((out_ += " ") += call.name) += " ";
      return write(call.child(1), precedence + 1);
    }
    if (call.name == kInterpolationOperator) return writeInterpolation(call);
    if (call.name == kIndexOperator || call.name == kOptionalIndexOperator) {
      writeReceiver(call);
      out_ += call.name == kIndexOperator ? "[" : "[?";
      write(call.child(1), kConditional);
      out_ += "]";
      return;
    }
    if (call.isMethod) writeReceiver(call);
    ((out_ += call.isMethod || call.isAbsolute ? "." : "") += call.name) += "(";
    if (call.isCall("dyn", 1) && !call.isMethod) {
      writeBare(call.child(0));  // It is as loose as it can be.
    } else {
      writeAll(call.children.subspan(call.isMethod ? 1 : 0), ", ", kConditional);
    }
    out_ += ")";
  }

  // The parser drops a pair of like signs, and with them the error that either might give.
  void writeSign(const Expr& call) {
    const Expr& operand = call.child(0);
    const bool wouldPair = operand.isCall(call.name, 1) ||
                           (isNumberLiteral(operand) && std::signbit(operand.value.toDouble()));
    out_ += call.name;
    write(operand, wouldPair ? kPrimary + 1 : kUnary);
  }

  void writeInterpolation(const Expr& call) {
    out_ += "f\"";
    std::string text;  // Neighbours are joined first, since "$" and "{" could come from two.
    for (const Expr* part : call.children) {
      if (isLiteralOf(*part, Kind::String)) {
        text += part->value.asText();
        if (text.size() > kLongestJoined) out_.writeEscaped(takeAllButDollar(text), true);
        continue;
      }
      out_.writeEscaped(std::exchange(text, {}), true);
      out_ += "${";
      write(*part, kConditional);
      out_ += "}";
    }
    out_.writeEscaped(text, true);
    out_ += "\"";
  }

  static std::string takeAllButDollar(std::string& text) {
    const bool endsInDollar = text.ends_with('$');
    if (endsInDollar) text.pop_back();
    return std::exchange(text, endsInDollar ? "$" : "");
  }

  void writeItems(const Expr& container, std::string_view opener, std::string_view closer) {
    const size_t stride = container.kind == ExprKind::Map ? 2 : 1;
    out_ += opener;
    for (size_t i = 0; i < container.children.size(); i += stride) {
      const Expr& item = container.child(i + stride - 1);
      (out_ += i == 0 ? "" : ", ") += item.isOptionalItem ? "?" : "";
      if (container.kind == ExprKind::Map) write(container.child(i), kConditional);
      if (container.kind == ExprKind::Message) {
        writeName(container.names[i], isBareWord(container.names[i]));
      }
      if (container.kind != ExprKind::List) out_ += ": ";
      write(item, kConditional);
    }
    out_ += closer;
  }

  void writeConditional(const Expr& expr) {
    for (size_t i = 0; i + 1 < expr.children.size(); ++i) {
      write(expr.child(i), kOr);
      out_ += i % 2 == 0 ? " ? " : " : ";
    }
    write(*expr.children.back(), kConditional);
  }

  void writeScript(const Expr& script) {
    out_.enterScript();
    for (size_t i = 0; i < script.names.size(); ++i) {
      if (script.child(i).kind == ExprKind::Literal) continue;  // Its uses have been replaced.
      out_ += "let ";
      writeLocalName(script.names[i]);
      out_ += " = ";
      write(script.child(i), kConditional);
      out_ += "; ";
    }
    write(*script.children.back(), kConditional);
  }

  void startBind(std::string_view name, const Expr& value) {
    out_ += "cel.bind(";
    writeLocalName(name);
    out_ += ", ";
    write(value, kConditional);
    out_ += ", ";
  }
  void writeBind(const Expr& let) {
    startBind(let.names[0], let.child(0));
    write(let.child(1), kConditional);
    out_ += ")";
  }

  // `r.map(a, b, c)` has two meanings, told apart by whether `b` is a name that `c` mentions.
  // Folding can change that, and the text must then be such that the meaning stays.
  void writeLoop(const Expr& loop) {
    const bool namesOuterValue = loop.loop == LoopKind::MapOrFilteredList;
    const bool needsBind = namesOuterValue && loop.child(1).kind == ExprKind::Literal;
    const bool lostMention =
        loop.loop == LoopKind::TransformMap && !usesLocal(*loop.children.back(), loop.slot + 1);
    if (needsBind) startBind(loop.names[1], loop.child(1));
    writeReceiver(loop);
    ((out_ += ".") += lostMention ? "transformMap" : loop.name) += "(";
    for (const std::string_view name : loop.names) {
      writeLocalName(name);
      out_ += ", ";
    }
    if (loop.children.size() == 3 && !namesOuterValue) {
      const Expr& third = loop.child(1);
      write(third, kConditional);
      out_ += loop.name == "map" && third.isStandIn && isName(third) ? " && true, " : ", ";
    }
    write(*loop.children.back(), kConditional);
    out_ += needsBind ? "))" : ")";
  }

  static bool isName(const Expr& expr) {
    return expr.kind == ExprKind::Variable || expr.kind == ExprKind::Local ||
           expr.kind == ExprKind::Constant;
  }

  // Joined text is written out once it is this long, so that the writer's limit bounds it.
  static constexpr size_t kLongestJoined = 4096;
  // In items or bytes.
  static constexpr size_t kLargestWorkedOut = 1000;

  Context& context_;
  const Environment& environment_;
  const ExprSet& loosened_;
  SourceWriter out_;
  Printed printed_;
  bool hasSum_ = false;
};

}  // namespace

Printed print(Context& context, const Expr& root, const Environment& environment,
              const ExprSet& loosened) {
  return Printer(context, environment, loosened).run(root);
}

}  // namespace cel
