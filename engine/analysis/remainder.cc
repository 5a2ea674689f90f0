// Putting a value in a variable's place tells the checker more than it knew, and it may then refuse
// what was only a row error, or not an error at all. With `n` given as "7":
//
//   size(tags) == n || urgent             compiles, as `n` might be anything
//   size(tags) == "7" || urgent           does not: an int is never a string
//   size(tags) == dyn("7") || urgent      compiles, and means what the first did
//
// So the text is compiled, and dyn() goes round what was put in near each complaint.
#include "engine/analysis/remainder.h"

#include <algorithm>

#include "engine/analysis/printer.h"
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/eval/program.h"
#include "engine/syntax/diagnostics.h"

namespace cel {
namespace {

// The checker reports only so many problems at once. After this many rounds, all is loosened.
constexpr int kCarefulRounds = 4;

void loosenAround(const Printed& printed, uint32_t offset, ExprSet& loosened) {
  const auto part = std::find_if(printed.parts.begin(), printed.parts.end(), [&](auto& candidate) {
    return candidate.begin <= offset && offset < candidate.end;
  });
  if (part == printed.parts.end()) return;
  loosened.insert(printed.standIns.begin() + part->firstStandIn,
                  printed.standIns.begin() + part->endOfStandIns);
}

}  // namespace

std::string_view remainderOf(Context& context, const CheckedTree& tree,
                             const Environment& environment, std::span<const Knowledge> known) {
  const Expr& root = *Folder(context, tree, Folder::Aim::Printing, known, {}).fold().root;
  const Environment undeclared{.functions = environment.functions,
                               .schema = environment.schema,
                               .interruptCheck = context.interruptCheck()};
  ExprSet loosened;
  for (int round = 0;; ++round) {
    const Printed printed = print(context, root, environment, loosened);
    try {
      const Program program(printed.text, undeclared, context.limits());
      return printed.text;
    } catch (const CompileError& error) {
      if (printed.standIns.empty()) {
        const Diagnostic& first = error.diagnostics().front();
        throwBadData(concat("with these values, what is left does not compile: ",
                            showAt(printed.text, first.offset, first.message)));
      }
      if (round >= kCarefulRounds)
        loosened.insert(printed.standIns.begin(), printed.standIns.end());
      for (const Diagnostic& problem : error.diagnostics()) {
        loosenAround(printed, problem.offset, loosened);
      }
    }
  }
}

}  // namespace cel
