// List, map and message literals.
#include "engine/eval/nodes.h"
#include "engine/stored/readings.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

class LiteralNode : public Node {
 public:
  LiteralNode(Arena& arena, const Expr& expr, Operands operands)
      : operands_(operands), items_(arena.allocate<Item>(operands.size())) {
    for (size_t i = 0; i < operands.size(); ++i) {
      items_[i] = {expr.child(i).begin, expr.child(i).isOptionalItem};
    }
  }

 protected:
  ~LiteralNode() = default;

  size_t size() const { return operands_.size(); }
  uint32_t offsetOf(size_t index) const { return items_[index].offset; }

  // The item's value, an error, or absent if it is marked `?` and empty.
  Value evaluateItem(Context& context, size_t index) const {
    const Value value = operands_[index].evaluate(context);
    if (!items_[index].isOptional) return value;
    if (!value.is(Kind::Optional)) return notOptionalError(context, value, offsetOf(index));
    return value.asOptional() == nullptr ? Value::absent() : *value.asOptional();
  }

 private:
  struct Item {
    uint32_t offset;
    bool isOptional;
  };

  Operands operands_;
  Item* items_;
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
      const Value added =
          addMapEntry(context, table, readOrKeep(context, key, Kind::String), value);
      if (added.isError()) return locate(added, offsetOf(i));
    }
    return Value::map(&table);
  }
};

class MessageNode final : public LiteralNode {
 public:
  MessageNode(Arena& arena, const Expr& expr, Operands operands, const Schema& schema)
      : LiteralNode(arena, expr, operands),
        schema_(schema),
        type_(arena.copy(expr.name)),
        names_(arena.allocate<std::string_view>(size())),
        offset_(expr.offset) {
    for (size_t i = 0; i < size(); ++i) names_[i] = arena.copy(expr.names[i]);
  }

  Value evaluate(Context& context) const override {
    Buffer<FieldValue> fields(context.arena(), size());
    for (size_t i = 0; i < size(); ++i) {
      const Value value = evaluateItem(context, i);
      if (value.isError()) return value;
      if (!value.is(Kind::Absent)) fields.push({names_[i], value});
    }
    return locate(schema_.create(context, type_, fields.items()), offset_);
  }

 private:
  const Schema& schema_;
  std::string_view type_;
  std::string_view* names_;
  uint32_t offset_;
};

}  // namespace

Value notOptionalError(Context& context, Value value, uint32_t offset) {
  if (value.isError()) return value;
  return locate(context.fail("expected an optional, not {type}", value), offset);
}

Operand makeList(Arena& arena, const Expr& list, Operands items) {
  return makeNode<ListNode>(arena, arena, list, items);
}

Operand makeMap(Arena& arena, const Expr& map, Operands keysAndValues) {
  return makeNode<MapNode>(arena, arena, map, keysAndValues);
}

Operand makeMessage(Arena& arena, const Expr& message, Operands fields, const Schema& schema) {
  return makeNode<MessageNode>(arena, arena, message, fields, schema);
}

}  // namespace cel
