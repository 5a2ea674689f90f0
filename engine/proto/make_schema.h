#pragma once

#include <memory>

#include "engine/check/schema.h"

namespace cel {

// A schema that knows protobuf's well-known types, or in a build without protobuf, no type at all.
std::unique_ptr<Schema> makeSchema();

}  // namespace cel
