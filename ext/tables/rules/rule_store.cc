#include "ext/tables/rules/rule_store.h"

#include <algorithm>
#include <iterator>
#include <limits>
#include <utility>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/binding/call_arguments.h"
#include "ext/tables/rules/key_format.h"
#include "ext/tables/rules/partitions.h"
#include "ext/tables/rules/records.h"

namespace cel::sql::rules {
namespace {

using Run = ShadowTables::Run;

constexpr int64_t kIdsPerListing = 256;
constexpr size_t kKeysPerBatch = 4096;
constexpr size_t kBookkeepingBytes = 96;  // For each source in memory.

std::string_view sourceIn(sqlite3_value* expr) { return sourceOf(expr).value_or(""); }

std::string recordOf(std::string_view source, const Conjunctions& conjunctions) {
  RecordWriter writer;
  for (const std::string& conjunction : conjunctions) writer.addString(conjunction);
  return writer.finish(source);
}

// Never the same as before, even in a forked process whose random numbers are its parent's.
int64_t stampAfter(int64_t stamp) {
  uint64_t random = 0;
  sqlite3_randomness(sizeof random, &random);
  return static_cast<int64_t>(static_cast<uint64_t>(stamp) + (random | 1U));
}

std::vector<std::string> without(const std::vector<std::string>& keys,
                                 const std::vector<std::string>& others) {
  std::vector<std::string> rest;
  std::set_difference(keys.begin(), keys.end(), others.begin(), others.end(),
                      std::back_inserter(rest));
  return rest;
}

// Our own inserts are none of the caller's business.
class KeptLastRowid {
 public:
  explicit KeptLastRowid(sqlite3* db) : db_(db), rowid_(sqlite3_last_insert_rowid(db)) {}
  ~KeptLastRowid() { sqlite3_set_last_insert_rowid(db_, rowid_); }
  KeptLastRowid(const KeptLastRowid&) = delete;
  KeptLastRowid& operator=(const KeptLastRowid&) = delete;

 private:
  sqlite3* db_;
  int64_t rowid_;
};

}  // namespace

std::string_view StoredRule::source() const { return sourceIn(expr.get()); }

RuleStore::RuleStore(Connection& connection, const TableArguments& arguments,
                     const Definition& definition)
    : connection_(connection),
      definition_(definition),
      tables_(connection, arguments, definition),
      keys_(tables_) {}

void RuleStore::create() {
  const KeptLastRowid kept(connection_.db());
  tables_.create();
  tables_.execute(Sql::InsertConfig, kFormatVersion, stampAfter(0));
  keys_.clear();
}

std::optional<StoredRule> RuleStore::read(int64_t id) {
  Run row(tables_, Sql::ReadRule, id);
  if (!row.step()) return std::nullopt;
  StoredRule rule{id, duplicate(row.column(0)), std::string(blobOf(row.column(1))), {}};
  for (int i = 0; i < std::ssize(definition_.columns); ++i) {
    rule.listed.push_back(duplicate(row.column(2 + i)));
  }
  return rule;
}

std::vector<int64_t> RuleStore::list(int64_t first) {
  std::vector<int64_t> ids;
  for (Run row(tables_, Sql::ListRules, first, kIdsPerListing); row.step();) {
    const int64_t id = sqlite3_value_int64(row.column(0));
    if (ids.empty() ? id < first : id <= ids.back()) tables_.throwDamaged("an id is unreadable");
    ids.push_back(id);
  }
  return ids;
}

template <typename Visit>
void RuleStore::forEachRule(Visit visit) {
  std::vector<int64_t> ids = list(std::numeric_limits<int64_t>::min());
  while (!ids.empty()) {
    for (const int64_t id : ids) {
      const std::optional<StoredRule> rule = read(id);
      if (!rule) tables_.throwDamaged(concat("rule ", id, " is unreadable"));
      visit(*rule);
    }
    if (ids.back() == std::numeric_limits<int64_t>::max()) break;
    ids = list(ids.back() + 1);
  }
}

Conjunctions RuleStore::conjunctionsIn(const StoredRule& rule) const {
  Conjunctions conjunctions;
  RecordReader reader(rule.source(), rule.record);
  while (!reader.atEnd()) conjunctions.emplace_back(reader.string());
  if (reader.isDamaged() || conjunctions.empty()) {
    tables_.throwDamaged(concat("rule ", rule.id, " is not the one that was indexed"));
  }
  return conjunctions;
}

void RuleStore::refuseLaterFormat(sqlite3_value* version) const {
  if (sqlite3_value_type(version) == SQLITE_INTEGER &&
      sqlite3_value_int64(version) > kFormatVersion) {
    throwMisuse(concat(inQuotes(tables_.name()), " is in format version ",
                       static_cast<int64_t>(sqlite3_value_int64(version)),
                       ", which needs a later release of sqlite-cel"));
  }
}

int64_t RuleStore::readStamp() {
  Run config(tables_, Sql::ReadConfig);
  if (!config.step()) tables_.throwDamaged("its format version is missing");
  sqlite3_value* version = config.column(0);
  sqlite3_value* stamp = config.column(1);
  if (sqlite3_value_type(version) != SQLITE_INTEGER ||
      sqlite3_value_int64(version) != kFormatVersion ||
      sqlite3_value_type(stamp) != SQLITE_INTEGER) {
    refuseLaterFormat(version);
    tables_.throwDamaged("its format version or its stamp is unreadable");
  }
  return sqlite3_value_int64(stamp);
}

// The sources get the last quarter.
void RuleStore::limitMemory() {
  keys_.cache().setBudget(connection_.cache().capacity().bytes / 4 * 3);
}

void RuleStore::refresh() {
  limitMemory();
  const int64_t stamp = readStamp();
  if (stamp == stamp_) return;
  if (stamp == tornStamp_) {
    throwMisuse(concat("a change to ", inQuotes(tables_.name()),
                       " failed half-way, so the transaction must be rolled back"));
  }
  forget();
  stamp_ = stamp;
  tornStamp_.reset();
}

// SQLite undoes a failed statement only if it expected that it might have to, which it does not for
// a write of one row.
void RuleStore::requireWhole() {
  if (tornStamp_) refresh();
}

void RuleStore::forget() {
  stamp_.reset();
  keys_.cache().clear();
  sources_.clear();
  sourceBytes_ = 0;
}

const std::string* RuleStore::sourceOf(int64_t id) {
  if (const auto found = sources_.find(id); found != sources_.end()) return &found->second;
  Run row(tables_, Sql::ReadSource, id);
  if (!row.step()) return nullptr;
  if (sqlite3_value_type(row.column(0)) == SQLITE_NULL) {
    tables_.throwDamaged(concat("rule ", id, " has no text, or the authorizer hides it"));
  }
  if (sourceBytes_ > connection_.cache().capacity().bytes / 4) {
    sources_.clear();
    sourceBytes_ = 0;
  }
  const std::string& source = sources_.emplace(id, sourceIn(row.column(0))).first->second;
  sourceBytes_ += source.size() + kBookkeepingBytes;
  return &source;
}

// A table with partitions has each key twice, so that a search of all of them is one search.
void RuleStore::addKeys(std::vector<std::string>& keys, int64_t id,
                        const Conjunctions& conjunctions,
                        std::span<sqlite3_value* const> listed) const {
  const auto addUnder = [&](const std::string& start) {
    for (const std::string& terms : conjunctions)
      appendRuleId(keys.emplace_back(start + terms), id);
  };
  addUnder(std::string(1, kAllRules));
  if (definition_.partitionColumns.empty()) return;
  std::string partition(1, kByPartition);
  for (const size_t column : definition_.partitionColumns) {
    partition += partitionLiteralOf(listed[column]);
  }
  addUnder(partition);
}

void RuleStore::addKeys(std::vector<std::string>& keys, const StoredRule& rule,
                        const Conjunctions& conjunctions) const {
  std::vector<sqlite3_value*> listed;
  for (const OwnedValue& value : rule.listed) listed.push_back(value.get());
  addKeys(keys, rule.id, conjunctions, listed);
}

int64_t RuleStore::insertRow(const NewRule& rule) {
  const std::string record = recordOf(sourceIn(rule.expr), rule.conjunctions);
  Run write(tables_, Sql::WriteRule);
  rule.id ? write.bind(*rule.id) : write.bindNull();
  write.bind(rule.expr);
  write.bind(record);
  for (sqlite3_value* value : rule.listed) write.bind(value);
  write.step();
  return sqlite3_last_insert_rowid(connection_.db());
}

int64_t RuleStore::change(std::span<const StoredRule> removed, const NewRule* added) {
  const KeptLastRowid kept(connection_.db());
  refresh();
  std::vector<std::string> before;
  for (const StoredRule& rule : removed) addKeys(before, rule, conjunctionsIn(rule));

  // If anything fails from here on, the copies are left without a stamp.
  const int64_t stamp = stampAfter(std::exchange(stamp_, std::nullopt).value_or(0));
  ++changeCount_;
  tables_.execute(Sql::WriteStamp, stamp);
  const int64_t id = added == nullptr ? 0 : insertRow(*added);
  tornStamp_ = stamp;
  for (const StoredRule& rule : removed) {
    if (added == nullptr || rule.id != id) tables_.execute(Sql::DeleteRule, rule.id);
    sources_.erase(rule.id);
  }
  std::vector<std::string> after;
  if (added != nullptr) addKeys(after, id, added->conjunctions, added->listed);
  std::sort(before.begin(), before.end());
  std::sort(after.begin(), after.end());
  keys_.add(without(after, before));
  keys_.remove(without(before, after));
  tornStamp_.reset();
  stamp_ = stamp;
  return id;
}

void RuleStore::rebuild() {
  const KeptLastRowid kept(connection_.db());
  forget();
  limitMemory();
  ++changeCount_;
  tables_.createDerived();
  int64_t stamp = 0;
  if (Run config(tables_, Sql::ReadConfig); config.step()) {
    refuseLaterFormat(config.column(0));
    stamp = sqlite3_value_int64(config.column(1));
  }
  tornStamp_ = stamp = stampAfter(stamp);
  tables_.execute(Sql::ClearConfig);
  tables_.execute(Sql::InsertConfig, kFormatVersion, stamp);
  keys_.clear();

  std::vector<std::string> batch;
  const auto flush = [&] {
    std::sort(batch.begin(), batch.end());
    keys_.add(batch);
    batch.clear();
  };
  forEachRule([&](const StoredRule& rule) {
    const Conjunctions conjunctions = conjunctionsOf(rule.source(), connection_.compiler());
    const std::string record = recordOf(rule.source(), conjunctions);
    if (record != rule.record) {
      tables_.execute(Sql::WriteConjunctions, rule.id, std::string_view(record));
    }
    addKeys(batch, rule, conjunctions);
    if (batch.size() >= kKeysPerBatch) flush();
  });
  flush();
  tornStamp_.reset();
}

// A rule's conjunctions are not worked out again: another release may have chosen others, which are
// as good. Their checksum shows that they belong to the rule.
void RuleStore::checkIntegrity() {
  forget();
  refresh();
  const uint64_t stored = keys_.countKeys();
  uint64_t expected = 0;
  KeySet::Cursor cursor(keys_);
  forEachRule([&](const StoredRule& rule) {
    std::vector<std::string> keys;
    addKeys(keys, rule, conjunctionsIn(rule));
    for (const std::string& key : keys) {
      if (cursor.seek(key) != key) tables_.throwDamaged(concat("it lacks a key of rule ", rule.id));
    }
    expected += keys.size();
  });
  if (stored != expected) tables_.throwDamaged("it has a key that belongs to no rule");
}

}  // namespace cel::sql::rules
