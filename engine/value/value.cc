#include "engine/value/value.h"

#include "engine/value/object.h"

namespace cel {

std::string_view typeName(Value value) {
  switch (value.kind()) {
    case Kind::Null: return "null_type";
    case Kind::Bool: return "bool";
    case Kind::Int: return "int";
    case Kind::Uint: return "uint";
    case Kind::Double: return "double";
    case Kind::String: return "string";
    case Kind::Bytes: return "bytes";
    case Kind::Timestamp: return kTimestampTypeName;
    case Kind::Duration: return kDurationTypeName;
    case Kind::List: return "list";
    case Kind::Map: return "map";
    case Kind::Optional: return "optional_type";
    case Kind::Type: return "type";
    case Kind::Opaque: return value.asOpaque().typeName();
    case Kind::Message: return value.asMessage().typeName();
    default: return "error";
  }
}

std::string_view shortTypeName(Value value) {
  switch (value.kind()) {
    case Kind::Null: return "null";
    case Kind::Timestamp: return "timestamp";
    case Kind::Duration: return "duration";
    case Kind::Optional: return "optional";
    default: return typeName(value);
  }
}

}  // namespace cel
