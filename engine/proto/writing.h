// From CEL values to protobuf.
#pragma once

#include "engine/proto/codec.h"

namespace cel::proto {

// Sets a field that is not yet set. Gives null, or an error.
Value writeField(const Codec& codec, pb::Message& message, const pb::FieldDescriptor& field,
                 Value value);

}  // namespace cel::proto
