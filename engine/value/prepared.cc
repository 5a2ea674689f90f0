#include "engine/value/prepared.h"

#include <algorithm>

#include "engine/base/bytes.h"
#include "engine/value/context.h"

namespace cel {
namespace {

constexpr size_t kMaxItems = 64;
constexpr size_t kMaxBytes = size_t{8} << 20U;

}  // namespace

const Prepared& PreparedCache::get(Context& context, Preparer preparer, std::string_view text) {
  context.spend(2 + text.size() / kBytesScannedPerStep);
  const uint64_t hash = hashBytes(text);
  for (Item& item : items_) {
    if (item.hash == hash && item.preparer == preparer && item.text == text) {
      if (item.lastUse <= evaluationStart_) {
        context.spend(item.stepsCharged);
        if (item.bytesCharged != 0) context.arena().charge(item.bytesCharged);
      }
      item.lastUse = ++clock_;
      return *item.prepared;
    }
  }
  const uint64_t stepsBefore = context.stepsSpent();
  const uint64_t bytesBefore = context.arena().used();
  std::unique_ptr<Prepared> prepared = preparer(context, text);
  const uint64_t steps = context.stepsSpent() - stepsBefore;
  const uint64_t bytes = context.arena().used() - bytesBefore;
  Item fresh{hash, preparer, std::string(text), std::move(prepared), steps, bytes, ++clock_};
  while (!items_.empty() && (items_.size() >= kMaxItems || bytes_ + fresh.bytes() > kMaxBytes)) {
    const auto oldest = std::min_element(items_.begin(), items_.end(),
                                         [](auto& a, auto& b) { return a.lastUse < b.lastUse; });
    bytes_ -= oldest->bytes();
    items_.erase(oldest);
  }
  items_.push_back(std::move(fresh));
  bytes_ += items_.back().bytes();
  return *items_.back().prepared;
}

}  // namespace cel
