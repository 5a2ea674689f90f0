// Base64 and JSON.
#include "engine/base/base64.h"
#include "engine/base/failure.h"
#include "engine/json/document.h"
#include "engine/json/writer.h"
#include "engine/library/libraries.h"

namespace cel {
namespace {

template <Base64Alphabet Alphabet>
Value encode(Context& context, Arguments args) {
  return Value::string(encodeBase64(context.arena(), args[0].asText(), Alphabet));
}

template <Base64Alphabet Alphabet>
Value decode(Context& context, Arguments args) {
  const std::optional<DecodedBase64> decoded =
      decodeBase64(context.arena(), args[0].asText(), Alphabet);
  if (!decoded) return context.fail("{} is not valid base64", args[0]);
  if (decoded->lacksPadding && Alphabet == Base64Alphabet::Standard) {
    return context.fail("the base64 text {} lacks its '=' padding; base64.decodeUrl needs none",
                        args[0]);
  }
  return Value::bytes(decoded->bytes);
}

Value encodeJson(Context& context, Arguments args) { return json::write(context, args[0]); }

Value decodeJson(Context& context, Arguments args) {
  constexpr uint64_t kStepsToUnwind = 500;
  try {
    return json::readText(context.arena(), args[0].asText());
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::BadData) throw;
    context.spend(kStepsToUnwind);
    return context.fail("{text}", context.makeString(failure.what()));
  }
}

}  // namespace

Library encoderFunctions() {
  return {"encoders",
          {
              {.name = "base64.encode",
               .description = "Bytes as base64.",
               .example = R"(base64.encode(b"tea?"))",
               .result = R"("dGVhPw==")",
               .cost = kWalksText,
               .overloads = {{"(bytes) -> string", encode<Base64Alphabet::Standard>}}},
              {.name = "base64.decode",
               .description = "Reads base64, which must have its padding.",
               .example = R"(string(base64.decode("dGVhPw==")))",
               .result = R"("tea?")",
               .cost = kWalksText,
               .overloads = {{"(string) -> bytes", decode<Base64Alphabet::Standard>}}},
              {.name = "base64.encodeUrl",
               .description = "Bytes as base64 with - and _, and with padding.",
               .example = R"(base64.encodeUrl(b"\xfb\xff"))",
               .result = R"("-_8=")",
               .cost = kWalksText,
               .overloads = {{"(bytes) -> string", encode<Base64Alphabet::Url>}}},
              {.name = "base64.decodeUrl",
               .description = "Reads base64 with - and _, with or without padding.",
               .example = R"(string(base64.decodeUrl("dGVhPw")))",
               .result = R"("tea?")",
               .cost = kWalksText,
               .overloads = {{"(string) -> bytes", decode<Base64Alphabet::Url>}}},
              {.name = "json.encode",
               .description = "A value as JSON text, as cel_json writes it.",
               .example = R"(json.encode({"n": [1, 2.0]}))",
               .result = R"("{\"n\":[1,2.0]}")",
               .cost = {4},
               .overloads = {{"(dyn) -> string", encodeJson}}},
              {.name = "json.decode",
               .description = "Reads JSON or JSON5 text, as an activation is read.",
               .example = R"(json.decode('{"n": [1, 2]}').n[1])",
               .result = "2",
               .cost = {10, 2 * kWalksText.stepsPerTextBlock},
               .overloads = {{"(string) -> dyn", decodeJson}}},
          }};
}

}  // namespace cel
