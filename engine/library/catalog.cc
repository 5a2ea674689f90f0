#include "engine/library/catalog.h"

#include <algorithm>

#include "engine/library/libraries.h"
#include "engine/syntax/macros.h"

namespace cel {
namespace {

// The operators that are nodes of their own rather than functions.
std::vector<CatalogEntry> syntaxEntries() {
  return {
      {"&&", "bool && bool -> bool", "standard",
       "False if either side is false, even if the other is an error.", "1 / 0 > 0 && false",
       "false"},
      {"||", "bool || bool -> bool", "standard",
       "True if either side is true, even if the other is an error.", "1 / 0 > 0 || true", "true"},
      {"?:", "bool ? A : A -> A", "standard", "Evaluates one of two branches.",
       R"(2 > 1 ? "yes" : "no")", R"("yes")"},
      {".?", "map.?field -> optional(dyn)", "optional", "A field that may be missing.",
       R"({"a": 1}.?b.orValue(0))", "0"},
      {"let", "let name = value; result -> dyn", "bindings",
       "Starts a script: bindings, then a result, which by default is the last binding.",
       R"(let n = 2 + 1; "${n} items")", R"("3 items")"},
  };
}

}  // namespace

std::vector<Library> allLibraries() {
  std::vector<Library> libraries;
  for (const auto declare : {operatorFunctions, conversionFunctions,  sizeAndMatchingFunctions,
                             timeFunctions,     optionalFunctions,    stringMethods,
                             formatFunctions,   stringGlobals,        unicodeFunctions,
                             regexFunctions,    encoderFunctions,     mathFunctions,
                             listFunctions,     setFunctions,         mapFunctions,
                             networkFunctions,  urlFunctions,         quantityFunctions,
                             versionFunctions,  namedFormatFunctions, validatorFunctions}) {
    libraries.push_back(declare());
  }
  return libraries;
}

const Registry& standardRegistry() {
  // Never destroyed, because the host's threads may still be evaluating while the process exits.
  static const auto* const kRegistry = new Registry(allLibraries());
  return *kRegistry;
}

std::vector<CatalogEntry> catalog(const Registry& functions) {
  std::vector<CatalogEntry> entries;
  for (const Overload& overload : functions.overloads()) {
    const Function& function = *overload.function;
    entries.push_back({function.name, toString(overload), overload.library, function.description,
                       function.example, function.result});
  }
  for (CatalogEntry& entry : syntaxEntries()) entries.push_back(std::move(entry));
  for (const Macro& macro : macros()) {
    entries.push_back({macro.name, std::string(macro.signature), macro.library, macro.description,
                       macro.example, macro.result});
  }

  std::vector<CatalogEntry> grouped;
  for (auto first = entries.begin(); first != entries.end(); ++first) {
    const auto isInLibrary = [&](const CatalogEntry& entry) {
      return entry.library == first->library;
    };
    if (std::none_of(grouped.begin(), grouped.end(), isInLibrary)) {
      std::copy_if(first, entries.end(), std::back_inserter(grouped), isInLibrary);
    }
  }
  return grouped;
}

}  // namespace cel
