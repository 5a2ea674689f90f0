// Short, one-line renderings of untrusted values, for messages and traces.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/value/value.h"

namespace cel {

class Context;

// `value` much as CEL source writes it, cut short after about 60 characters.
std::string preview(Context& context, Value value);

// `text` as valid UTF-8 with control characters escaped, cut short after `limit` bytes.
std::string printable(std::string_view text, size_t limit = 60);

// printable(), in single quotes.
std::string inQuotes(std::string_view name);

// "; did you mean 'x'?" for the candidate nearest to `name`, or nothing if none is near.
std::string didYouMean(std::string_view name, std::span<const std::string_view> candidates);

}  // namespace cel
