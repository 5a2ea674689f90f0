#include "ext/tables/filter/insert_snapshot.h"

#include <algorithm>

#include "engine/base/concat.h"
#include "ext/tables/filter/table_handle.h"

namespace cel::sql {

std::shared_ptr<InsertSnapshot> InsertSnapshot::of(sqlite3_stmt* writer, FilterTable& table,
                                                   QueryMemory& memory) {
  std::shared_ptr<InsertSnapshot> snapshot = table.snapshot().lock();
  if (snapshot != nullptr && snapshot->writer_ == writer) return snapshot;

  sqlite3* db = table.connection().db();
  const char* sql = sqlite3_sql(writer);
  if (sql == nullptr) return nullptr;
  if (!memory.insert || memory.insert->sql() != sql) memory.insert = StreamingInsert(db, sql);
  const std::vector<QualifiedName>& scanned = memory.insert->rescanned();
  if (std::none_of(scanned.begin(), scanned.end(), [&](const QualifiedName& name) {
        return name.schema == table.definition().schema && name.name == table.definition().name;
      })) {
    return nullptr;
  }

  // One of the tables may be the base of another, so all learn of it before any is read.
  snapshot = std::make_shared<InsertSnapshot>();
  snapshot->writer_ = writer;
  std::vector<TableHandle> handles;
  for (const QualifiedName& name : scanned) {
    TableHandle handle(db, concat(quoteSql(name.schema), ".", quoteSql(name.name)));
    if (handle.get() == nullptr) continue;
    handle.get()->snapshot() = snapshot;
    handles.push_back(std::move(handle));
  }
  for (const TableHandle& handle : handles) {
    FilterTable& each = *handle.get();
    const FilterTable::Visit visit(each);
    each.refresh();
    if (!snapshot->copies_.contains(&each) && memory.insert->feeds(each.definition(), each.base()))
      snapshot->copies_.emplace(&each, BaseCopy(db, each.base()));
  }
  return snapshot;
}

BaseCopy* InsertSnapshot::copyFor(const FilterTable& table) {
  const auto found = copies_.find(&table);
  return found == copies_.end() ? nullptr : &found->second;
}

}  // namespace cel::sql
