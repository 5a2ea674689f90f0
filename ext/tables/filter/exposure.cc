#include "ext/tables/filter/exposure.h"

#include <algorithm>
#include <array>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "ext/tables/filter/filter_table.h"
#include "ext/tables/filter/table_handle.h"

namespace cel::sql {
namespace {

// None of these is DIRECTONLY.
constexpr std::array<std::string_view, 10> kHarmlessModules{
    "cel_rules", "fts3",      "fts3tokenize", "fts4",  "fts4aux",
    "fts5",      "fts5vocab", "geopoly",      "rtree", "rtree_i32"};

// SQLITE_PREPARE_FROM_DDL, which older headers lack. It is the only way to ask.
constexpr unsigned kAsIfFromSchema = 0x20;
constexpr int kFirstHostToTell = 3053000;

}  // namespace

Exposure exposureOf(sqlite3* db, const Definition& definition, const BaseTable& base) {
  // Only the application can put anything in `temp`, and no other schema can name what is there.
  if (equalIgnoringCase(definition.schema, "temp")) return Exposure::AnySchema;
  if (!equalIgnoringCase(base.schema, definition.schema)) return Exposure::DirectOnly;
  // SQLite applies its rules to what is within a view, whoever reads the view.
  if (base.sort != BaseTable::Sort::Virtual) return Exposure::AnySchema;
  if (base.module == "cel_filter") {
    const TableHandle inner(db, concat(quoteSql(base.schema), ".", quoteSql(definition.baseName)));
    if (inner.get() != nullptr) return std::max(inner.get()->exposure(), Exposure::TrustedSchema);
  }
  const bool isHarmless =
      std::count(kHarmlessModules.begin(), kHarmlessModules.end(), base.module) != 0;
  return isHarmless ? Exposure::TrustedSchema : Exposure::Unknown;
}

void declareExposure(sqlite3* db, Exposure exposure, const BaseTable& base) {
  if (exposure == Exposure::Unknown && sqlite3_libversion_number() >= kFirstHostToTell &&
      Statement::compiles(db, "SELECT 1 FROM " + base.sql, kAsIfFromSchema)) {
    exposure = Exposure::TrustedSchema;
  }
  if (exposure == Exposure::AnySchema) sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
  if (exposure > Exposure::TrustedSchema) sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
}

}  // namespace cel::sql
