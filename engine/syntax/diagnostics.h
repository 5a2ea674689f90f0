// Problems in an expression's source, and how they are shown.
#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <vector>

namespace cel {

struct Diagnostic {
  uint32_t offset;
  std::string message;
};

// The expression does not compile.
class CompileError : public std::exception {
 public:
  explicit CompileError(std::vector<Diagnostic> diagnostics)
      : diagnostics_(std::move(diagnostics)) {}

  // At least one, in source order.
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  const char* what() const noexcept override { return diagnostics_.front().message.c_str(); }

 private:
  std::vector<Diagnostic> diagnostics_;
};

// Collects problems while a stage can carry on past them.
class Diagnostics {
 public:
  // Throws once there are too many to be of use.
  void add(uint32_t offset, std::string message);
  [[noreturn]] void addAndThrow(uint32_t offset, std::string message);
  void throwIfAny();

 private:
  [[noreturn]] void throwAll();

  std::vector<Diagnostic> all_;
};

// Both count from 1. Columns count code points.
struct Position {
  size_t line;
  size_t column;
};

Position positionOf(std::string_view source, size_t offset);

// "1:6: message", then a short excerpt of that line, and a caret under the place.
std::string showAt(std::string_view source, size_t offset, std::string_view message);

}  // namespace cel
