#include "ext/tables/rules/key_set.h"

#include <algorithm>
#include <iterator>
#include <vector>

namespace cel::sql::rules {
namespace {

// Small, since every change rewrites a block and every probe of a cold table checks one.
constexpr size_t kLargestRecord = 640;

}  // namespace

// Only the key that it stops at is unpacked. A key that keeps more of the one before it than that
// shared with the target is below the target for the same reason, and needs no comparing.
std::string_view KeySet::Cursor::seek(std::string_view target) {
  const bool isOnKey = !key_.empty();
  const bool isAhead = isOnKey && key_ < target;
  // A search mostly asks for where it already is.
  if (block_ != nullptr && !isAhead && floor_ <= target) return key_;

  const bool isCovered = block_ != nullptr && block_->covers(target);
  if (!isCovered) block_ = set_.blockCovering(target);
  const bool resumes = isCovered && isAhead;
  if (!resumes) following_ = block_->packedKeys();
  floor_ = target;
  for (size_t matched = sharedLength(resumes ? key_ : block_->low(), target);
       !following_.atEnd();) {
    const size_t shared = following_.count();
    const std::string_view added = following_.string();
    if (shared > matched) continue;
    const std::string_view wanted = target.substr(shared);
    const size_t more = sharedLength(added, wanted);
    if (more == wanted.size() ||
        (more < added.size() && std::char_traits<char>::lt(wanted[more], added[more]))) {
      return key_.assign(target.substr(0, shared)).append(added);
    }
    matched = shared + more;
  }
  return step();
}

std::string_view KeySet::Cursor::next() {
  floor_ = step();
  if (key_.empty()) block_ = nullptr;
  return key_;
}

std::string_view KeySet::Cursor::step() {
  while (following_.atEnd()) {
    if (block_->isLast()) return key_.erase();
    const SharedBlock passed = block_;
    block_ = set_.blockCovering(passed->high());
    if (block_->low() != passed->high()) set_.tables_.throwDamaged("two blocks overlap");
    following_ = block_->packedKeys();
    key_ = block_->low();
  }
  key_.resize(following_.count());
  return key_ += following_.string();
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
    block = Block::read(blobOf(row.column(0)), blobOf(row.column(1)));
  }
  if (!block) tables_.throwDamaged("a block is unreadable");
  return std::make_shared<const Block>(std::move(*block));
}

void KeySet::change(std::span<const std::string> keys, bool isAdding) {
  while (!keys.empty()) {
    const SharedBlock block = blockCovering(keys[0]);
    const auto end = std::partition_point(
        keys.begin(), keys.end(), [&](const std::string& key) { return block->covers(key); });
    std::string storage;
    const std::vector<std::string_view> before = block->unpack(storage);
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
  const std::string_view record = block->record();
  if (record.size() <= kLargestRecord || keys.size() < 2) {
    tables_.execute(how, low, record);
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
  std::string storage;
  write(before->low(), block.high(), before->unpack(storage), Sql::UpdateBlock);
}

void KeySet::clear() {
  cache_.clear();
  tables_.execute(Sql::ClearBlocks);
  write({}, {}, {}, Sql::WriteBlock);
}

uint64_t KeySet::countKeys() {
  SharedBlock block = blockCovering({});
  std::string storage;
  uint64_t keys = block->unpack(storage).size();
  int64_t blocks = 1;
  for (; !block->isLast(); ++blocks) {
    SharedBlock following = blockCovering(block->high());
    if (following->low() != block->high()) tables_.throwDamaged("two blocks overlap");
    block = std::move(following);
    keys += block->unpack(storage).size();
  }
  ShadowTables::Run count(tables_, Sql::CountBlocks);
  if (!count.step() || sqlite3_value_int64(count.column(0)) != blocks) {
    tables_.throwDamaged("it has a stray block");
  }
  return keys;
}

}  // namespace cel::sql::rules
