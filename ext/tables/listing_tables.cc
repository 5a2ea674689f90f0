// cel_functions and cel_cache. Each scan reads a snapshot, so the cache may change under it.
#include <variant>
#include <vector>

#include "engine/library/catalog.h"
#include "ext/binding/definitions.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql {
namespace {

using Cell = std::variant<std::string, uint64_t>;
using Rows = std::vector<std::vector<Cell>>;

struct FunctionListing {
  static constexpr const char* kColumns =
      "CREATE TABLE x(name, signature, library, description, example, result)";
  static constexpr bool kIsInnocuous = true;

  static Rows rows(Connection& connection) {
    Rows rows;
    for (const CatalogEntry& entry : catalog(connection.definitions().functions())) {
      rows.push_back({std::string(entry.name), entry.signature, std::string(entry.library),
                      std::string(entry.description), std::string(entry.example),
                      std::string(entry.result)});
    }
    return rows;
  }
};

struct CacheListing {
  static constexpr const char* kColumns = "CREATE TABLE x(expr, hits, bytes)";
  static constexpr bool kIsInnocuous = false;  // It shows what other statements have run.

  static Rows rows(Connection& connection) {
    Rows rows;
    for (const CachedExpression* cached : connection.cache().entries()) {
      rows.push_back(
          {std::string(cached->expression.program().source()), cached->hits, cached->bytes()});
    }
    return rows;
  }
};

template <typename Listing>
class ListingTable : public sqlite3_vtab {
 public:
  ListingTable(Connection& connection, const TableArguments& /*arguments*/)
      : sqlite3_vtab{}, connection_(connection), anchor_(connection.definitions()) {
    checkHost(connection.db(), sqlite3_declare_vtab(connection.db(), Listing::kColumns));
    if (Listing::kIsInnocuous) sqlite3_vtab_config(connection.db(), SQLITE_VTAB_INNOCUOUS);
  }

  Rows rows() const { return Listing::rows(connection_); }

  static bool plan(sqlite3_index_info& info) {
    info.estimatedCost = 1000;
    return true;
  }

 private:
  Connection& connection_;
  Definitions::Anchor anchor_;
};

template <typename Listing>
class ListingCursor : public sqlite3_vtab_cursor {
 public:
  explicit ListingCursor(const ListingTable<Listing>& table)
      : sqlite3_vtab_cursor{}, rows_(table.rows()) {}

  void start(int /*planNumber*/, const char* /*planText*/, SqlArguments /*arguments*/) {
    position_ = 0;
  }
  void next() { ++position_; }
  bool atEnd() const { return position_ >= rows_.size(); }
  int64_t rowid() const { return static_cast<int64_t>(position_); }

  void column(sqlite3_context* call, int index) const {
    const Cell& cell = rows_[position_][static_cast<size_t>(index)];
    if (const auto* text = std::get_if<std::string>(&cell)) return setText(call, *text);
    sqlite3_result_int64(call, static_cast<int64_t>(std::get<uint64_t>(cell)));
  }

 private:
  Rows rows_;
  size_t position_ = 0;
};

template <typename Listing>
constexpr sqlite3_module kListingModule =
    ModuleOf<ListingTable<Listing>, ListingCursor<Listing>>::make(TableUse::AsFunction);

}  // namespace

void registerListingTables(const Registrar& registrar) {
  registrar.addModule("cel_functions", kListingModule<FunctionListing>);
  registrar.addModule("cel_cache", kListingModule<CacheListing>);
}

}  // namespace cel::sql
