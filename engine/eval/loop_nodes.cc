// The comprehension macros. Each builds its result directly, in time linear in its range.
#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"
#include "engine/value/containers.h"
#include "engine/value/sorting.h"

namespace cel {
namespace {

std::string describeNotRangeValue(Context& /*context*/, std::span<const Value> details) {
  return describeNotRange(details[0].asText(), shortTypeName(details[1]));
}

// A list or map as a sequence of entries, where a list's keys are its indexes.
class Range {
 public:
  Range(Context& context, Value container) : isMap_(container.is(Kind::Map)) {
    if (isMap_) {
      entries_ = mapTable(context, container).entries();
    } else {
      items_ = listItems(context, container);
    }
  }

  bool isMap() const { return isMap_; }
  size_t size() const { return isMap_ ? entries_.size() : items_.size(); }
  Value key(size_t i) const {
    return isMap_ ? entries_[i].key : Value::integer(static_cast<int64_t>(i));
  }
  Value value(size_t i) const { return isMap_ ? entries_[i].value : items_[i]; }
  // What a loop with one variable visits.
  Value item(size_t i) const { return isMap_ ? entries_[i].key : items_[i]; }

 private:
  bool isMap_;
  std::span<const Value> items_;
  std::span<const Entry> entries_;
};

class Loop {
 public:
  explicit Loop(const LoopPlan& plan)
      : plan_(plan),
        hasTwoVariables_(plan.expr.names.size() == (plan.expr.loop == LoopKind::Reduce ? 3 : 2)) {}

  const LoopPlan& plan() const { return plan_; }

  template <bool Decisive>
  Value quantify(Context& context, const Range& range) const {
    Value undecided = Value::boolean(!Decisive);
    for (size_t i = 0; i < range.size(); ++i) {
      const Arena::Mark mark = context.arena().mark();
      bind(context, range, i);
      const Value holds = test(context, lastIndex());
      if (holds.is(Kind::Bool) && holds.asBool() == Decisive) return holds;
      if (holds.isError() && !undecided.isError()) {
        undecided = holds;
      } else {
        context.release(mark);
      }
    }
    return undecided;
  }

  Value existsOne(Context& context, const Range& range) const {
    size_t count = 0;
    const Value outcome = forEachMatch(context, range, lastIndex(), [&](size_t) {
      ++count;
      return Value::null();
    });
    return outcome.isError() ? outcome : Value::boolean(count == 1);
  }

  Value filter(Context& context, const Range& range) const {
    if (hasTwoVariables_ && range.isMap()) {
      return buildMap(context, range, lastIndex(), [&](Table& table, size_t i) {
        return addMapEntry(context, table, range.key(i), range.value(i));
      });
    }
    return buildList(context, range, lastIndex(), [&](size_t i) { return range.item(i); });
  }

  Value transformList(Context& context, const Range& range) const {
    return buildList(context, range, filterIndex(), [&](size_t) { return body(context); });
  }

  Value transformMap(Context& context, const Range& range) const {
    return buildMap(context, range, filterIndex(), [&](Table& table, size_t i) {
      const Value value = body(context);
      return value.isError() ? value : addMapEntry(context, table, range.key(i), value);
    });
  }

  Value transformMapEntry(Context& context, const Range& range) const {
    return buildMap(context, range, filterIndex(), [&](Table& table, size_t) {
      const Value map = body(context);
      if (map.isError()) return map;
      if (!map.is(Kind::Map)) return context.fail("expected a map, not {type}", map);
      for (const Entry& entry : mapTable(context, map).entries()) {
        const Value added = addMapEntry(context, table, entry.key, entry.value);
        if (added.isError()) return added;
      }
      return Value::null();
    });
  }

  Value mapOrFilteredList(Context& context, const Range& range) const {
    if (range.isMap()) return transformMap(context, range);
    if (range.size() == 0) return Value::list({});
    // The filter is a name from outside the loop, so it is the same for every element.
    const Value passes = test(context, 1);
    if (!passes.isTrue()) return passes.isError() ? passes : Value::list({});
    return buildList(context, range, kNoFilter, [&](size_t i) {
      context.slot(plan_.firstSlot) = range.item(i);
      context.slot(plan_.firstSlot + 1) = passes;
      return body(context);
    });
  }

  Value reduce(Context& context, const Range& range) const {
    const bool hasStart = plan_.operands.size() == 3;
    if (!hasStart && range.size() == 0) {
      return context.fail("fold() has no first element; use reduce(x, total, start, next)");
    }
    Value total;
    if (hasStart) {
      total = plan_.operands[1].evaluate(context);
    } else {
      total = hasTwoVariables_ ? range.value(0) : range.item(0);
    }
    for (size_t i = hasStart ? 0 : 1; i < range.size() && !total.isError(); ++i) {
      const Arena::Mark mark = context.arena().mark();
      bind(context, range, i);
      context.slot(plan_.firstSlot + (hasTwoVariables_ ? 2 : 1)) = total;
      total = body(context);
      if (total.kind() <= Kind::Double) context.release(mark);
    }
    return total;
  }

  Value sortBy(Context& context, const Range& range) const {
    if (range.isMap()) return context.fail("sortBy() needs a list, not a map");
    const Value keys = transformList(context, range);
    if (keys.isError()) return keys;
    ListBuilder items(context.arena(), range.size());
    for (size_t i = 0; i < range.size(); ++i) items.push(range.item(i));
    return sortByKeys(context, items.items(), keys.asItems());
  }

 private:
  // Operands are named by index, and the first is the range, never a condition.
  static constexpr size_t kNoFilter = 0;

  size_t lastIndex() const { return plan_.operands.size() - 1; }
  size_t filterIndex() const {
    return lastIndex() == 2 && plan_.expr.loop != LoopKind::MapOrFilteredList ? 1 : kNoFilter;
  }
  Value body(Context& context) const { return plan_.operands.back().evaluate(context); }

  void bind(Context& context, const Range& range, size_t i) const {
    context.spend(plan_.stepsPerIteration);
    if (hasTwoVariables_) {
      context.slot(plan_.firstSlot) = range.key(i);
      context.slot(plan_.firstSlot + 1) = range.value(i);
    } else {
      context.slot(plan_.firstSlot) = range.item(i);
    }
  }

  // A bool or an error.
  Value test(Context& context, size_t operand) const {
    const Value value = plan_.operands[operand].evaluate(context);
    if (value.is(Kind::Bool)) return value;
    const Expr& condition = plan_.expr.child(operand);
    if (value.isError() && condition.kind == ExprKind::Variable && plan_.expr.name == "map") {
      return context.fail(
          "no such variable '{text}', which map() takes for a condition here; to name a key and a "
          "value, use transformList or transformMap",
          Value::string(condition.name));
    }
    return notBoolError(context, "the condition", value, condition.begin);
  }

  // Calls `visit` for each entry that passes the condition. Gives the first error of either.
  template <typename Visit>
  Value forEachMatch(Context& context, const Range& range, size_t condition, Visit visit) const {
    for (size_t i = 0; i < range.size(); ++i) {
      bind(context, range, i);
      if (condition != kNoFilter) {
        const Arena::Mark mark = context.arena().mark();
        const Value passes = test(context, condition);
        if (passes.isError()) return passes;
        context.release(mark);
        if (!passes.asBool()) continue;
      }
      const Value outcome = visit(i);
      if (outcome.isError()) return outcome;
    }
    return Value::null();
  }

  template <typename MakeItem>
  Value buildList(Context& context, const Range& range, size_t condition, MakeItem makeItem) const {
    ListBuilder list(context.arena(), condition == kNoFilter ? range.size() : 0);
    const Value outcome = forEachMatch(context, range, condition, [&](size_t i) {
      const Value item = makeItem(i);
      list.push(item);
      return item;
    });
    return outcome.isError() ? outcome : list.toList();
  }

  template <typename AddEntries>
  Value buildMap(Context& context, const Range& range, size_t condition, AddEntries add) const {
    Table& table = Table::create(context, condition == kNoFilter ? range.size() : 0);
    const Value outcome =
        forEachMatch(context, range, condition, [&](size_t i) { return add(table, i); });
    return outcome.isError() ? outcome : Value::map(&table);
  }

  LoopPlan plan_;
  bool hasTwoVariables_;
};

template <Value (Loop::*Run)(Context&, const Range&) const>
class LoopNode final : public Node {
 public:
  explicit LoopNode(const LoopPlan& plan) : loop_(plan) {}

  Value evaluate(Context& context) const override {
    const Expr& expr = loop_.plan().expr;
    const Value range = loop_.plan().operands[0].evaluate(context);
    if (range.is(Kind::List) || range.is(Kind::Map)) {
      return locate((loop_.*Run)(context, Range(context, range)), expr.offset);
    }
    if (range.isError()) return range;
    return locate(context.fail(describeNotRangeValue, Value::string(expr.name), range),
                  expr.offset);
  }

 private:
  Loop loop_;
};

class OptionalMapNode final : public Node {
 public:
  explicit OptionalMapNode(const LoopPlan& plan) : plan_(plan) {}

  Value evaluate(Context& context) const override {
    const Value receiver = plan_.operands[0].evaluate(context);
    if (!receiver.is(Kind::Optional)) return notOptionalError(context, receiver, plan_.expr.begin);
    if (receiver.asOptional() == nullptr) return receiver;
    context.spend(plan_.stepsPerIteration);
    context.slot(plan_.firstSlot) = *receiver.asOptional();
    const Value result = plan_.operands[1].evaluate(context);
    if (result.isError()) return result;
    if (plan_.expr.loop == LoopKind::OptMap) return context.makeOptional(result);
    return result.is(Kind::Optional) ? result
                                     : notOptionalError(context, result, plan_.expr.child(1).begin);
  }

 private:
  LoopPlan plan_;
};

}  // namespace

Operand makeLoop(Arena& arena, const LoopPlan& plan) {
  switch (plan.expr.loop) {
    case LoopKind::All: return makeNode<LoopNode<&Loop::quantify<false>>>(arena, plan);
    case LoopKind::Exists: return makeNode<LoopNode<&Loop::quantify<true>>>(arena, plan);
    case LoopKind::ExistsOne: return makeNode<LoopNode<&Loop::existsOne>>(arena, plan);
    case LoopKind::Filter: return makeNode<LoopNode<&Loop::filter>>(arena, plan);
    case LoopKind::TransformList: return makeNode<LoopNode<&Loop::transformList>>(arena, plan);
    case LoopKind::TransformMap: return makeNode<LoopNode<&Loop::transformMap>>(arena, plan);
    case LoopKind::TransformMapEntry:
      return makeNode<LoopNode<&Loop::transformMapEntry>>(arena, plan);
    case LoopKind::MapOrFilteredList:
      return makeNode<LoopNode<&Loop::mapOrFilteredList>>(arena, plan);
    case LoopKind::Reduce: return makeNode<LoopNode<&Loop::reduce>>(arena, plan);
    case LoopKind::SortBy: return makeNode<LoopNode<&Loop::sortBy>>(arena, plan);
    case LoopKind::OptMap:
    case LoopKind::OptFlatMap: break;
  }
  return makeNode<OptionalMapNode>(arena, plan);
}

}  // namespace cel
