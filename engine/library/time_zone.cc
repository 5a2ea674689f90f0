#include "engine/library/time_zone.h"

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/value/time.h"

namespace cel {
namespace {

constexpr uint64_t kStepsToLoad = 500;

// cctz would also take a path, or "localtime", which makes a value depend on the machine.
bool isZoneName(std::string_view name) {
  char previous = '/';
  for (const char next : name) {
    const bool isAllowed = previous == '/'
                               ? next >= 'A' && next <= 'Z'
                               : isNamePart(next) || next == '/' || next == '+' || next == '-';
    if (!isAllowed) return false;
    previous = next;
  }
  return previous != '/';
}

#ifdef _WIN32
constexpr std::string_view kSystemZones;  // Anyone there could make a folder of the usual name.
#else
constexpr std::string_view kSystemZones = "/usr/share/zoneinfo";
#endif

bool isInstalled(std::string_view name) {
  const char* chosen = std::getenv("TZDIR");  // NOLINT(concurrency-mt-unsafe): cctz reads it too.
  const std::string_view folder = chosen == nullptr || *chosen == '\0' ? kSystemZones : chosen;
  if (folder.empty()) return false;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      std::fopen(concat(folder, "/", name).c_str(), "rb"), std::fclose);
  return file != nullptr && std::fgetc(file.get()) == 'T';  // "TZif". A folder cannot be read.
}

// cctz remembers every name that it is asked for, for good, so it is asked only for those that
// exist. The system's data comes first, as it is likely to be newer than any built in.
bool load(std::string_view name, cctz::time_zone& zone) {
  if (!isZoneName(name)) return false;
  const bool isLoaded = isInstalled(name) && cctz::load_time_zone(std::string(name), &zone);
#ifdef CEL_BUILT_IN_ZONES
  return isLoaded || loadBuiltInZone(name, zone);
#else
  return isLoaded;
#endif
}

}  // namespace

TimeZone::TimeZone(Context& context, std::string_view name) {
  if (name.empty() || name == "UTC") return;
  if (const std::optional<int> offset = parseUtcOffset(name)) {
    fixedOffset_ = *offset;
    return;
  }
  context.spend(kStepsToLoad + name.size());
  if (!load(name, zone_)) {
    reject(concat("unknown time zone ", inQuotes(name),
                  "; use a name such as 'Europe/Paris' or an offset such as '+01:00'"));
  }
}

int TimeZone::offsetAt(int64_t unixSeconds) const {
  return fixedOffset_ +
         zone_.lookup(cctz::time_point<cctz::seconds>(cctz::seconds(unixSeconds))).offset;
}

}  // namespace cel
