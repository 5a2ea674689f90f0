// Writes a value as the CEL source that gives it.
#pragma once

#include <string_view>

#include "engine/check/registry.h"
#include "engine/value/builders.h"
#include "engine/value/context.h"

namespace cel {

// Each method throws a Failure once the text is longer than an expression may be.
class SourceWriter {
 public:
  SourceWriter(Context& context, const Registry& functions)
      : context_(context), functions_(functions), text_(context.arena()) {}

  SourceWriter& operator+=(std::string_view text);
  // Also throws for a value that no source gives: a message, an error, or one nested too deep.
  void writeValue(Value value, int depth = 0);
  // What goes between double quotes. With `interpolates`, `${` must not start an insertion.
  void writeEscaped(std::string_view text, bool interpolates);

  // In a script every string interpolates.
  void enterScript() { isScript_ = true; }

  uint32_t size() const { return static_cast<uint32_t>(text_.size()); }
  std::string_view finish() { return text_.toText(); }

 private:
  void writeString(std::string_view text);
  void writeBytes(std::string_view bytes);
  void writeCall(std::string_view function, std::string_view argument);
  void writeOpaque(Value value);
  void writeHex(std::string_view prefix, uint32_t number, int digits);

  Context& context_;
  const Registry& functions_;
  TextBuilder text_;
  bool isScript_ = false;
};

}  // namespace cel
