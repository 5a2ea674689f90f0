// Writes values as the verbs of format() do.
#pragma once

#include "engine/value/builders.h"
#include "engine/value/context.h"
#include "engine/value/scalar_text.h"

namespace cel {

class Formatter {
 public:
  explicit Formatter(Context& context) : context_(context), out_(context.arena()) {}

  void writeText(std::string_view text) {
    context_.spend(1 + text.size() / kBytesScannedPerStep);
    out_ += text;
  }
  // `verb` is one of s, d, f, e, x, X, o and b. Returns false if it does not take such a value.
  bool write(Value value, char verb = 's', int precision = 0);

  // The text, or the error of the write that failed.
  Value finish() { return error_.isError() ? error_ : out_.toString(); }

 private:
  bool writePlain(Value value, int depth);
  bool writePlainScalar(Value value);
  bool writeMap(Value map, int depth);
  void writeShortest(double number);
  void writeRounded(double number, bool isScientific, int precision);
  void writeInteger(Value number, int base);
  void writeHex(std::string_view bytes);
  bool refuse(Value value, char verb);

  Context& context_;
  TextBuilder out_;
  ScalarText scalar_;
  Value error_;
};

}  // namespace cel
