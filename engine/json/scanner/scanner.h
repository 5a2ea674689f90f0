// The back ends of the scanner (algorithm.h), and the choice among them.
#pragma once

#include <span>
#include <string_view>

#include "engine/base/arena.h"
#include "engine/json/text_index.h"

namespace cel::json {

struct Scanner {
  std::string_view name;
  bool (*scan)(Arena& arena, std::string_view text, TextIndex& index);
};

// Those that this processor can run, the fastest first. There is always one.
std::span<const Scanner> availableScanners();

// The one with that name, or the fastest for an empty name. Throws a Failure if there is none.
const Scanner& scannerNamed(std::string_view name);

// The one that documents are read with. They all give the same answers, so the process has one.
const Scanner& currentScanner();
// Makes it the one that the environment variable SQLITE_CEL_SCANNER names.
const Scanner& chooseScannerFromEnvironment();

// Returns false, for the general reader to take over, unless the text is an array or object in
// strict JSON. The index, with its copy of the text, is in `arena`.
bool buildTextIndex(const Scanner& scanner, Arena& arena, std::string_view text, TextIndex& index);

}  // namespace cel::json
