#include "ext/tables/rules/block.h"

#include "ext/tables/rules/key_format.h"

namespace cel::sql::rules {
namespace {

// Far more than a block that we wrote can hold. A forged one could otherwise unpack to any size.
constexpr size_t kMostUnpackedBytes = size_t{4} << 20U;

}  // namespace

Block::Block(std::string_view low, std::string_view high, std::span<const std::string_view> keys) {
  RecordWriter writer;
  writer.addString(high);
  std::string_view previous = low;
  for (const std::string_view key : keys) {
    const size_t shared = sharedLength(previous, key);
    writer.addCount(shared);
    writer.addString(key.substr(shared));
    previous = key;
  }
  adopt(low, writer.finish(low));
}

void Block::adopt(std::string_view low, std::string_view record) {
  bytes_.reserve(low.size() + record.size());
  bytes_.append(low).append(record);
  const std::string_view high = RecordReader(record).string();
  lowSize_ = static_cast<uint32_t>(low.size());
  highSize_ = static_cast<uint32_t>(high.size());
  keysStart_ = lowSize_ + static_cast<uint32_t>(high.data() - record.data()) + highSize_;
}

std::optional<Block> Block::read(std::string_view low, std::string_view record) {
  RecordReader reader(low, record);
  const std::string_view high = reader.string();
  std::string key(low);
  for (size_t size = 0; !reader.atEnd();) {
    const size_t shared = reader.count();
    const std::string_view added = reader.string();
    if (shared > key.size() || shared + added.size() <= kRuleIdBytes) return std::nullopt;
    const std::string_view replaced = std::string_view(key).substr(shared);
    if (size == 0 ? added < replaced : added <= replaced) return std::nullopt;
    key.resize(shared);
    key += added;
    size += key.size();
    if (size > kMostUnpackedBytes) return std::nullopt;
  }
  if (reader.isDamaged() || (!high.empty() && key >= high)) return std::nullopt;
  Block block;
  block.adopt(low, record);
  return block;
}

std::vector<std::string_view> Block::unpack(std::string& storage) const {
  // A first reading finds the size, so that the storage does not move under the views.
  size_t size = 0;
  size_t count = 0;
  for (RecordReader reader = packedKeys(); !reader.atEnd(); ++count) {
    size += reader.count();
    size += reader.string().size();
  }
  storage.resize(size);
  std::vector<std::string_view> keys;
  keys.reserve(count);
  char* start = storage.data();
  for (RecordReader reader = packedKeys(); !reader.atEnd(); start += keys.back().size()) {
    const std::string_view previous = keys.empty() ? low() : keys.back();
    const size_t shared = previous.copy(start, reader.count());
    const std::string_view added = reader.string();
    keys.emplace_back(start, shared + added.copy(start + shared, added.size()));
  }
  return keys;
}

}  // namespace cel::sql::rules
