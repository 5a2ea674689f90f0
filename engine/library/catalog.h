// Everything that the language offers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/check/registry.h"

namespace cel {

std::vector<Library> allLibraries();

// Of allLibraries(). Built on first use, and then shared by all threads.
const Registry& standardRegistry();

struct CatalogEntry {
  std::string_view name;
  std::string signature;
  std::string_view library;
  std::string_view description;
  std::string_view example;
  std::string_view result;
};

// Every overload and macro, and the syntax that is neither, grouped by library.
std::vector<CatalogEntry> catalog(const Registry& functions);

}  // namespace cel
