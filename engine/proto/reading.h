// From protobuf to CEL values.
#pragma once

#include "engine/proto/codec.h"

namespace cel::proto {

// A well-known type becomes the value that it stands for, and any other a Message that views it.
Value toValue(const Codec& codec, const pb::Message& message);

// A field's value or default, or an error.
Value readField(const Codec& codec, const pb::Message& message, const pb::FieldDescriptor& field);

bool isWrapper(const pb::Descriptor& type);

}  // namespace cel::proto
