#include "engine/library/time_zone.h"

#include <sys/stat.h>

#include <cstdlib>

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

// cctz remembers every name that it is asked for, for good, so it is asked only for those that
// exist.
bool isInstalled(std::string_view name) {
  const char* directory =
      std::getenv("TZDIR");  // NOLINT(concurrency-mt-unsafe): cctz reads it too.
  if (directory == nullptr || *directory == '\0') directory = "/usr/share/zoneinfo";
  struct stat status {};
  return stat(concat(directory, "/", name).c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace

TimeZone::TimeZone(Context& context, std::string_view name) {
  if (name.empty() || name == "UTC") return;
  if (const std::optional<int> offset = parseUtcOffset(name)) {
    fixedOffset_ = *offset;
    return;
  }
  context.spend(kStepsToLoad + name.size());
  if (!isZoneName(name) || !isInstalled(name) || !cctz::load_time_zone(std::string(name), &zone_)) {
    reject(concat("unknown time zone ", inQuotes(name),
                  "; use a name such as 'Europe/Paris' or an offset such as '+01:00'"));
  }
}

int TimeZone::offsetAt(int64_t unixSeconds) const {
  return fixedOffset_ +
         zone_.lookup(cctz::time_point<cctz::seconds>(cctz::seconds(unixSeconds))).offset;
}

}  // namespace cel
