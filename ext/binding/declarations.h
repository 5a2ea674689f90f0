// What a caller says of the variables, so that a wrong expression is refused before it is used.
// Declarations only check. The program that runs is compiled without them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/json/document.h"
#include "engine/shape/nested.h"
#include "engine/syntax/diagnostics.h"
#include "ext/binding/expression.h"

namespace cel::sql {

struct Verdict {
  std::vector<Diagnostic> problems;
  // If there are none:
  std::string type;
  std::vector<std::string> variables;  // Sorted.
};

// Without declarations, where every variable is dyn. Throws a Failure if a limit is exceeded, since
// no setting may change a verdict.
Verdict judgeUndeclared(std::string_view source, const Compiler& compiler);

class Declarations {
 public:
  enum class Storage : uint8_t { Text, Blob };

  // Keeps nothing of its arguments. Throws a Failure if the declarations are bad, which they also
  // are if they name a message that the connection has not loaded.
  Declarations(std::string_view json, const Compiler& compiler, Storage storage = Storage::Text);
  Declarations(const Declarations&) = delete;
  Declarations& operator=(const Declarations&) = delete;

  // Throws as judgeUndeclared() does.
  Verdict judge(std::string_view source, const Compiler& compiler) const;
  // Throws a Failure that shows the first problem, as compileOrExplain() does.
  void check(std::string_view source, const Compiler& compiler) const;
  // The same for a table that supplies the variables, and itself refuses those that it lacks. So
  // any that is not declared may be used. `inputs` are its columns and named values.
  void check(std::string_view source, const Compiler& compiler,
             std::span<const InputSpec> inputs) const;

  bool isReadFrom(std::string_view json, Storage storage) const {
    return storage == storage_ && json == json_;
  }
  // Of the heap, roughly.
  size_t bytes() const { return bytes_; }

 private:
  void readSchema(Value root);
  void readNames(Value root, const shape::TypeReader& readType);
  std::vector<InputSpec> withDeclared(std::span<const InputSpec> inputs) const;
  Verdict judgeAmong(std::string_view source, const Compiler& compiler,
                     std::span<const InputSpec> inputs, bool allowsUndeclared,
                     std::span<const std::string_view> stored) const;

  std::string json_;
  Storage storage_;
  // The shapes are in the arena of the context, and refer to the document.
  json::Document document_;
  Context context_;
  std::vector<InputSpec> declared_;  // One that has a shape has the type json.
  // An object with a field for each variable that has a shape. Null if none has.
  const shape::Shape* shapes_ = nullptr;
  bool isSchema_ = false;
  size_t bytes_ = 0;
};

}  // namespace cel::sql
