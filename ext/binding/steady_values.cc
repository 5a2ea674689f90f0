#include "ext/binding/steady_values.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <vector>

#include "engine/base/bytes.h"
#include "ext/binding/specialization.h"

namespace cel::sql {
namespace {

// Specialising costs about as much as this many rows, so a shorter run does not repay it.
constexpr int64_t kShortestRun = 48;
constexpr int kRowsInASample = 4;
// An argument that has ended this many short runs is no longer taken for steady.
constexpr int kMostFalseStarts = 2;
constexpr int64_t kNever = INT64_MAX;

bool hasError(const Expr& expr) {
  return (expr.kind == ExprKind::Literal && expr.value.isError()) ||
         std::any_of(expr.children.begin(), expr.children.end(),
                     [](const Expr* child) { return hasError(*child); });
}

}  // namespace

class SteadyValues::Watch {
  // A value's type, subtype and content.
  struct Content {
    int storage;
    uint64_t word = 0;
    std::string_view bytes = {};

    bool operator==(const Content&) const = default;
    uint64_t hash() const { return mixHash(mixHash(word, storage), hashBytes(bytes)); }
  };

  static Content contentOf(sqlite3_value* value) {
    switch (const int storage = sqlite3_value_type(value)) {
      case SQLITE_INTEGER: return {storage, static_cast<uint64_t>(sqlite3_value_int64(value))};
      case SQLITE_FLOAT: return {storage, std::bit_cast<uint64_t>(sqlite3_value_double(value))};
      case SQLITE_TEXT: return {storage, sqlite3_value_subtype(value), textOf(value)};
      case SQLITE_BLOB: return {storage, 0, blobOf(value)};
      default: return {storage};
    }
  }

 public:
  Watch(const CallArguments& arguments, const Expression& expression) {
    if (arguments.activation() != nullptr) arguments_.push_back({1, nullptr});
    for (const Expression::Binding& binding : expression.bindings()) {
      arguments_.push_back(
          {static_cast<int>(arguments.positionOfName(binding.input)) + 1, &binding});
    }
  }

  bool isSpecialized() const { return !steady_.empty(); }

  // Returns how many rows to skip.
  int64_t sample(sqlite3_context* call, const CallArguments& arguments, Connection& connection,
                 const Expression& expression) {
    bool hasSteady = false;
    for (Argument& argument : arguments_) {
      if (rowsSampled_ == 0) argument.isSteady = argument.falseStarts < kMostFalseStarts;
      if (!argument.isSteady) continue;
      const uint64_t hash = contentOf(arguments.all()[argument.position]).hash();
      argument.isSteady = std::exchange(argument.hash, hash) == hash || rowsSampled_ == 0;
      hasSteady = hasSteady || argument.isSteady;
    }
    if (hasSteady && ++rowsSampled_ < kRowsInASample) return 0;
    rowsSampled_ = 0;
    return hasSteady && specialize(call, arguments, connection, expression) ? 0 : backOff();
  }

  // Whether the row still has the steady values. If not, sets how many rows to skip.
  bool check(sqlite3_context* call, const CallArguments& arguments, int64_t& rowsToSkip) {
    for (Argument* argument : steady_) {
      // SQLite keeps what is attached to an argument only if it knows that to be constant.
      if (rowsServed_ == 0) {
        argument->isConstant = sqlite3_get_auxdata(call, argument->position) != nullptr;
      }
      if (argument->isConstant ||
          contentOf(arguments.all()[argument->position]) == argument->content) {
        continue;
      }
      steady_.clear();
      if (rowsServed_ >= kShortestRun) {
        rowsToSkip = pause_ = 0;
      } else {
        ++argument->falseStarts;
        rowsToSkip = backOff();
      }
      return false;
    }
    ++rowsServed_;
    return true;
  }

  // Returns false if the ordinary way might have exceeded a limit.
  bool evaluate(sqlite3_context* call, const CallArguments& arguments, Row& row, Give give) {
    Context& context = row.context();
    const Value activation = specialization_->activation();
    context.setActivation(activation);
    try {
      give(call, row,
           row.evaluate(specialization_->plan(), specialization_->bindings(),
                        activation.is(Kind::Absent) ? arguments.activation() : nullptr,
                        arguments.activationStorage(), arguments.namedValues()));
    } catch (const Failure& failure) {
      if (failure.cause() == Failure::Cause::Interrupt) throw;
      return false;
    }
    // The work that was spared could have been repeated in each turn of a loop.
    const Plan& plan = specialization_->plan();
    const auto steps = static_cast<double>(context.stepsSpent());
    const double turns =
        plan.stepsOfAllParts == plan.steps ? 1 : 1 + steps - static_cast<double>(plan.steps);
    return steps + turns * stepsSpared_ <= static_cast<double>(context.limits().maxSteps) &&
           static_cast<double>(context.arena().used()) + bytesSparedOnce_ + turns * bytesSpared_ <=
               static_cast<double>(context.limits().maxMemoryBytes) / 2;
  }

 private:
  struct Argument {
    int position;
    const Expression::Binding* binding;  // Null for the activation.
    uint64_t hash = 0;
    Content content = {SQLITE_NULL};  // Of the specialisation's copy.
    int falseStarts = 0;
    bool isSteady = false;
    bool isConstant = false;
  };

  int64_t backOff() { return pause_ = 2 * pause_ + kShortestRun; }

  bool specialize(sqlite3_context* call, const CallArguments& arguments, Connection& connection,
                  const Expression& expression) {
    inputs_.assign(arguments.namedCount(), nullptr);
    GivenValues given{.inputs = inputs_, .leavesOthersOpen = true};
    bool needsConverting = false;
    for (const Argument& argument : arguments_) {
      if (!argument.isSteady) continue;
      const Expression::Binding* binding = argument.binding;
      (binding == nullptr ? given.activation : inputs_[binding->input]) =
          arguments.all()[argument.position];
      needsConverting = needsConverting || (binding != nullptr && binding->type != nullptr);
    }
    try {
      if (!unplanned_) {
        unplanned_.emplace(
            arguments.compile(connection, expression.program().source(), PlanMode::Unplanned));
        specialization_ = std::make_unique<Specialization>();
      }
      specialization_->assign(connection.compiler(), *unplanned_, expression.program().plan(),
                              given, Folder::Aim::Hoisting);
    } catch (const Failure& failure) {
      if (failure.cause() == Failure::Cause::Interrupt) throw;
      return false;
    }
    if (hasError(*specialization_->tree().root)) return false;
    if (!needsConverting && specialization_->saved().steps == 0) return false;
    adopt(call, expression);
    return true;
  }

  void adopt(sqlite3_context* call, const Expression& expression) {
    const Folder::Budget spent = specialization_->spent();
    uint64_t steps = spent.steps + expression.program().plan().stepsOfAllParts;
    steady_.reserve(arguments_.size());
    for (Argument& argument : arguments_) {
      if (!argument.isSteady) continue;
      argument.content = contentOf(argument.binding == nullptr
                                       ? specialization_->copyOfActivation()
                                       : specialization_->copyOfInput(argument.binding->input));
      steps += argument.content.bytes.size() / kBytesWalkedPerStep;
    }
    for (Argument& argument : arguments_) {
      if (!argument.isSteady) continue;
      sqlite3_set_auxdata(call, argument.position, this, nullptr);
      steady_.push_back(&argument);
    }
    rowsServed_ = 0;
    stepsSpared_ = static_cast<double>(steps) + specialization_->saved().steps;
    bytesSparedOnce_ = static_cast<double>(spent.bytes);
    bytesSpared_ = specialization_->saved().bytes;
  }

  std::vector<Argument> arguments_;
  std::vector<Argument*> steady_;  // Empty unless it is specialised.
  std::vector<sqlite3_value*> inputs_;
  std::optional<Expression> unplanned_;  // A cached program keeps no tree.
  std::unique_ptr<Specialization> specialization_;
  int rowsSampled_ = 0;
  int64_t rowsServed_ = 0;
  int64_t pause_ = 0;
  // Upper bounds, as doubles so that their products cannot overflow.
  double stepsSpared_ = 0;
  double bytesSpared_ = 0;
  double bytesSparedOnce_ = 0;
};

SteadyValues::SteadyValues(bool isWorthWatching)
    : rowsToSkip_(isWorthWatching ? kShortestRun : kNever) {}

SteadyValues::~SteadyValues() = default;

bool SteadyValues::tryRow(sqlite3_context* call, SqlArguments all, Connection& connection,
                          const Expression& expression, Give give) {
  const CallArguments arguments(all);
  if (arguments.hasNullActivation()) return false;
  if (watch_ == nullptr) watch_ = std::make_unique<Watch>(arguments, expression);
  if (!watch_->isSpecialized()) {
    rowsToSkip_ = watch_->sample(call, arguments, connection, expression);
    return false;
  }
  if (!watch_->check(call, arguments, rowsToSkip_)) return false;
  Row row(connection, expression);
  if (watch_->evaluate(call, arguments, row, give)) return true;
  rowsToSkip_ = kNever;
  sqlite3_result_null(call);
  return false;
}

}  // namespace cel::sql
