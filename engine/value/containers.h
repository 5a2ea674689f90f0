// Reads lists and maps, whether they were built or are views on a document.
//
// A view is converted one level at a time, when its items are wanted. A costly conversion is
// kept for the rest of the evaluation, so that a loop that indexes a large view stays linear.
#pragma once

#include <span>
#include <string_view>

#include "engine/value/builders.h"
#include "engine/value/context.h"
#include "engine/value/recent_fields.h"
#include "engine/value/table.h"
#include "engine/value/value.h"

namespace cel {

// A document whose containers are named by handles. Its maps have string keys.
class ViewSource {
 public:
  // The container as a built list or map, whose own containers are views.
  virtual Value expand(Context& context, uint32_t handle) const = 0;
  virtual size_t countItems(Context& context, uint32_t handle) const = 0;
  // Searches about `effort` entries. Gives the value, or absent, or else that it gave up.
  virtual Value find(Context& context, uint32_t handle, std::string_view key,
                     size_t effort) const = 0;
  // An item near the start of a list, without the rest. It may give up, and does if there is none.
  virtual Value findItem(Context& /*context*/, uint32_t /*handle*/, size_t /*index*/) const {
    return Value::gaveUp();
  }
  // Appends the container as json::write() would at that depth, by a shorter way. May give up
  // halfway, and return false.
  virtual bool copyAsJson(Context& context, uint32_t handle, int depth, TextBuilder& out) const = 0;

  RecentFields& recentFields() const { return recentFields_; }
  // The SQL text that the document came from, for a root that is marked as stored. See
  // engine/stored/readings.h.
  std::string_view& storedText() const { return storedText_; }

 protected:
  ~ViewSource() = default;

 private:
  mutable RecentFields recentFields_;
  mutable std::string_view storedText_;
};

// What ViewSource::find() spends. A short search is covered by the step that asked for it.
inline void spendOnSearch(Context& context, size_t entries) {
  if (entries >= 16) context.spend(entries / 4);
}

Value expandView(Context& context, Value view);

inline std::span<const Value> listItems(Context& context, Value list) {
  return (list.isView() ? expandView(context, list) : list).asItems();
}

inline const Table& mapTable(Context& context, Value map) {
  return (map.isView() ? expandView(context, map) : map).asTable();
}

size_t listSize(Context& context, Value list);

// Absent if there is none.
Value listItem(Context& context, Value list, uint64_t index);

// The value for a string key, or absent.
Value findField(Context& context, Value map, std::string_view key);

// The same for a name that is known when planning. The first gives null unless it was found lately.
inline const Value* recallField(Value map, const FieldName& name) {
  return map.isView() ? map.viewSource().recentFields().findPaid(map.viewHandle(), name) : nullptr;
}
enum class Remember : uint8_t { Always, IfCostly };
template <Remember Which = Remember::Always>
Value findField(Context& context, Value map, const FieldName& name);

// The value for any key, or absent.
inline Value findKey(Context& context, Value map, Value key) {
  if (!map.isView()) return map.asTable().find(context, key);
  return key.is(Kind::String) ? findField(context, map, key.asText()) : Value::absent();
}

// Adds an entry under the rules for map keys. Gives an error, or else null.
Value addMapEntry(Context& context, Table& table, Value key, Value value);

}  // namespace cel
