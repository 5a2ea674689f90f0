// cel_each: a row for each element or entry of a result.
#include "engine/base/concat.h"
#include "engine/value/containers.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/tables/hidden_arguments.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql {
namespace {

enum Column : int { kKey, kValue, kType, kFirstArgument };

class EachTable : public sqlite3_vtab {
 public:
  EachTable(Connection& connection, const TableArguments& /*arguments*/)
      : sqlite3_vtab{}, connection_(connection) {
    std::string columns = "CREATE TABLE x(key, value, type";
    for (int i = 0; i < kMaxCallArguments; ++i) columns += concat(", ", argumentName(i), " HIDDEN");
    checkHost(connection.db(), sqlite3_declare_vtab(connection.db(), (columns + ")").c_str()));
    sqlite3_vtab_config(connection.db(), SQLITE_VTAB_INNOCUOUS);
  }

  Connection& connection() const { return connection_; }

  static bool plan(sqlite3_index_info& info) {
    const auto arguments = ArgumentPlan::take(info, kFirstArgument, kMaxCallArguments);
    if (!arguments) return false;
    requireOneFirstArgument(*arguments);
    info.idxNum = arguments->toNumber();
    info.estimatedCost = arguments->size() == 0 ? kCostWithoutArguments : 10;
    info.estimatedRows = 10;
    return true;
  }

 private:
  Connection& connection_;
};

// The arguments are valid only during start(), so the rows are copied out at once.
class EachCursor : public sqlite3_vtab_cursor {
 public:
  explicit EachCursor(const EachTable& table)
      : sqlite3_vtab_cursor{}, connection_(table.connection()) {}

  void start(int planNumber, const char* /*planText*/, SqlArguments all) {
    items_ = {};
    position_ = 0;
    arena_.reset();
    arena_.setLimit(connection_.context().limits().maxMemoryBytes);
    const CallArguments arguments(all);
    const std::optional<std::string_view> source = arguments.source();
    if (!source) return;
    const Expression& expression = arguments.lookUp(connection_, *source)->expression;
    if (arguments.hasNullActivation()) return;
    arguments_.keep(ArgumentPlan::fromNumber(planNumber), all);
    Row row(connection_, expression);
    const Value result = withoutOptional(row.context(), arguments.evaluate(row));
    if (result.isError()) row.raise(result);
    collect(row, result);
  }

  void next() { ++position_; }
  bool atEnd() const { return position_ >= items_.size(); }
  int64_t rowid() const { return static_cast<int64_t>(position_); }

  void column(sqlite3_context* call, int index) const {
    const Item& item = items_[position_];
    if (index == kKey) return setStorable(call, item.key, false);
    if (index == kValue) return setStorable(call, item.value, item.isJson);
    if (index == kType) return setText(call, item.type);
    const auto argument = static_cast<size_t>(index - kFirstArgument);
    if (arguments_.has(argument)) arguments_.give(call, argument);
  }

 private:
  struct Item {
    Value key;
    Value value;
    std::string_view type;  // Outlives the evaluation.
    bool isJson;
  };

  void collect(Row& row, Value result) {
    Context& context = row.context();
    if (result.is(Kind::List)) {
      const std::span<const Value> values = listItems(context, result);
      fill(row, values.size(), [&](size_t i) { return Entry{Value::uinteger(i), values[i]}; });
    } else if (result.is(Kind::Map)) {
      const std::span<const Entry> entries = mapTable(context, result).entries();
      fill(row, entries.size(), [&](size_t i) { return entries[i]; });
    } else if (!result.is(Kind::Null)) {
      fill(row, 1, [&](size_t) { return Entry{Value::null(), result}; });
    }
  }

  template <typename EntryAt>
  void fill(Row& row, size_t count, EntryAt entryAt) {
    Buffer<Item> items(arena_, count);
    for (size_t i = 0; i < count; ++i) {
      const Arena::Mark mark = row.context().arena().mark();
      const Entry entry = entryAt(i);
      const Value value = withoutOptional(row.context(), entry.value);
      items.push({keep(row, entry.key), keep(row, value), typeName(value),
                  isJsonResult(row.context(), value)});
      row.context().release(mark);
    }
    items_ = items.items();
  }

  Value keep(Row& row, Value value) {
    const Value stored = toStorable(row.context(), value);
    if (stored.isError()) row.raise(stored);
    if (stored.is(Kind::String)) return Value::string(arena_.copy(stored.asText()));
    return stored.is(Kind::Bytes) ? Value::bytes(arena_.copy(stored.asText())) : stored;
  }

  Connection& connection_;
  Arena arena_;
  std::span<const Item> items_;
  size_t position_ = 0;
  ArgumentEcho arguments_;
};

}  // namespace

void registerEachTable(const Registrar& registrar) {
  static constexpr sqlite3_module kModule =
      ModuleOf<EachTable, EachCursor>::make(TableUse::AsFunction);
  registrar.addModule("cel_each", kModule);
}

}  // namespace cel::sql
