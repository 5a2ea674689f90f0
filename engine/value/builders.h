// Builds lists and text in an arena.
#pragma once

#include <span>
#include <string_view>

#include "engine/base/buffer.h"
#include "engine/value/value.h"

namespace cel {

class ListBuilder : public Buffer<Value> {
 public:
  using Buffer::Buffer;

  Value toList() { return Value::list(finish()); }
};

class TextBuilder : public Buffer<char> {
 public:
  using Buffer::Buffer;

  TextBuilder& operator+=(std::string_view text) {
    append(text);
    return *this;
  }
  TextBuilder& operator+=(char character) {
    push(character);
    return *this;
  }

  std::string_view toText() {
    const std::span<char> text = finish();
    return {text.data(), text.size()};
  }
  Value toString() { return Value::string(toText()); }
};

}  // namespace cel
