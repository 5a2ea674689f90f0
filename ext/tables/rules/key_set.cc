#include "ext/tables/rules/key_set.h"

#include <algorithm>
#include <iterator>
#include <vector>

namespace cel::sql::rules {
namespace {

// Small, since every change rewrites a block and every probe of a cold table unpacks one.
constexpr size_t kLargestRecord = 640;

}  // namespace

std::string_view KeySet::Cursor::seek(std::string_view target) {
  if (block_ != nullptr && index_ < block_->size()) {
    // A search mostly asks for where it already is, or for the key after that.
    if (target <= block_->key(index_)) {
      const bool isFirst = index_ == 0 ? block_->low() <= target : block_->key(index_ - 1) < target;
      if (isFirst) return block_->key(index_);
    } else if (index_ + 1 < block_->size() && target <= block_->key(index_ + 1)) {
      return block_->key(++index_);
    }
  }
  if (block_ == nullptr || !block_->covers(target)) block_ = set_.blockCovering(target);
  index_ = block_->lowerBound(target);
  return settle();
}

std::string_view KeySet::Cursor::next() {
  ++index_;
  return settle();
}

std::string_view KeySet::Cursor::settle() {
  while (index_ == block_->size()) {
    if (block_->isLast()) return {};
    const SharedBlock passed = block_;
    block_ = set_.blockCovering(passed->high());
    if (block_->low() != passed->high()) set_.tables_.throwDamaged("two blocks overlap");
    index_ = 0;
  }
  return block_->key(index_);
}

SharedBlock KeySet::blockCovering(std::string_view key) {
  if (SharedBlock kept = cache_.find(key)) return kept;
  SharedBlock block = read(key);
  if (!block->covers(key)) tables_.throwDamaged("a block is missing");
  cache_.keep(block);
  return block;
}

// The last block that starts at or before `key`.
SharedBlock KeySet::read(std::string_view key) {
  ShadowTables::Run row(tables_, Sql::FindBlock, key);
  if (!row.step()) tables_.throwDamaged("a block is missing");
  std::optional<Block> block;
  if (sqlite3_value_type(row.column(0)) == SQLITE_BLOB) {
    block = Block::decode(blobOf(row.column(0)), blobOf(row.column(1)));
  }
  if (!block) tables_.throwDamaged("a block is unreadable");
  return std::make_shared<const Block>(std::move(*block));
}

void KeySet::change(std::span<const std::string> keys, bool isAdding) {
  while (!keys.empty()) {
    const SharedBlock block = blockCovering(keys[0]);
    const auto end = std::partition_point(
        keys.begin(), keys.end(), [&](const std::string& key) { return block->covers(key); });
    const std::vector<std::string_view> before = block->keys();
    const std::vector<std::string_view> changed(keys.begin(), end);
    std::vector<std::string_view> after;
    after.reserve(before.size() + changed.size());
    std::set_symmetric_difference(before.begin(), before.end(), changed.begin(), changed.end(),
                                  std::back_inserter(after));
    if (isAdding && after.size() != before.size() + changed.size()) {
      tables_.throwDamaged("it has a key that belongs to no rule");
    }
    if (!isAdding && after.size() + changed.size() != before.size()) {
      tables_.throwDamaged("it lacks a key of a rule");
    }
    if (after.empty() && !block->low().empty()) {
      dissolve(*block);
    } else {
      write(block->low(), block->high(), after, Sql::UpdateBlock);
    }
    keys = keys.subspan(changed.size());
  }
}

void KeySet::write(std::string_view low, std::string_view high,
                   std::span<const std::string_view> keys, Sql how) {
  const auto block = std::make_shared<const Block>(low, high, keys);
  const std::string record = block->encode();
  if (record.size() <= kLargestRecord || keys.size() < 2) {
    tables_.execute(how, low, std::string_view(record));
    return cache_.keep(block);
  }
  const size_t half = keys.size() / 2;
  const std::string_view middle =
      keys[half].substr(0, sharedLength(keys[half - 1], keys[half]) + 1);
  write(low, middle, keys.first(half), how);
  write(middle, high, keys.subspan(half), Sql::WriteBlock);
}

// Gives the range of a block that has become empty to the one before it.
void KeySet::dissolve(const Block& block) {
  tables_.execute(Sql::DeleteBlock, block.low());
  cache_.drop(block.low());
  const SharedBlock before = read(block.low());
  if (before->high() != block.low()) tables_.throwDamaged("a block is missing");
  write(before->low(), block.high(), before->keys(), Sql::UpdateBlock);
}

void KeySet::clear() {
  cache_.clear();
  tables_.execute(Sql::ClearBlocks);
  write({}, {}, {}, Sql::WriteBlock);
}

uint64_t KeySet::countKeys() {
  SharedBlock block = blockCovering({});
  uint64_t keys = block->size();
  int64_t blocks = 1;
  for (; !block->isLast(); ++blocks) {
    SharedBlock following = blockCovering(block->high());
    if (following->low() != block->high()) tables_.throwDamaged("two blocks overlap");
    block = std::move(following);
    keys += block->size();
  }
  ShadowTables::Run count(tables_, Sql::CountBlocks);
  if (!count.step() || sqlite3_value_int64(count.column(0)) != blocks) {
    tables_.throwDamaged("it has a stray block");
  }
  return keys;
}

}  // namespace cel::sql::rules
