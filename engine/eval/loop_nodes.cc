// The comprehension macros. Each builds its result directly, in time linear in its range.
#include "engine/check/mismatch.h"
#include "engine/eval/nodes.h"
#include "engine/stored/readings.h"
#include "engine/value/containers.h"
#include "engine/value/sorting.h"

namespace cel {
namespace {

std::string describeNotRangeValue(Context& /*context*/, std::span<const Value> details) {
  return describeNotRange(details[0].asText(), shortTypeName(details[1]),
                          wordingFor(details.subspan(1)));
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
  Loop(Arena& arena, const LoopPlan& plan)
      : operands_(plan.operands),
        stepsPerIteration_(plan.stepsPerIteration),
        firstSlot_(plan.firstSlot),
        // With three children the condition is the second, and with two it is the body.
        conditionOffset_(plan.expr.child(1).begin),
        hasTwoVariables_(plan.expr.names.size() == (plan.expr.loop == LoopKind::Reduce ? 3 : 2)),
        hasFilter_(operands_.size() == 3 && plan.expr.loop != LoopKind::MapOrFilteredList) {
    const Expr& second = plan.expr.child(1);
    if (plan.expr.name == "map" && operands_.size() == 3 && second.kind == ExprKind::Variable) {
      doubtfulName_ = arena.copy(second.name);
    }
  }

  Value range(Context& context) const { return operands_[0].evaluate(context); }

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
      const Value map = asContainer(context, body(context));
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
      context.slot(firstSlot_) = range.item(i);
      context.slot(firstSlot_ + 1) = passes;
      return body(context);
    });
  }

  Value reduce(Context& context, const Range& range) const {
    const bool hasStart = operands_.size() == 3;
    if (!hasStart && range.size() == 0) {
      return context.fail("fold() has no first element; use reduce(x, total, start, next)");
    }
    Value total;
    if (hasStart) {
      total = operands_[1].evaluate(context);
    } else {
      total = hasTwoVariables_ ? range.value(0) : range.item(0);
    }
    for (size_t i = hasStart ? 0 : 1; i < range.size() && !total.isError(); ++i) {
      const Arena::Mark mark = context.arena().mark();
      bind(context, range, i);
      context.slot(firstSlot_ + (hasTwoVariables_ ? 2 : 1)) = total;
      total = body(context);
      if (total.isSelfContained()) context.release(mark);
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

  size_t lastIndex() const { return operands_.size() - 1; }
  size_t filterIndex() const { return hasFilter_ ? 1 : kNoFilter; }
  Value body(Context& context) const { return operands_.back().evaluate(context); }

  void bind(Context& context, const Range& range, size_t i) const {
    context.spend(stepsPerIteration_);
    if (hasTwoVariables_) {
      context.slot(firstSlot_) = range.key(i);
      context.slot(firstSlot_ + 1) = range.value(i);
    } else {
      context.slot(firstSlot_) = range.item(i);
    }
  }

  // A bool or an error.
  Value test(Context& context, size_t operand) const {
    const Value value = operands_[operand].evaluate(context);
    if (value.is(Kind::Bool)) return value;
    if (value.isError() && !value.asError().isAboutInput && !doubtfulName_.empty()) {
      return context.fail(
          "no such variable '{text}', which map() takes for a condition here; to name a key and a "
          "value, use transformList or transformMap",
          Value::string(doubtfulName_));
    }
    return toCondition(context, "the condition", value, conditionOffset_);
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

  Operands operands_;
  std::string_view
      doubtfulName_;  // The `v` of `r.map(k, v, f)`, which may not be meant as a filter.
  uint64_t stepsPerIteration_;
  uint32_t firstSlot_;
  uint32_t conditionOffset_;
  bool hasTwoVariables_;
  bool hasFilter_;
};

template <Value (Loop::*Run)(Context&, const Range&) const>
class LoopNode final : public Node {
 public:
  LoopNode(Arena& arena, const LoopPlan& plan)
      : loop_(arena, plan), macro_(arena.copy(plan.expr.name)), offset_(plan.expr.offset) {}

  Value evaluate(Context& context) const override {
    Value range = loop_.range(context);
    if (!range.isContainer()) {
      range = asContainer(context, range);
      if (range.isError()) return range;
      if (!range.isContainer()) {
        return locate(context.fail(describeNotRangeValue, Value::string(macro_), range), offset_);
      }
    }
    return locate((loop_.*Run)(context, Range(context, range)), offset_);
  }

 private:
  Loop loop_;
  std::string_view macro_;
  uint32_t offset_;
};

class OptionalMapNode final : public Node {
 public:
  explicit OptionalMapNode(const LoopPlan& plan)
      : operands_(plan.operands),
        steps_(plan.stepsPerIteration),
        slot_(plan.firstSlot),
        receiverOffset_(plan.expr.begin),
        bodyOffset_(plan.expr.child(1).begin),
        wrapsResult_(plan.expr.loop == LoopKind::OptMap) {}

  Value evaluate(Context& context) const override {
    const Value receiver = operands_[0].evaluate(context);
    if (!receiver.is(Kind::Optional)) return notOptionalError(context, receiver, receiverOffset_);
    if (receiver.asOptional() == nullptr) return receiver;
    context.spend(steps_);
    context.slot(slot_) = *receiver.asOptional();
    const Value result = operands_[1].evaluate(context);
    if (result.isError()) return result;
    if (wrapsResult_) return context.makeOptional(result);
    return result.is(Kind::Optional) ? result : notOptionalError(context, result, bodyOffset_);
  }

 private:
  Operands operands_;
  uint64_t steps_;
  uint32_t slot_;
  uint32_t receiverOffset_;
  uint32_t bodyOffset_;
  bool wrapsResult_;
};

template <Value (Loop::*Run)(Context&, const Range&) const>
Operand makeLoopNode(Arena& arena, const LoopPlan& plan) {
  return makeNode<LoopNode<Run>>(arena, arena, plan);
}

}  // namespace

Operand makeLoop(Arena& arena, const LoopPlan& plan) {
  switch (plan.expr.loop) {
    case LoopKind::All: return makeLoopNode<&Loop::quantify<false>>(arena, plan);
    case LoopKind::Exists: return makeLoopNode<&Loop::quantify<true>>(arena, plan);
    case LoopKind::ExistsOne: return makeLoopNode<&Loop::existsOne>(arena, plan);
    case LoopKind::Filter: return makeLoopNode<&Loop::filter>(arena, plan);
    case LoopKind::TransformList: return makeLoopNode<&Loop::transformList>(arena, plan);
    case LoopKind::TransformMap: return makeLoopNode<&Loop::transformMap>(arena, plan);
    case LoopKind::TransformMapEntry: return makeLoopNode<&Loop::transformMapEntry>(arena, plan);
    case LoopKind::MapOrFilteredList: return makeLoopNode<&Loop::mapOrFilteredList>(arena, plan);
    case LoopKind::Reduce: return makeLoopNode<&Loop::reduce>(arena, plan);
    case LoopKind::SortBy: return makeLoopNode<&Loop::sortBy>(arena, plan);
    case LoopKind::OptMap:
    case LoopKind::OptFlatMap: break;
  }
  return makeNode<OptionalMapNode>(arena, plan);
}

}  // namespace cel
