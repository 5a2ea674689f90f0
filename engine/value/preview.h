// Short, one-line renderings of untrusted values, for messages and traces.
#pragma once

#include <string>

#include "engine/value/value.h"

namespace cel {

class Context;

// `value` much as CEL source writes it, cut short after about 60 characters.
std::string preview(Context& context, Value value);

}  // namespace cel
