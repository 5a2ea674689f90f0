#include "engine/base/wording.h"

#include <atomic>

namespace cel {
namespace {

constexpr Wording kPlain;
constinit std::atomic<const Wording*> current = &kPlain;  // NOLINT(*-non-const-global-variables)

}  // namespace

const Wording& wording() { return *current.load(); }

void setWording(const Wording& host) { current.store(&host); }

}  // namespace cel
