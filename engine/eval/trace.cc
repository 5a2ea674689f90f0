#include "engine/eval/trace.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/value/preview.h"

namespace cel {
namespace {

constexpr size_t kMaxLines = 200;
constexpr size_t kMaxIndentDepth = 20;
constexpr size_t kSourceBytes = 60;

class TracedNode final : public Node {
 public:
  TracedNode(Trace& trace, Operand operand) : trace_(trace), operand_(operand) {}

  Value evaluate(Context& context) const override {
    const Value value = operand_.evaluate(context);
    ++trace_.runs;
    context.spend(trace_.depth / 4);
    for (const Trace* part = &trace_; part != nullptr; part = part->parent) {
      if (part->shown.isError() && trace_.shownRun != 0) return value;
    }
    trace_.shown = value;
    trace_.shownRun = trace_.runs;
    context.arena().keep();
    return value;
  }

 private:
  Trace& trace_;
  Operand operand_;
};

std::string showSource(std::string_view text) {
  std::string oneLine;
  for (const char character : text) {
    if (oneLine.size() > kSourceBytes + 4) break;
    if (!isSpace(character)) {
      oneLine += character;
    } else if (!oneLine.ends_with(' ')) {
      oneLine += ' ';
    }
  }
  return printable(oneLine, kSourceBytes);
}

std::string showOutcome(Context& context, const Trace& trace) {
  if (trace.runs == 0) return "not evaluated";
  std::string text;
  if (!trace.shown.isError()) {
    text = preview(context, trace.shown);
  } else if (trace.shown.asError().offset == trace.expr->offset || trace.expr->children.empty()) {
    text = concat("error: ", describe(context, trace.shown.asError()));
  } else {
    text = "error";  // It came from a part, whose line has the message.
  }
  return trace.runs == 1 ? text : concat(text, " (run ", trace.shownRun, " of ", trace.runs, ")");
}

}  // namespace

Operand makeTraced(Arena& arena, Trace& trace, Operand operand) {
  return makeNode<TracedNode>(arena, trace, operand);
}

std::string showTraces(Context& context, std::string_view source, std::span<Trace* const> traces) {
  std::string text;
  for (const Trace* trace : traces.first(std::min(traces.size(), kMaxLines))) {
    const Expr& expr = *trace->expr;
    const bool isLink = !expr.children.empty() && expr.child(0).kind == ExprKind::Running;
    text +=
        concat("\n", std::string(2 * std::min<size_t>(trace->depth, kMaxIndentDepth), ' '),
               isLink ? "... " : "", showSource(source.substr(expr.begin, expr.end - expr.begin)),
               " => ", showOutcome(context, *trace));
  }
  if (traces.size() > kMaxLines)
    text += concat("\n... and ", traces.size() - kMaxLines, " more parts");
  return text;
}

}  // namespace cel
