// Lists as sets.
#include <algorithm>

#include "engine/library/libraries.h"
#include "engine/stored/equality.h"
#include "engine/value/table.h"

namespace cel {
namespace {

bool hasStored(std::span<const Value> items) {
  return std::any_of(items.begin(), items.end(), [](Value item) { return item.isStored(); });
}

// Whether membership in `set` is `wanted` for some element of `items`.
bool anyHasMembership(Context& context, Value set, Value items, bool wanted) {
  const std::span<const Value> candidates = set.asItems();
  if (hasStored(candidates) || hasStored(items.asItems())) {
    // Hashing cannot follow a stored value's other readings.
    return std::any_of(items.asItems().begin(), items.asItems().end(), [&](Value item) {
      context.spend(candidates.size());
      return wanted == std::any_of(candidates.begin(), candidates.end(), [&](Value member) {
               return equalAsUsed(context, member, item);
             });
    });
  }
  Table& members = Table::create(context, set.asItems().size());
  for (const Value member : set.asItems()) members.insert(context, member);
  return std::any_of(items.asItems().begin(), items.asItems().end(),
                     [&](Value item) { return members.contains(context, item) == wanted; });
}

Value contains(Context& context, Arguments args) {
  return Value::boolean(!anyHasMembership(context, args[0], args[1], false));
}

Value equivalent(Context& context, Arguments args) {
  return Value::boolean(!anyHasMembership(context, args[0], args[1], false) &&
                        !anyHasMembership(context, args[1], args[0], false));
}

Value intersects(Context& context, Arguments args) {
  return Value::boolean(anyHasMembership(context, args[1], args[0], true));
}

Function onTwoLists(std::string_view name, std::string_view description, std::string_view example,
                    Implementation run) {
  return {.name = name,
          .description = description,
          .example = example,
          .result = "true",
          .cost = kWalksList,
          .leniency = Leniency::Values,
          .overloads = {{"(list(A), list(A)) -> bool", run}}};
}

}  // namespace

Library setFunctions() {
  return {"sets",
          {
              onTwoLists("sets.contains", "Whether the first list has every element of the second.",
                         R"(sets.contains(["a", "b"], ["b"]))", contains),
              onTwoLists("sets.equivalent", "Whether each list has every element of the other.",
                         "sets.equivalent([1, 2, 2], [2, 1])", equivalent),
              onTwoLists("sets.intersects", "Whether the lists have an element in common.",
                         "sets.intersects([1, 2], [2.0, 3.0])", intersects),
          }};
}

}  // namespace cel
