// printf-style formatting, and interpolation.
#include <vector>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/cursor.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/library/formatter.h"
#include "engine/library/libraries.h"
#include "engine/stored/readings.h"
#include "engine/syntax/ast.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

class FormatString final : public Prepared {
 public:
  FormatString(Context& context, std::string_view source) {
    context.spend(2 * source.size());
    context.arena().charge(source.size() +
                           sizeof(Clause) *
                               static_cast<size_t>(std::count(source.begin(), source.end(), '%')));
    for (Cursor in(source); problem().empty();) {
      text_ += in.takeUntil("%");
      if (!in.skip('%')) return;
      readClause(in);
    }
  }

  size_t bytes() const override {
    return sizeof *this + text_.size() + clauses_.size() * sizeof(Clause);
  }

  Value apply(Context& context, std::span<const Value> values) const {
    if (values.size() < clauses_.size()) {
      return context.fail("index {} out of range: the format needs {} values",
                          Value::integer(std::ssize(values)), Value::integer(std::ssize(clauses_)));
    }
    Formatter formatter(context);
    const std::string_view text = text_;
    size_t written = 0;
    for (size_t i = 0; i < clauses_.size(); ++i) {
      const Clause& clause = clauses_[i];
      formatter.writeText(text.substr(written, clause.offset - written));
      written = clause.offset;
      const bool needsNumber =
          std::string_view("dfeob").find(clause.verb) != std::string_view::npos;
      const Value value = needsNumber ? readOrKeep(context, values[i], Kind::Double) : values[i];
      if (!formatter.write(value, clause.verb, clause.precision)) return formatter.finish();
    }
    formatter.writeText(text.substr(written));
    return formatter.finish();
  }

 private:
  struct Clause {
    size_t offset;  // In text_.
    int precision;
    char verb;
  };

  void readClause(Cursor& in) {
    if (in.skip('%')) return text_.push_back('%');
    int precision = 6;
    if (in.skip('.')) {
      const std::string_view digits = in.takeWhile(isDigit);
      const uint64_t number = parseUint(digits).value_or(UINT64_MAX);
      if (number > INT32_MAX) {
        return reject(concat("bad precision ", inQuotes(digits), " in the format"));
      }
      precision = static_cast<int>(number);
    }
    if (in.atEnd()) return reject("the format ends before its verb; write %% for a percent sign");
    const char verb = in.peek();
    if (std::string_view("sdfexXob").find(verb) == std::string_view::npos) {
      return reject(concat("unknown format verb '%",
                           printable(in.rest().substr(0, utf8::sequenceLength(verb))),
                           "'; use %s, %d, %f, %e, %x, %X, %o or %b"));
    }
    clauses_.push_back({text_.size(), precision, verb});
    in.advance();
  }

  std::string text_;  // Without the clauses.
  std::vector<Clause> clauses_;
};

Value format(Context& context, Arguments args) {
  return args[0].asPrepared<FormatString>().apply(context, listItems(context, args[1]));
}

Value interpolate(Context& context, Arguments args) {
  Formatter formatter(context);
  for (const Value part : args) {
    if (!formatter.write(part)) break;
  }
  return formatter.finish();
}

}  // namespace

Library formatFunctions() {
  return {"strings",
          {
              {.name = "format",
               .description =
                   "Fills %s, %d, %f, %e, %x, %X, %o and %b from a list. %.2f sets a precision.",
               .example = R"("%s owes %.2f".format(["Ada", 4.5]))",
               .result = R"("Ada owes 4.50")",
               .cost = {4},
               .prepared = {0, prepare<FormatString>},
               .overloads = {{"string.(list) -> string", format}}},
              {.name = kInterpolationOperator,
               .description =
                   "Inserts each ${expression} as %s would. In a script the f is not needed.",
               .example = R"(f"${2 + 3} of ${[1, 2]}")",
               .result = R"("5 of [1, 2]")",
               .cost = {4},
               .overloads = {{"(dyn...) -> string", interpolate}}},
          }};
}

}  // namespace cel
