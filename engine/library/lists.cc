// The list functions of cel-go's extension and of Kubernetes.
#include <array>

#include "engine/base/failure.h"
#include "engine/library/libraries.h"
#include "engine/stored/equality.h"
#include "engine/stored/readings.h"
#include "engine/value/arithmetic.h"
#include "engine/value/containers.h"
#include "engine/value/sorting.h"
#include "engine/value/time.h"

namespace cel {
namespace {

Value slice(Context& context, Arguments args) {
  const std::span<const Value> items = listItems(context, args[0]);
  const int64_t start = args[1].asInt();
  const int64_t end = args[2].asInt();
  if (start < 0 || start > end || end > std::ssize(items)) {
    return context.fail("the indexes of slice({}, {}) are out of range for a list of size {}",
                        args[1], args[2], Value::integer(std::ssize(items)));
  }
  return Value::list(items.subspan(static_cast<size_t>(start), static_cast<size_t>(end - start)));
}

void appendFlattened(Context& context, Value list, int64_t levels, int depth, ListBuilder& out) {
  checkValueDepth(depth);
  const std::span<const Value> items = listItems(context, list);
  context.spend(items.size());
  for (const Value item : items) {
    if (item.is(Kind::List) && depth < levels) {
      appendFlattened(context, item, levels, depth + 1, out);
    } else {
      out.push(item);
    }
  }
}

Value flatten(Context& context, Arguments args) {
  const int64_t levels = args.size() == 1 ? 1 : args[1].asInt();
  if (levels < 0) return context.fail("the depth {} is negative", args[1]);
  ListBuilder flat(context.arena());
  appendFlattened(context, args[0], levels, 0, flat);
  return flat.toList();
}

Value distinct(Context& context, Arguments args) {
  Table& seen = Table::create(context, args[0].asItems().size());
  for (const Value item : args[0].asItems()) seen.insert(context, item);
  ListBuilder firsts(context.arena(), seen.size());
  for (const Entry& entry : seen.entries()) firsts.push(entry.key);
  return firsts.toList();
}

Value reverseList(Context& context, Arguments args) {
  const std::span<Value> items = context.arena().copy(args[0].asItems());
  std::reverse(items.begin(), items.end());
  return Value::list(items);
}

Value sort(Context& context, Arguments args) {
  return sortByKeys(context, args[0].asItems(), args[0].asItems());
}

Value range(Context& context, Arguments args) {
  const int64_t count = std::max<int64_t>(args[0].asInt(), 0);
  ListBuilder numbers(context.arena(), static_cast<uint64_t>(count));
  context.spend(static_cast<uint64_t>(count));
  for (int64_t number = 0; number < count; ++number) numbers.push(Value::integer(number));
  return numbers.toList();
}

Value addToSum(Context& context, Value total, Value item) {
  if (total.isNumber() && item.isNumber() && (total.is(Kind::Double) || item.is(Kind::Double))) {
    return Value::real(total.toDouble() + item.toDouble());
  }
  if (total.kind() != item.kind())
    return context.fail("sum() cannot add {type} to {type}", item, total);
  if (item.is(Kind::Uint)) return Add::integers(context, total.asUint(), item.asUint());
  if (item.is(Kind::Int)) return Add::integers(context, total.asInt(), item.asInt());
  const Value added = Add::integers(context, total.asNanos(), item.asNanos());
  return added.isError() ? durationRangeError(context) : Value::duration(added.asInt());
}

constexpr Value kZero = Value::integer(0);
constexpr Value kZeroUint = Value::uinteger(0);
constexpr Value kZeroDouble = Value::real(0);
constexpr Value kZeroDuration = Value::duration(0);

template <const Value& Zero>
Value sum(Context& context, Arguments args) {
  const std::span<const Value> items = args[0].asItems();
  if (items.empty()) return Zero;
  Value total = readOrKeep(context, items[0], Kind::Double);
  if (!total.isNumber() && !total.is(Kind::Duration)) {
    return context.fail("sum() needs numbers or durations, not {type}", total);
  }
  for (size_t i = 1; i < items.size() && !total.isError(); ++i) {
    total = addToSum(context, total, readOrKeep(context, items[i], Kind::Double));
  }
  return total;
}

template <bool (*Wins)(std::partial_ordering)>
Value extremeItem(Context& context, Arguments args) {
  const std::span<const Value> items = args[0].asItems();
  if (items.empty()) return context.fail("an empty list has no min() or max()");
  Value best = items[0];
  for (const Value item : items) {
    if (!haveOrder(best, item)) return noOrderError(context, best, item);
    if (Wins(compare(context, item, best))) best = item;
  }
  return best;
}

Value isSorted(Context& context, Arguments args) {
  const std::span<const Value> items = args[0].asItems();
  for (size_t i = 0; i < items.size(); ++i) {
    const Value previous = items[i == 0 ? 0 : i - 1];
    if (!haveOrder(previous, items[i])) return noOrderError(context, previous, items[i]);
    if (std::is_gt(compare(context, previous, items[i]))) return Value::boolean(false);
  }
  return Value::boolean(true);
}

template <bool FromEnd>
Value indexOfItem(Context& context, Arguments args) {
  const std::span<const Value> items = listItems(context, args[0]);
  for (size_t i = 0; i < items.size(); ++i) {
    const size_t index = FromEnd ? items.size() - 1 - i : i;
    context.spend(1);
    if (equalAsUsed(context, items[index], args[1]))
      return Value::integer(static_cast<int64_t>(index));
  }
  return Value::integer(-1);
}

Value includes(Context& context, Arguments args) {
  if (!args[0].is(Kind::List) && equalAsUsed(context, args[0], args[1]))
    return Value::boolean(true);
  const std::array operands{readOrKeep(context, args[0], Kind::List), args[1]};
  return Value::boolean(operands[0].is(Kind::List) &&
                        indexOfItem<false>(context, operands).asInt() >= 0);
}

}  // namespace

Library listFunctions() {
  return {"lists",
          {
              {.name = "slice",
               .description = "From one index up to, but not including, another.",
               .example = "[5, 6, 7, 8].slice(1, 3)",
               .result = "[6,7]",
               .overloads = {{"list(A).(int, int) -> list(A)", slice}}},
              {.name = "flatten",
               .description =
                   "Replaces inner lists by their elements, one level deep or as deep as given.",
               .example = "[[1], [2, [3]]].flatten()",
               .result = "[1,2,[3]]",
               .cost = kWalksList,
               .overloads = {{"list(list(A)).() -> list(A)", flatten},
                             {"list(dyn).() -> list(dyn)", flatten},
                             {"list(dyn).(int) -> list(dyn)", flatten}}},
              {.name = "distinct",
               .description = "The first of each set of equal elements.",
               .example = "[2, 1, 2.0, 1].distinct()",
               .result = "[2,1]",
               .cost = kWalksList,
               .overloads = {{"list(A).() -> list(A)", distinct}}},
              {.name = "reverse",
               .description = "The elements in reverse order.",
               .example = "[1, 2, 3].reverse()",
               .result = "[3,2,1]",
               .cost = kWalksList,
               .overloads = {{"list(A).() -> list(A)", reverseList}}},
              {.name = "sort",
               .description = "In ascending order. The elements must be comparable with <.",
               .example = "[3, 1.5, 2].sort()",
               .result = "[1.5,2,3]",
               .cost = kWalksList,
               .overloads = {{"list(A).() -> list(A)", sort}}},
              {.name = "lists.range",
               .description = "The ints from 0 up to, but not including, the argument.",
               .example = "lists.range(3)",
               .result = "[0,1,2]",
               .overloads = {{"(int) -> list(int)", range}}},
              {.name = "sum",
               .description =
                   "Adds the elements as + does. An empty list gives the zero of its elements' "
                   "type, or the int 0 if that is unknown.",
               .example = "[1, 2, 0.5].sum()",
               .result = "3.5",
               .cost = kWalksList,
               .overloads = {{"list(int).() -> int", sum<kZero>},
                             {"list(uint).() -> dyn", sum<kZeroUint>},
                             {"list(double).() -> dyn", sum<kZeroDouble>},
                             {"list(number).() -> dyn", sum<kZero>},
                             {"list(duration).() -> dyn", sum<kZeroDuration>}}},
              {.name = "min",
               .description = "The least element. An empty list is an error.",
               .example = R"(["b", "a"].min())",
               .result = R"("a")",
               .cost = kWalksList,
               .overloads = {{"list(A).() -> A", extremeItem<std::is_lt>}}},
              {.name = "max",
               .description = "The greatest element. An empty list is an error.",
               .example = "[1, 9, 4].max()",
               .result = "9",
               .cost = kWalksList,
               .overloads = {{"list(A).() -> A", extremeItem<std::is_gt>}}},
              {.name = "isSorted",
               .description = "Whether no element is less than the one before it.",
               .example = "[1, 1, 2].isSorted()",
               .result = "true",
               .cost = kWalksList,
               .overloads = {{"list(A).() -> bool", isSorted}}},
              {.name = "indexOf",
               .description = "The index of the first equal element, or -1.",
               .example = "[7, 8, 7].indexOf(7)",
               .result = "0",
               .leniency = Leniency::Values,
               .overloads = {{"list(A).(A) -> int", indexOfItem<false>}}},
              {.name = "lastIndexOf",
               .description = "The index of the last equal element, or -1.",
               .example = "[7, 8, 7].lastIndexOf(7)",
               .result = "2",
               .leniency = Leniency::Values,
               .overloads = {{"list(A).(A) -> int", indexOfItem<true>}}},
              {.name = "includes",
               .description = "Whether a list has the element, or any other value equals it.",
               .example = R"([["a", "b"].includes("a"), "ab".includes("a")])",
               .result = "[true,false]",
               .overloads = {{"dyn.(dyn) -> bool", includes}}},
          }};
}

}  // namespace cel
