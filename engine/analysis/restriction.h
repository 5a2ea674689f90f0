// What must be true of a row for an expression to give true, as tests that an index could serve.
// A restriction may let through rows that do not match, but never keeps out one that does.
//
//   status == "paid" && (total > 100 || items.exists(i, i.sku.startsWith("A"))) && size(note) > 3
//
//   All ─┬─ status is one of ["paid"]
//        └─ Any ─┬─ total is above 100
//                └─ some item of items, at .sku, has the prefix "A"
//
// Nothing is known of size(), so that part is left out. Within an Any, such a part would make the
// whole of it unrestricted.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/check/checker.h"
#include "engine/eval/folding.h"

namespace cel {

// Some element of a list, or some key of a map. Steps with the same `visit` mean the same one.
struct SomeItem {
  uint32_t visit;

  bool operator==(const SomeItem&) const = default;
};

// A field or key; an index, or a map's key that is a number; or some item.
using PathStep = std::variant<std::string, uint64_t, SomeItem>;
using Path = std::vector<PathStep>;

// A variable, or a path within one. A row that lacks it satisfies no test on it.
struct Subject {
  uint32_t slot = 0;  // The variable's index in the tree's variables.
  Path path;
  bool isParsedAsTimestamp = false;  // It is within timestamp().

  bool operator==(const Subject&) const = default;
};

struct Bound {
  Value value;
  bool isInclusive;
};

// Each test has the meaning of the CEL operator or built-in function that it came from. The values
// are of any kind but an error, and a list or map among them may be a view.
struct Restriction {
  enum class Form : uint8_t {
    All,       // Of `parts`. With none, it restricts nothing.
    Any,       // Of `parts`. With none, no row matches.
    OneOf,     // The subject equals one of `values`.
    Differs,   // From values[0].
    Range,     // It is within `lower` and `upper`, of which there is at least one.
    Prefix,    // These four have a string in values[0].
    Suffix,    //
    Contains,  //
    Matches,   // The string is a regex, which may be malformed.
  };

  bool isGroup() const { return form == Form::All || form == Form::Any; }

  Form form = Form::All;
  std::vector<Restriction> parts = {};
  Subject subject = {};
  std::vector<Value> values = {};
  std::optional<Bound> lower = {};
  std::optional<Bound> upper = {};
};

// `tree` has been folded. The work and the result's size are charged to `context`, whose slots it
// overwrites. Throws a Failure if that is over the limits. The values last as long as the tree's
// do, and until the context is reset. The result relies on no value of a call that fails
// `mayEvaluate`, if the folding did not.
Restriction restrictionOf(Context& context, const CheckedTree& tree,
                          Folder::CallTest mayEvaluate = nullptr);

}  // namespace cel
