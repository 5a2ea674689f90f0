// Serves cctz the copy of tzdata that embed_data.py puts into the self-contained module.
#include <cctz/zone_info_source.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/base/concat.h"
#include "engine/library/time_zone.h"

extern "C" {
struct CelZone {
  const char* name;
  const char* file;
  size_t size;
};
extern const CelZone kCelZones[];  // NOLINT(*-c-arrays): generated C defines it.
extern const size_t kCelZoneCount;
}

namespace cel {
namespace {

// Marks a name that cctz must not look for among the system's files.
constexpr std::string_view kBuiltIn = "built-in:";

// Empty if there is no such zone.
std::string_view findFile(std::string_view name) {
  for (const CelZone& zone : std::span(&kCelZones[0], kCelZoneCount)) {
    if (zone.name == name) return {zone.file, zone.size};
  }
  return {};
}

class MemorySource final : public cctz::ZoneInfoSource {
 public:
  explicit MemorySource(std::string_view file) : rest_(file) {}

  size_t Read(void* into, size_t size) override {
    const size_t copied = rest_.copy(static_cast<char*>(into), size);
    rest_.remove_prefix(copied);
    return copied;
  }

  int Skip(size_t size) override {
    rest_.remove_prefix(std::min(size, rest_.size()));
    return 0;
  }

 private:
  std::string_view rest_;
};

using Source = std::unique_ptr<cctz::ZoneInfoSource>;

Source openZone(const std::string& name,
                const std::function<Source(const std::string&)>& openFile) {
  if (!name.starts_with(kBuiltIn)) return openFile(name);
  return std::make_unique<MemorySource>(findFile(name.substr(kBuiltIn.size())));
}

// This cctz is the module's own, so the host's is not affected.
[[gnu::constructor]] void serveZones() { cctz_extension::zone_info_source_factory = openZone; }

}  // namespace

bool loadBuiltInZone(std::string_view name, cctz::time_zone& zone) {
  return !findFile(name).empty() && cctz::load_time_zone(concat(kBuiltIn, name), &zone);
}

}  // namespace cel
