#include "ext/tables/filter/scan.h"

#include <algorithm>
#include <array>
#include <bit>

#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "ext/tables/filter/table_handle.h"

namespace cel::sql {
namespace {

uint64_t hashOf(sqlite3_value* value) {
  switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER: return static_cast<uint64_t>(sqlite3_value_int64(value));
    case SQLITE_FLOAT: return std::bit_cast<uint64_t>(sqlite3_value_double(value));
    case SQLITE_TEXT: return hashBytes(textOf(value));
    case SQLITE_BLOB: return hashBytes(blobOf(value));
    default: return 0;
  }
}

}  // namespace

Scan::Scan(FilterTable& table)
    : table_(table), candidates_(table), workspace_(std::move(table.spareWorkspace())) {
  if (workspace_ == nullptr) workspace_ = std::make_unique<Workspace>();
}

Scan::~Scan() { table_.spareWorkspace() = std::move(workspace_); }

bool Scan::start(std::shared_ptr<QueryMemory> memory, SqlArguments values, Rows rows) {
  rowsSeen_.clear();
  const ArgumentPlan arguments = memory->query.arguments;
  refuseIndirectUse(*memory);
  candidates_.begin(std::move(memory));
  const FilterTable::Visit visit(table_);
  if (!applyFilters(arguments, values)) return false;

  std::vector<Condition> conditions;
  if (authorizeTested() && rows == Rows::Candidates) {
    const Context& settings = table_.connection().context();
    Context& analysis = workspace_->analysis;
    analysis.setInterruptCheck(settings.interruptCheck());
    for (const AppliedFilter& filter : filters()) {
      analysis.setLimits(settings.limits());
      conditions.push_back(filter.pushDownTo(candidates_, analysis));
    }
    analysis.releaseIfLarge();
  }
  candidates_.select(tested_, Condition::all(std::move(conditions)),
                     values.subspan(arguments.size()));
  return true;
}

// A statement that runs alone is the application's.
void Scan::refuseIndirectUse(QueryMemory& memory) const {
  sqlite3* db = table_.connection().db();
  if (table_.exposure() != Exposure::DirectOnly) return;
  if (!memory.indirectReader) memory.indirectReader = findIndirectReader(db, table_.definition());
  if (memory.indirectReader->empty() || runningStatements(db).size() <= 1) return;
  throwMisuse(concat("unsafe use of virtual table ", inQuotes(table_.definition().name),
                     ": it reads another schema, so it cannot be used within another statement "
                     "while a virtual table names it, as does ",
                     *memory.indirectReader));
}

// Every filter has the same values.
bool Scan::applyFilters(const ArgumentPlan& plan, SqlArguments values) {
  std::array<sqlite3_value*, ArgumentPlan::kMaxArguments> all{};
  std::copy_n(values.data() + plan.firstCount, plan.laterCount, all.begin() + 1);
  workspace_->filters.resize(plan.firstCount);
  for (size_t i = 0; i < plan.firstCount; ++i) {
    all[0] = values[i];
    const CallArguments arguments(SqlArguments(all).first(1 + plan.laterCount));
    const std::optional<std::string_view> source = arguments.source();
    if (!source) return false;
    workspace_->filters[i].assign(table_, *source, arguments);
    if (arguments.hasNullActivation()) return false;
  }
  return true;
}

// To test a column is to read it, though SQLite sees no such read in the outer query.
bool Scan::authorizeTested() {
  tested_.clear();
  for (const AppliedFilter& filter : filters()) {
    for (const Expression::Binding& binding : filter.columns()) tested_.push_back(binding.input);
  }
  QueryMemory& memory = candidates_.memory();
  askAccess(table_, tested_, memory);
  bool isAsStored = true;
  for (const size_t column : tested_) {
    if (memory.access[column] == Access::Denied) throwDenied(column);
    isAsStored = isAsStored && memory.access[column] == Access::Allowed;
  }
  return isAsStored;
}

void Scan::throwDenied(size_t column) const {
  throw HostError(SQLITE_AUTH,
                  concat("access to ", printable(table_.definition().name), ".",
                         printable(table_.base().columns[column].variable.name), " is prohibited"));
}

bool Scan::nextMatch() {
  const FilterTable::Visit visit(table_);
  madeRowid_.reset();
  if (filters().empty()) return candidates_.step();
  Connection& connection = table_.connection();
  const AppliedFilter& first = filters().front();
  while (candidates_.step()) {
    if (first.matches(connection, candidates_.values()) &&
        (&first == &filters().back() || matchesLaterFilters()))
      return true;
  }
  return false;
}

[[gnu::noinline]] bool Scan::matchesLaterFilters() {
  return std::all_of(filters().begin() + 1, filters().end(), [this](const AppliedFilter& filter) {
    return filter.matches(table_.connection(), candidates_.values());
  });
}

bool Scan::nextError(std::string& message) {
  const FilterTable::Visit visit(table_);
  madeRowid_.reset();
  const AppliedFilter& filter = filters().front();
  while (candidates_.step()) {
    Row row(table_.connection(), filter.expression());
    const Value result = filter.evaluate(row, candidates_.values());
    // isMatch() also raises what the filter table would.
    if (row.isMatch(result) || !result.isError()) continue;
    message = concat(kMessagePrefix, row.describe(result));
    return true;
  }
  return false;
}

// SQLite tells rows apart by rowid when it merges scans, for an OR or a RIGHT JOIN. Without the
// base's, a row is known by its identity, and by how many with the same came before. Those pass and
// fail the query's tests alike, so that is the same in every scan.
int64_t Scan::rowid() {
  if (const std::optional<int64_t> own = candidates_.rowid(); own && mayRevealRowid()) return *own;
  if (!madeRowid_) {
    const uint64_t hash = hashOfIdentity();
    madeRowid_ = static_cast<int64_t>(mixHash(hash, rowsSeen_[hash]++));
  }
  return *madeRowid_;
}

bool Scan::mayReveal(size_t column) {
  askAccess(table_, {&column, 1}, candidates_.memory());
  return candidates_.memory().access[column] == Access::Allowed;
}

bool Scan::mayRevealRowid() {
  const BaseTable& base = table_.base();
  for (size_t i = 0; i < base.columns.size(); ++i) {
    if (base.columns[i].sql == base.rowidSql) return mayReveal(i);
  }
  return true;
}

uint64_t Scan::hashOfIdentity() {
  uint64_t hash = 0;
  for (const size_t column : candidates_.identity()) {
    if (!mayReveal(column)) continue;
    sqlite3_value* value = candidates_.valueOf(column);
    hash = mixHash(hash, static_cast<uint64_t>(sqlite3_value_type(value)));
    hash = mixHash(hash, hashOf(value));
  }
  return hash;
}

}  // namespace cel::sql
