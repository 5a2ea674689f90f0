#pragma once

#include <cctz/time_zone.h>

#include <string_view>

#include "engine/value/context.h"
#include "engine/value/prepared.h"

namespace cel {

// An offset such as "+05:30", or a zone from tzdata such as "Europe/Paris".
class TimeZone final : public Prepared {
 public:
  TimeZone(Context& context, std::string_view name);

  size_t bytes() const override { return sizeof *this; }
  // Seconds east of UTC at that moment.
  int offsetAt(int64_t unixSeconds) const;

 private:
  cctz::time_zone zone_;
  int fixedOffset_ = 0;
};

// Loads a zone from the copy of tzdata that only the self-contained module has.
bool loadBuiltInZone(std::string_view name, cctz::time_zone& zone);

}  // namespace cel
