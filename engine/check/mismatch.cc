#include "engine/check/mismatch.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/syntax/advice.h"
#include "engine/syntax/ast.h"
#include "engine/syntax/macros.h"

namespace cel {
namespace {

constexpr std::string_view kNullAdvice = "; test for null first, as in x != null && x > 0";

std::string adviceForJson(const Wording& words) {
  return concat("; if the text holds JSON, ", words.passAsJson);
}

bool isNumber(std::string_view type) { return type == "int" || type == "uint" || type == "double"; }
bool isOperator(std::string_view name) { return !isNameStart(name[0]) || name == "in"; }

std::string adviceForOperator(std::string_view name, std::span<const std::string> types,
                              const Wording& words) {
  const auto has = [&](std::string_view type) {
    return std::find(types.begin(), types.end(), type) != types.end();
  };
  const bool hasNumber = std::any_of(types.begin(), types.end(), isNumber);
  if (name == kIndexOperator && types[0] == "string") {
    return concat("; for a character use charAt(i), or if the text holds JSON, ", words.passAsJson);
  }
  if (name == "in" && types[1] == "string") {
    return concat("; use text.contains(part), or a list in square brackets, or ", words.passJson);
  }
  if (name == "in")
    return "; the right side is a list or map of the left's type, as in x in [1, 2]";
  if (name == kIndexOperator || name == kOptionalIndexOperator) return {};
  if (has("string") && has("timestamp")) return "; convert the text with timestamp(x)";
  if (has("string") && has("duration")) {
    return "; convert the text with timestamp(x) or duration(x)";
  }
  if (has("string") && hasNumber && name == "+") {
    return "; convert one side, with string(x) to join text or int(x) to add";
  }
  if (has("string") && hasNumber) return "; convert the text with int(x) or double(x)";
  if (has("timestamp") && hasNumber) return "; use timestamp(seconds) or duration(\"1d\")";
  if (has("bool") && hasNumber) return "; a bool is true or false, and ranges are a < x && x < b";
  if (has("int") && has("uint")) return "; convert one side with int(x) or uint(x)";
  if (has("double") && name == "%") return "; convert with int(x)";
  if (hasNumber && name == "!") return concat("; ", words.passFlag);
  return {};
}

std::string listSignatures(std::span<const Overload* const> overloads) {
  constexpr size_t kMostShown = 4;
  std::string text;
  for (size_t i = 0; i < std::min(overloads.size(), kMostShown); ++i) {
    const std::string signature = toString(*overloads[i]);
    text += concat(i == 0 ? "; write " : " or ", signature.substr(0, signature.rfind(" -> ")));
  }
  return overloads.size() > kMostShown ? concat(text, ", or see ", wording().listOfFunctions)
                                       : text;
}

std::string adviceForMismatch(std::string_view name, std::span<const Overload* const> overloads,
                              std::span<const std::string> types, const Wording& words) {
  for (const std::string& type : types) {
    if (type == "null") return std::string(kNullAdvice);
    if (type.starts_with("optional")) return "; unwrap the optional with orValue(x) or value()";
  }
  if (isOperator(name)) return adviceForOperator(name, types, words);
  if (name == "contains" && types[0].starts_with("list")) return "; use x in list";
  const bool wantsList = !types.empty() && overloads[0]->parameters[0]->is(TypeKind::List);
  return concat(listSignatures(overloads),
                wantsList && types[0] == "string" ? adviceForJson(words) : "");
}

std::string_view lastPart(std::string_view name) { return name.substr(name.rfind('.') + 1); }

std::string adviceForUnknownFunction(const Registry& functions, std::string_view name,
                                     bool isMethod) {
  for (const Macro& macro : macros()) {
    if (lastPart(macro.name) == name) return concat("; write it as in ", macro.example);
  }
  if (std::string tip = adviceForFunction(name); !tip.empty()) return tip;
  std::vector<std::string_view> names;
  for (const bool sameStyle : {true, false}) {  // Of equally near names, the first wins.
    for (const Overload& overload : functions.overloads()) {
      if ((overload.isMethod == isMethod) == sameStyle) names.push_back(overload.function->name);
    }
  }
  for (const Macro& macro : macros()) names.push_back(macro.name);
  for (const std::string_view known : names) {
    if (equalIgnoringCase(known, name)) return concat("; did you mean ", inQuotes(known), "?");
  }
  for (const std::string_view known : names) {
    if (equalIgnoringCase(lastPart(known), name)) {
      return concat("; did you mean ", inQuotes(known), "?");
    }
  }
  return didYouMean(name, names);
}

}  // namespace

Wording wordingFor(std::span<const Value> operands) {
  Wording words = wording();
  const auto text = std::find_if(operands.begin(), operands.end(), [](Value operand) {
    return operand.isStored() && operand.isText();
  });
  if (text == operands.end()) {
    words.passAsJson = "as it does when a document is encoded twice, read it with json.decode(x)";
    words.passJson = Wording().passJson;
  } else if (text->asText().starts_with("\"{") || text->asText().starts_with("\"[")) {
    words.passAsJson = "it was encoded twice, so write json.decode(json.decode(x))";
    words.passJson = "for JSON that was encoded twice, json.decode(json.decode(x))";
  }
  return words;
}

std::string describeMismatch(std::string_view name, bool isMethod,
                             std::span<const Overload* const> overloads,
                             std::span<const std::string> types, const Wording& words) {
  return concat("no overload for ", showCall(name, isMethod, types),
                adviceForMismatch(name, overloads, types, words));
}

std::string describeUnknownFunction(const Registry& functions, std::string_view name, bool isMethod,
                                    std::span<const std::string> types) {
  if (isMethod && name == "length") return "no method 'length'; use size(x)";
  if (const auto namesakes = functions.find(name); !namesakes.empty()) {
    return concat("no overload for ", showCall(name, isMethod, types), listSignatures(namesakes));
  }
  const bool knowsReceiver = isMethod && types[0] != "dyn";
  return concat("no function ", inQuotes(name), knowsReceiver ? concat(" on ", types[0]) : "",
                adviceForUnknownFunction(functions, name, isMethod));
}

std::string describeNotBool(std::string_view subject, std::string_view type, const Wording& words) {
  std::string advice;
  if (type == "int") advice = concat("; compare it, or ", words.passFlag);
  if (type == "string") advice = subject == "'||'" ? "; join text with '+'" : "; compare it";
  if (type == "null") advice = "; write x == true for a flag that may be null";
  if (type.starts_with("optional")) advice = "; use hasValue() or orValue(false)";
  return concat(subject, " needs a bool, not ", type, advice);
}

std::string describeNoFields(std::string_view field, std::string_view type, const Wording& words) {
  std::string advice;
  if (type == "string" || type == "bytes") advice = adviceForJson(words);
  if (type == "null") advice = "; test it with has() first";
  if (type.starts_with("list")) advice = "; index it, or use exists(x, ...) or map(x, ...)";
  if (field == "length" || field == "size") advice = "; use size(x)";
  return concat("cannot select ", inQuotes(field), " from ", type, advice);
}

std::string describeNotRange(std::string_view macro, std::string_view type, const Wording& words) {
  std::string advice;
  if (type == "string" || type == "bytes") advice = adviceForJson(words);
  if (type == "null") advice = "; test for null first";
  if (type.starts_with("optional")) advice = "; unwrap the optional with orValue([])";
  return concat(macro, "() needs a list or a map, not ", type, advice);
}

}  // namespace cel
