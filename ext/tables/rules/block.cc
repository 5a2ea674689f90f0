#include "ext/tables/rules/block.h"

#include "ext/tables/rules/key_format.h"
#include "ext/tables/rules/records.h"

namespace cel::sql::rules {
namespace {

// Far more than a block that we wrote can hold. A forged one could otherwise unpack to any size.
constexpr size_t kMostUnpackedBytes = size_t{4} << 20U;

}  // namespace

Block::Block(std::string_view low, std::string_view high, std::span<const std::string_view> keys) {
  size_t size = low.size() + high.size();
  for (const std::string_view key : keys) size += key.size();
  text_.reserve(size);
  starts_.reserve(kBounds + keys.size() + 1);
  const auto add = [&](std::string_view piece) {
    text_ += piece;
    endPiece();
  };
  add(low);
  add(high);
  std::for_each(keys.begin(), keys.end(), add);
}

// Each key is stored as how much of the one before it to keep, and what to add to that.
std::string Block::encode() const {
  RecordWriter writer;
  writer.addString(high());
  std::string_view previous = low();
  for (size_t i = 0; i < size(); ++i) {
    const size_t shared = sharedLength(previous, key(i));
    writer.addCount(shared);
    writer.addString(key(i).substr(shared));
    previous = key(i);
  }
  return writer.finish(low());
}

std::optional<Block> Block::decode(std::string_view low, std::string_view record) {
  RecordReader reader(low, record);
  Block block;
  block.text_ = low;
  block.endPiece();
  block.text_ += reader.string();
  block.endPiece();

  // A first reading finds the size, so that the keys take one allocation.
  size_t size = block.text_.size();
  size_t count = 0;
  for (RecordReader ahead = reader; !ahead.atEnd(); ++count) {
    size += ahead.count();
    size += ahead.string().size();
    if (size > kMostUnpackedBytes) return std::nullopt;
  }
  block.text_.reserve(size);
  block.starts_.reserve(kBounds + count + 1);

  for (std::string_view previous = low; !reader.atEnd();) {
    const size_t shared = reader.count();
    const std::string_view added = reader.string();
    if (shared > previous.size() || shared + added.size() <= kRuleIdBytes) return std::nullopt;
    const std::string_view replaced = previous.substr(shared);
    if (block.size() == 0 ? added < replaced : added <= replaced) return std::nullopt;
    block.text_.append(previous.substr(0, shared)).append(added);
    block.endPiece();
    previous = block.key(block.size() - 1);
  }
  if (reader.isDamaged() || !block.covers(block.size() == 0 ? low : block.key(block.size() - 1))) {
    return std::nullopt;
  }
  return block;
}

std::vector<std::string_view> Block::keys() const {
  std::vector<std::string_view> all;
  all.reserve(size());
  for (size_t i = 0; i < size(); ++i) all.push_back(key(i));
  return all;
}

size_t Block::lowerBound(std::string_view target) const {
  size_t first = 0;
  for (size_t end = size(); first < end;) {
    const size_t middle = (first + end) / 2;
    if (key(middle) < target) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  return first;
}

}  // namespace cel::sql::rules
