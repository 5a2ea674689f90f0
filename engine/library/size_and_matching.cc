// The standard functions on strings, and size().
#include "engine/library/libraries.h"
#include "engine/library/pattern.h"
#include "engine/library/string_algorithms.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

Value sizeOfBytes(Context& /*context*/, Arguments args) {
  return Value::integer(std::ssize(args[0].asText()));
}

Value sizeOfList(Context& context, Arguments args) {
  return Value::integer(static_cast<int64_t>(listSize(context, args[0])));
}

Value sizeOfMap(Context& context, Arguments args) {
  return Value::integer(std::ssize(mapTable(context, args[0]).entries()));
}

}  // namespace

Library sizeAndMatchingFunctions() {
  return {"standard",
          {
              {.name = "size",
               .description = "The number of code points, bytes, elements or entries.",
               .example = R"([size("né"), [1, 2, 3].size()])",
               .result = "[2,3]",
               .overloads = {{"(string) -> int", text::size},
                             {"(list(A)) -> int", sizeOfList},
                             {"(map(K, V)) -> int", sizeOfMap},
                             {"(bytes) -> int", sizeOfBytes},
                             {"string.() -> int", text::size},
                             {"list(A).() -> int", sizeOfList},
                             {"map(K, V).() -> int", sizeOfMap},
                             {"bytes.() -> int", sizeOfBytes}}},
              {.name = "contains",
               .description = "Whether the string contains another, in the same letter case.",
               .example = R"("teapot".contains("apo"))",
               .result = "true",
               .cost = kWalksText,
               .intrinsic = Intrinsic::Contains,
               .overloads = {{"string.(string) -> bool", text::contains}}},
              {.name = "startsWith",
               .description = "Whether the string starts with another.",
               .example = R"("teapot".startsWith("tea"))",
               .result = "true",
               .intrinsic = Intrinsic::StartsWith,
               .overloads = {{"string.(string) -> bool", text::startsWith}}},
              {.name = "endsWith",
               .description = "Whether the string ends with another.",
               .example = R"("teapot".endsWith("tea"))",
               .result = "false",
               .intrinsic = Intrinsic::EndsWith,
               .overloads = {{"string.(string) -> bool", text::endsWith}}},
              {.name = "matches",
               .description = "Whether an RE2 pattern matches anywhere in the string.",
               .example = R"("A-1042".matches(r"^[A-D]-\d+$"))",
               .result = "true",
               .cost = kRunsPattern,
               .prepared = kPatternToTest,
               .intrinsic = Intrinsic::Matches,
               .overloads = {{"string.(string) -> bool", matchesPattern},
                             {"(string, string) -> bool", matchesPattern}}},
          }};
}

}  // namespace cel
