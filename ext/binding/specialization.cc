#include "ext/binding/specialization.h"

#include <algorithm>

#include "engine/value/containers.h"
#include "ext/binding/inputs.h"

namespace cel::sql {
namespace {

using State = Knowledge::State;

const Expr* findMissing(const Expr& expr, const CheckedTree& tree,
                        std::span<const Knowledge> known) {
  if (expr.kind == ExprKind::Constant) return nullptr;  // It needs no variable.
  if (expr.kind == ExprKind::Variable) {
    const bool isNeeded = tree.variables[expr.slot].uses != 0;
    return isNeeded && known[expr.slot].state == State::Missing ? &expr : nullptr;
  }
  for (const Expr* child : expr.children) {
    if (const Expr* missing = findMissing(*child, tree, known)) return missing;
  }
  return nullptr;
}

}  // namespace

std::span<const Knowledge> readGiven(Context& context, const Schema& schema,
                                     const Expression& expression, const GivenValues& given,
                                     std::deque<json::Document>& documents) {
  size_t documentsUsed = 0;
  const auto nextDocument = [&]() -> json::Document& {
    if (documentsUsed == documents.size()) documents.emplace_back();
    return documents[documentsUsed++];
  };
  const Program& program = expression.program();
  if (given.activation != nullptr) {
    const Value root = readActivation(context, program, nextDocument(), given.activation,
                                      sqlite3_value_type(given.activation));
    if (root.isError()) throwBadData(describe(context, root.asError()));
    context.setActivation(root);
  }

  Buffer<Knowledge> known(context.arena(), program.variables().size());
  for (const Variable& variable : program.variables()) {
    const bool isInput = variable.declaration != Variable::kUndeclared;
    const Value value = isInput || given.activation == nullptr
                            ? Value::absent()
                            : findField(context, context.activation(), variable.name);
    const State otherwise = isInput || given.leavesOthersOpen ? State::Unknown : State::Missing;
    known.push(value.is(Kind::Absent) ? Knowledge{otherwise} : Knowledge{State::Given, value});
  }
  for (const Expression::Binding& binding : expression.bindings()) {
    sqlite3_value* value = given.inputs[binding.input];
    if (value == nullptr) continue;
    Value read = readUsualNamed<Subtypes::Honour>(binding, value);
    if (read.is(Kind::Absent))
      read = readUnusualNamed<Subtypes::Honour>(context, schema, binding, value, nextDocument);
    known.items()[binding.slot] = {State::Given, read};
  }
  return known.items();
}

GivenValues Specialization::copy(const Expression& expression, const GivenValues& given) {
  copies_.clear();
  bindings_.clear();
  inputs_.assign(given.inputs.size(), nullptr);
  const auto keep = [&](sqlite3_value* value) {
    return value == nullptr ? nullptr : copies_.emplace_back(duplicate(value)).get();
  };
  sqlite3_value* activation = keep(given.activation);
  for (const Expression::Binding& binding : expression.bindings()) {
    inputs_[binding.input] = keep(given.inputs[binding.input]);
    if (inputs_[binding.input] == nullptr) bindings_.push_back(binding);
  }
  return {activation, inputs_, given.leavesOthersOpen};
}

void Specialization::assign(const Compiler& compiler, const Expression& expression,
                            const Plan& lender, const GivenValues& given, Folder::Aim aim) {
  context_.setLimits(compiler.limits);
  context_.setInterruptCheck(compiler.interruptCheck);
  for (json::Document& document : documents_) document.releaseIfLarge();
  const std::span<const Knowledge> known =
      readGiven(context_, compiler.schema, expression, copy(expression, given), documents_);

  const CheckedTree& whole = expression.program().checked();
  const bool lacksAny = std::any_of(known.begin(), known.end(),
                                    [](const Knowledge& k) { return k.state == State::Missing; });
  missingVariable_ = lacksAny ? findMissing(*whole.root, whole, known) : nullptr;

  // The other half is for the tree and the plan.
  Folder folder(context_, whole, aim, known,
                {compiler.limits.maxSteps / 2, compiler.limits.maxMemoryBytes / 2});
  tree_ = folder.fold();
  saved_ = folder.saved();
  plan_ =
      cel::plan(context_, *tree_.root, makeScope(context_.arena(), tree_),
                {.schema = &compiler.schema, .preparing = Preparing::Borrow, .lender = &lender});
}

}  // namespace cel::sql
