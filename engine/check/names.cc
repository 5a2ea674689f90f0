#include "engine/check/names.h"

#include <array>

#include "engine/base/concat.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/syntax/advice.h"

namespace cel {
namespace {

constexpr std::array<std::string_view, 13> kTypeNames{
    "bool", "int",       "uint",          "double", "string",           "bytes",          "list",
    "map",  "null_type", "optional_type", "type",   kTimestampTypeName, kDurationTypeName};

}  // namespace

Names::Names(Context& context, const Environment& environment)
    : context_(context),
      environment_(environment),
      locals_(context.arena()),
      variables_(context.arena()),
      variableSlots_(context.arena(), 0) {}

uint32_t Names::pushLocal(std::string_view name, const Type& type) {
  locals_.push({name, &type});
  localSlotCount_ = std::max(localSlotCount_, nextLocalSlot());
  return nextLocalSlot() - 1;
}

// In the container `a.b`, the name `x` may mean `a.b.x`, `a.x` or `x`, in that order.
template <typename Try>
bool Names::tryInContainer(std::string_view name, bool isAbsolute, Try tryName) {
  std::string_view scope = isAbsolute ? "" : environment_.container;
  while (!scope.empty()) {
    candidate_.assign(scope).append(".").append(name);
    if (tryName(std::string_view(candidate_))) return true;
    const size_t dot = scope.rfind('.');
    scope = scope.substr(0, dot == std::string_view::npos ? 0 : dot);
  }
  return tryName(name);
}

std::optional<uint32_t> Names::findLocal(const Expr& name) {
  if (name.isAbsolute) return std::nullopt;
  for (uint32_t slot = nextLocalSlot(); slot-- > 0;) {
    if (slot % 4 == 0) context_.spend(1);
    if (locals_.items()[slot].name == name.name) return slot;
  }
  return std::nullopt;
}

std::optional<uint32_t> Names::findDeclaration(std::string_view name, bool isAbsolute) {
  std::optional<uint32_t> found;
  tryInContainer(name, isAbsolute, [&](std::string_view candidate) {
    context_.spend(environment_.variables.size() / 4);
    for (uint32_t i = 0; i < environment_.variables.size() && !found; ++i) {
      if (environment_.variables[i].name == candidate) found = i;
    }
    return found.has_value();
  });
  return found;
}

std::optional<Value> Names::findConstant(std::string_view name) {
  Arena& arena = context_.arena();
  if (std::find(kTypeNames.begin(), kTypeNames.end(), name) != kTypeNames.end() ||
      !environment_.functions.findOpaqueType(name).empty() ||
      environment_.schema.findMessage(arena, name) != nullptr) {
    return Value::type(arena.copy(name));
  }
  if (const std::optional<int64_t> number = environment_.schema.findEnumValue(name)) {
    return Value::integer(*number);
  }
  return std::nullopt;
}

bool Names::resolve(Expr& expr) {
  dottedName_.clear();
  const Expr* root = appendDottedName(expr, dottedName_);
  if (root == nullptr) return false;
  context_.spend(dottedName_.size() / kBytesScannedPerStep);
  if (!findLocal(*root)) {
    if (const std::optional<uint32_t> declared = findDeclaration(dottedName_, root->isAbsolute)) {
      makeDeclared(expr, *declared);
      return true;
    }
    if (!root->isQuoted && !findDeclaration(root->name, root->isAbsolute) &&
        resolveAsConstant(expr, *root)) {
      return true;
    }
  }
  return root == &expr && resolveAsData(expr);
}

bool Names::resolveAsData(Expr& expr) {
  if (const std::optional<uint32_t> slot = findLocal(expr)) {
    expr.kind = ExprKind::Local;
    expr.slot = *slot;
    expr.type = locals_.items()[*slot].type;
  } else if (const std::optional<uint32_t> declared = findDeclaration(expr.name, expr.isAbsolute)) {
    makeDeclared(expr, *declared);
  } else if (environment_.allowsUndeclared) {
    makeUndeclared(expr);
  }
  return expr.kind != ExprKind::Name;
}

bool Names::resolveAsConstant(Expr& expr, const Expr& root) {
  std::optional<Value> constant;
  tryInContainer(dottedName_, root.isAbsolute, [&](std::string_view candidate) {
    constant = findConstant(candidate);
    return constant.has_value();
  });
  if (!constant) return false;
  std::span<Expr*> children;
  const Type* type = &scalarTypeOf(*constant);
  if (environment_.allowsUndeclared) {  // A key of the activation may yet hide the constant.
    Expr* access = context_.arena().make<Expr>(expr);
    children = context_.arena().copy<Expr*>({{access}});
    type = &kDynType;
    for (; access->kind == ExprKind::Select; access = access->children[0]) access->type = type;
    makeUndeclared(*access);
    if (access != children[0]) discountUse(*access);
  }
  expr.kind = ExprKind::Constant;
  expr.value = *constant;
  expr.children = children;
  expr.type = type;
  return true;
}

void Names::makeDeclared(Expr& expr, uint32_t declaration) {
  const Declaration& declared = environment_.variables[declaration];
  makeVariable(expr, {context_.arena().copy(declared.name), declaration}, *declared.type);
}

void Names::makeUndeclared(Expr& name) { makeVariable(name, {name.name}, kDynType); }

void Names::makeVariable(Expr& expr, Variable variable, const Type& type) {
  const Value key = Value::string(variable.name);
  if (variableSlots_.insert(context_, key, Value::uinteger(variables_.size()))) {
    variables_.push(variable);
  }
  expr.kind = ExprKind::Variable;
  expr.name = variable.name;
  expr.slot = static_cast<uint32_t>(variableSlots_.find(context_, key).asUint());
  expr.children = {};
  expr.type = &type;
  ++variables_.items()[expr.slot].uses;
}

void Names::discountUse(const Expr& expr) {
  if (expr.kind == ExprKind::Variable) --variables_.items()[expr.slot].uses;
}

void Names::resolveNamespacedCall(Expr& call) {
  dottedName_.clear();
  const Expr* root = call.isMethod ? appendDottedName(call.child(0), dottedName_) : nullptr;
  if (root == nullptr) return;
  dottedName_.append(".").append(call.name);
  tryInContainer(dottedName_, root->isAbsolute, [&](std::string_view candidate) {
    const std::span<const Overload* const> overloads = environment_.functions.find(candidate);
    if (overloads.empty()) return false;
    call.name = overloads[0]->function->name;
    call.offset = call.begin;
    call.isMethod = false;
    call.children = call.children.subspan(1);
    return true;
  });
}

const Type* Names::resolveMessage(Expr& message) {
  const Type* type = nullptr;
  tryInContainer(message.name, message.isAbsolute, [&](std::string_view candidate) {
    type = environment_.schema.findMessage(context_.arena(), candidate);
    if (type != nullptr) message.name = context_.arena().copy(candidate);
    return type != nullptr;
  });
  return type;
}

std::string Names::describeUndeclared(std::string_view name) const {
  std::vector<std::string_view> known;
  for (const Local& local : locals_.items()) known.push_back(local.name);
  for (const Declaration& declared : environment_.variables) known.push_back(declared.name);
  return cel::describeUndeclared(name, known);
}

std::string describeUndeclared(std::string_view name, std::span<const std::string_view> known) {
  std::string advice = didYouMean(name, known);
  if (advice.empty()) advice = adviceForVariable(name);
  return concat("undeclared variable ", inQuotes(name), advice);
}

}  // namespace cel
