#include "ext/binding/declarations_cache.h"

#include <algorithm>

namespace cel::sql {
namespace {

constexpr size_t kMaxEntries = 256;  // Few enough to search one by one.

}  // namespace

std::shared_ptr<const Declarations> DeclarationsCache::get(std::string_view json,
                                                           Declarations::Storage storage,
                                                           const Compiler& compiler,
                                                           uint64_t maxBytes) {
  const auto found = std::find_if(recent_.begin(), recent_.end(), [&](const auto& declarations) {
    return declarations->isReadFrom(json, storage);
  });
  if (found != recent_.end()) {
    recent_.splice(recent_.begin(), recent_, found);
  } else {
    recent_.push_front(std::make_shared<const Declarations>(json, compiler, storage));
    bytes_ += recent_.front()->bytes();
  }
  while (recent_.size() > kMaxEntries || (recent_.size() > 1 && bytes_ > maxBytes)) {
    bytes_ -= recent_.back()->bytes();
    recent_.pop_back();
  }
  return recent_.front();
}

}  // namespace cel::sql
