// Variables, selections and indexes.
#include <array>

#include "engine/eval/nodes.h"
#include "engine/stored/readings.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

// Fills the variable's slot from the activation, and gives the value or absent.
[[gnu::always_inline]] inline Value fetchVariable(Context& context, const FieldName& name,
                                                  uint32_t slot) {
  const Value activation = context.activation();
  if (activation.is(Kind::Absent)) return activation;
  const Value value = findField(context, activation, name);
  if (!value.is(Kind::Absent)) context.slot(slot) = value;
  if (value.is(Kind::String)) context.arena().keep();  // It may have been unescaped there.
  return value;
}

class VariableNode final : public Node {
 public:
  VariableNode(Arena& arena, const Expr& variable)
      : name_(arena.copy(variable.name)), slot_(variable.slot), offset_(variable.offset) {}

  Value evaluate(Context& context) const override {
    const Value* recent = recallField(context.activation(), name_);
    return recent == nullptr || recent->is(Kind::Absent) ? fetch(context, recent != nullptr)
                                                         : *recent;
  }

 private:
  [[gnu::noinline]] Value fetch(Context& context, bool isKnownAbsent) const {
    const Value value = isKnownAbsent ? Value::absent() : fetchVariable(context, name_, slot_);
    return value.is(Kind::Absent) ? locate(missingVariableError(context, name_.text()), offset_)
                                  : value;
  }

  FieldName name_;
  uint32_t slot_;
  uint32_t offset_;
};

class VariableTestNode final : public Node {
 public:
  VariableTestNode(Arena& arena, const Expr& variable)
      : name_(arena.copy(variable.name)), slot_(variable.slot) {}

  Value evaluate(Context& context) const override {
    if (!context.slot(slot_).is(Kind::Unread)) return Value::boolean(true);
    const Value* recent = recallField(context.activation(), name_);
    return Value::boolean(
        !(recent != nullptr ? *recent : fetchVariable(context, name_, slot_)).is(Kind::Absent));
  }

 private:
  FieldName name_;
  uint32_t slot_;
};

template <Remember Which>
class SelectNode final : public Node {
 public:
  SelectNode(Arena& arena, const Expr& select, Access access, Operand operand)
      : operand_(operand),
        field_(arena.copy(select.name)),
        offset_(select.offset),
        access_(access) {}

  Value evaluate(Context& context) const override {
    Value operand = operand_.evaluate(context);
    if (!operand.is(Kind::Map)) {
      operand = asContainer(context, operand);
      if (!operand.is(Kind::Map)) {
        return locate(selectField(context, operand, field_.text(), access_), offset_);
      }
    }
    const Value* recent = Which == Remember::Always ? recallField(operand, field_) : nullptr;
    const Value found = recent != nullptr ? *recent : findField<Which>(context, operand, field_);
    if (access_ == Access::Plain && !found.is(Kind::Absent)) return found;
    return locate(outcomeOfLookup(context, operand, Value::string(field_.text()), found, access_),
                  offset_);
  }

 private:
  Operand operand_;
  FieldName field_;
  uint32_t offset_;
  Access access_;
};

class IndexNode final : public Node {
 public:
  IndexNode(const Call& call, Access access, Operands operands)
      : call_(call), access_(access), operands_(operands) {}

  Value evaluate(Context& context) const override {
    std::array values{operands_[0].evaluate(context), operands_[1].evaluate(context)};
    const Value result = selectIndex(context, values[0], values[1], access_);
    if (!result.is(Kind::Absent)) return locate(result, call_.offset());
    // What does not fit is the content of an optional, not the optional.
    if (values[0].is(Kind::Optional)) values[0] = *values[0].asOptional();
    return mismatchError(context, call_, values);
  }

 private:
  Call call_;
  Access access_;
  Operands operands_;
};

}  // namespace

Operand makeVariable(Arena& arena, const Expr& variable) {
  return {variable.slot, arena.make<VariableNode>(arena, variable)};
}

Operand makeVariableTest(Arena& arena, const Expr& variable) {
  return makeNode<VariableTestNode>(arena, arena, variable);
}

Operand makeSelect(Arena& arena, const Expr& select, Access access, Operand operand) {
  // A local is mostly a loop's variable, which has another value in each turn.
  return select.child(0).kind == ExprKind::Local
             ? makeNode<SelectNode<Remember::IfCostly>>(arena, arena, select, access, operand)
             : makeNode<SelectNode<Remember::Always>>(arena, arena, select, access, operand);
}

Operand makeIndex(Arena& arena, const Expr& call, Access access, Operands operands) {
  return makeNode<IndexNode>(arena, Call(arena, call), access, operands);
}

}  // namespace cel
