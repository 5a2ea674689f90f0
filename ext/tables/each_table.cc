// cel_each: a row for each element or entry of a result.
#include <array>

#include "engine/base/concat.h"
#include "engine/value/containers.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql {
namespace {

enum Column : int { kKey, kValue, kType, kFirstArgument };

constexpr int kMaxNamedValues = 16;
constexpr int kMaxArguments = 2 + 2 * kMaxNamedValues;

// To SQLite an argument is the constraint `hidden column = value`. It trusts a table with only this
// many, and tests the others itself.
constexpr int kTrustedConstraints = 16;

class EachTable : public sqlite3_vtab {
 public:
  EachTable(Connection& connection, const TableArguments& /*arguments*/)
      : sqlite3_vtab{}, connection_(connection) {
    std::string columns = "CREATE TABLE x(key, value, type";
    for (int i = 1; i <= kMaxArguments; ++i) columns += concat(", cel_argument", i, " HIDDEN");
    checkHost(connection.db(), sqlite3_declare_vtab(connection.db(), (columns + ")").c_str()));
    sqlite3_vtab_config(connection.db(), SQLITE_VTAB_INNOCUOUS);
  }

  Connection& connection() const { return connection_; }

  // The plan's number is that of the first argument that SQLite will test itself.
  static bool plan(sqlite3_index_info& info) {
    std::array<int, kMaxArguments> constraintOf{};
    constraintOf.fill(-1);
    for (int i = 0; i < info.nConstraint; ++i) {
      const auto& constraint = info.aConstraint[i];
      if (constraint.iColumn < kFirstArgument || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ)
        continue;
      if (constraint.usable == 0) return false;
      constraintOf[constraint.iColumn - kFirstArgument] = i;
    }
    info.idxNum = kMaxArguments;
    for (int argument = 0; argument < kMaxArguments && constraintOf[argument] >= 0; ++argument) {
      info.aConstraintUsage[constraintOf[argument]] = {argument + 1, 1};
      if (constraintOf[argument] >= kTrustedConstraints)
        info.idxNum = std::min(info.idxNum, argument);
    }
    // While it weighs an OR, SQLite also asks about plans that have none of the arguments.
    info.estimatedCost = constraintOf[0] >= 0 ? 10 : 1e30;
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

  void start(int firstTested, const char* /*planText*/, SqlArguments all) {
    items_ = {};
    position_ = 0;
    arena_.reset();
    arena_.setLimit(connection_.context().limits().maxMemoryBytes);
    const CallArguments arguments(all);
    const std::optional<std::string_view> source = arguments.source();
    if (!source) return;
    const Expression& expression = arguments.lookUp(connection_, *source)->expression;
    if (arguments.hasNullActivation()) return;
    keepTestedArguments(all, static_cast<size_t>(firstTested));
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
    if (const OwnedValue& argument = tested_[index - kFirstArgument])
      sqlite3_result_value(call, argument.get());
  }

 private:
  struct Item {
    Value key;
    Value value;
    std::string_view type;  // Outlives the evaluation.
    bool isJson;
  };

  void keepTestedArguments(SqlArguments all, size_t first) {
    for (size_t i = first; i < all.size(); ++i) {
      if (sqlite3_value_type(all[i]) == SQLITE_NULL) {
        throwMisuse(concat("argument ", i + 1,
                           " of cel_each is NULL, and this far into the list SQLite would "
                           "drop every row for that; pass it earlier, or within the activation"));
      }
      tested_[i] = duplicate(all[i]);
    }
  }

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
  std::array<OwnedValue, kMaxArguments> tested_;
};

}  // namespace

void registerEachTable(const Registrar& registrar) {
  static constexpr sqlite3_module kModule =
      ModuleOf<EachTable, EachCursor>::make(TableUse::AsFunction);
  registrar.addModule("cel_each", kModule);
}

}  // namespace cel::sql
