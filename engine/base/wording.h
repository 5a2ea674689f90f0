// Advice that depends on how the host passes values to an expression. The engine knows what went
// wrong, and only the host knows what its user must type to mend it.
#pragma once

#include <string>
#include <string_view>

namespace cel {

// Each is part of a sentence. The defaults suit a host that has nothing to add.
struct Wording {
  std::string_view passAsJson = "read it with json.decode(x)";
  std::string_view passJson = "read JSON with json.decode(x)";
  std::string_view passFlag = "convert it to a bool";
  std::string_view passNow = "pass the time as a variable";
  std::string_view guardMissing = "test with has()";
  std::string_view listOfFunctions = "the function reference";
  std::string_view readMilliseconds = "write timestamp(x / 1000.0)";
  std::string_view readMillisecondDuration = "write duration(string(x) + \"ms\")";
  std::string (*passVariable)(std::string_view quotedName) = [](std::string_view /*quotedName*/) {
    return std::string("pass it as a variable");
  };
};

const Wording& wording();
// For the whole process. `host` must never be destroyed.
void setWording(const Wording& host);

}  // namespace cel
