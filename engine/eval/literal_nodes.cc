// List, map and message literals.
#include "engine/eval/nodes.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

class LiteralNode : public Node {
 public:
  LiteralNode(const Expr& expr, Operands operands) : expr_(expr), operands_(operands) {}

 protected:
  ~LiteralNode() = default;

  const Expr& expr() const { return expr_; }
  size_t size() const { return operands_.size(); }

  // The item's value, an error, or absent if it is marked `?` and empty.
  Value evaluateItem(Context& context, size_t index) const {
    const Value value = operands_[index].evaluate(context);
    const Expr& item = expr_.child(index);
    if (!item.isOptionalItem) return value;
    if (!value.is(Kind::Optional)) return notOptionalError(context, value, item.begin);
    return value.asOptional() == nullptr ? Value::absent() : *value.asOptional();
  }

 private:
  const Expr& expr_;
  Operands operands_;
};

class ListNode final : public LiteralNode {
 public:
  using LiteralNode::LiteralNode;

  Value evaluate(Context& context) const override {
    ListBuilder list(context.arena(), size());
    for (size_t i = 0; i < size(); ++i) {
      const Value item = evaluateItem(context, i);
      if (item.isError()) return item;
      if (!item.is(Kind::Absent)) list.push(item);
    }
    return list.toList();
  }
};

class MapNode final : public LiteralNode {
 public:
  using LiteralNode::LiteralNode;

  Value evaluate(Context& context) const override {
    Table& table = Table::create(context, size() / 2);
    for (size_t i = 0; i < size(); i += 2) {
      const Value key = evaluateItem(context, i);
      if (key.isError()) return key;
      const Value value = evaluateItem(context, i + 1);
      if (value.isError()) return value;
      if (value.is(Kind::Absent)) continue;
      const Value added = addMapEntry(context, table, key, value);
      if (added.isError()) return locate(added, expr().child(i).begin);
    }
    return Value::map(&table);
  }
};

class MessageNode final : public LiteralNode {
 public:
  MessageNode(const Expr& expr, Operands operands, const Schema& schema)
      : LiteralNode(expr, operands), schema_(schema) {}

  Value evaluate(Context& context) const override {
    Buffer<FieldValue> fields(context.arena(), size());
    for (size_t i = 0; i < size(); ++i) {
      const Value value = evaluateItem(context, i);
      if (value.isError()) return value;
      if (!value.is(Kind::Absent)) fields.push({expr().names[i], value});
    }
    return locate(schema_.create(context, expr().name, fields.items()), expr().offset);
  }

 private:
  const Schema& schema_;
};

}  // namespace

Value notOptionalError(Context& context, Value value, uint32_t offset) {
  if (value.isError()) return value;
  return locate(context.fail("expected an optional, not {type}", value), offset);
}

Operand makeList(Arena& arena, const Expr& list, Operands items) {
  return makeNode<ListNode>(arena, list, items);
}

Operand makeMap(Arena& arena, const Expr& map, Operands keysAndValues) {
  return makeNode<MapNode>(arena, map, keysAndValues);
}

Operand makeMessage(Arena& arena, const Expr& message, Operands fields, const Schema& schema) {
  return makeNode<MessageNode>(arena, message, fields, schema);
}

}  // namespace cel
