#include "ext/tables/filter/exposure.h"

#include <algorithm>
#include <array>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "ext/host/sql_reader.h"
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

// A module reads its arguments as it likes, so a name may stand there with no quotes, whatever it
// holds.
bool mayName(std::string_view sql, std::string_view name) {
  const std::string text = inUpperCase(sql);
  const std::string wanted = inUpperCase(name);
  const auto isBetweenWords = [&](size_t at) {
    return at == 0 || at == text.size() || !isNamePart(text[at - 1]) || !isNamePart(text[at]);
  };
  for (size_t at = 0; (at = text.find(wanted, at)) != std::string::npos; ++at) {
    if (isBetweenWords(at) && isBetweenWords(at + wanted.size())) return true;
  }
  return hasName(sql, name);
}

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

std::string findIndirectReader(sqlite3* db, const Definition& definition) {
  const std::optional<std::vector<SchemaEntry>> entries = readStoredSchema(db, definition.schema);
  if (!entries) return "one that the authorizer hides";
  for (const SchemaEntry& entry : *entries) {
    SqlReader reader(entry.sql);
    if (entry.type != "table" || !reader.skipPast("USING")) continue;
    const std::string module = reader.name().value_or("");
    const bool isOurs =
        equalIgnoringCase(module, "cel_filter") || equalIgnoringCase(module, "cel_rules");
    if (!entry.hasPages && !isOurs && mayName(reader.rest(), definition.name))
      return inQuotes(entry.name);
  }
  return {};
}

}  // namespace cel::sql
