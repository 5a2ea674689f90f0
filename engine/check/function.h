// The one declaration of a function. The checker, the planner, the catalog and the manual all
// draw on it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "engine/check/type.h"
#include "engine/value/context.h"
#include "engine/value/prepared.h"
#include "engine/value/value.h"

namespace cel {

// None is an error, and each has the kind that the signature asks for. A method's receiver is
// first. The elements of a list or map are not checked.
using Arguments = std::span<const Value>;
using Implementation = Value (*)(Context& context, Arguments arguments);

// What a call is charged before it runs. A function whose work is more than linear in its
// arguments, or that reads only part of them, charges the rest itself.
struct Cost {
  uint32_t steps;
  uint32_t stepsPerTextBlock = 0;  // For each kBytesScannedPerStep of a string or bytes argument.
  uint32_t stepsPerItem = 0;       // For each element of a list argument.
};

inline constexpr Cost kCheap{1};
inline constexpr Cost kWalksText{4, kBytesScannedPerStep / kBytesWalkedPerStep};
inline constexpr Cost kWalksList{4, 1, 1};

// Functions whose meaning the engine relies on: the planner for a fast path or to leave an argument
// unevaluated, and the analysis to tell what a matching row must satisfy. A function that merely
// has the name of one of these has none of that.
enum class Intrinsic : uint8_t {
  None,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  In,
  Index,
  OptionalIndex,
  OptionalOr,
  Not,
  StartsWith,
  EndsWith,
  Contains,
  Matches,
  ToDouble,
  ToTimestamp,
};

// The body of a function that the host defines. It may run anything, this engine included.
class HostFunction {
 public:
  virtual Value call(Context& context, Arguments arguments) const = 0;

 protected:
  ~HostFunction() = default;
};

// A string argument that the implementation receives compiled, as a Prepared.
struct PreparedArgument {
  size_t index = 0;
  Preparer preparer = nullptr;
  bool mustCompile = false;  // A bad constant is a compile error rather than a row error.

  bool operator==(const PreparedArgument&) const = default;
};

struct Function {
  struct Variant {
    // "(string, int) -> bool", or for a method "string.(int) -> bool". A capital letter is a type
    // parameter, and "..." repeats the last parameter any number of further times.
    std::string_view signature;
    Implementation run;
  };

  std::string_view name;
  std::string_view description;
  std::string_view example;
  std::string_view result;  // Of the example, as JSON.
  Cost cost = kCheap;
  PreparedArgument prepared = {};
  Intrinsic intrinsic = Intrinsic::None;
  Leniency leniency = Leniency::Strict;  // For the arguments that share a type parameter.
  std::vector<Variant> overloads;
  const HostFunction* host = nullptr;  // Runs in place of the variants' implementations.
};

struct Library {
  std::string_view name;
  std::vector<Function> functions;
  std::vector<std::string_view> types = {};  // The opaque types that it brings, such as "net.IP".
};

// In one signature.
inline constexpr int kMaxTypeParameters = 4;

// A Variant with its signature parsed.
struct Overload {
  const Function* function;
  std::string_view library;
  Implementation run;
  bool isMethod;
  bool isVariadic;
  std::span<const Type* const> parameters;
  std::span<const uint32_t> kindMasks;  // For each parameter, a bit for each Kind that it takes.
  const Type* result;

  bool takes(size_t count) const {
    return isVariadic ? count >= parameters.size() : count == parameters.size();
  }
  size_t parameterFor(size_t argument) const { return std::min(argument, parameters.size() - 1); }
};

// As people write it: "string.indexOf(string) -> int", or "int + int -> int".
std::string toString(const Overload& overload);

// A call with these operands, which may be the names of types.
std::string showCall(std::string_view name, bool isMethod, std::span<const std::string> operands);

}  // namespace cel
