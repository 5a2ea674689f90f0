// Checks the operations that can tell a wrong rule from a right one, and collects what it finds.
// Each method gives the shape of the result, which is null if nothing is known of it.
#pragma once

#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/shape/shape.h"
#include "engine/syntax/ast.h"
#include "engine/syntax/diagnostics.h"

namespace cel::shape {

class Findings {
 public:
  Findings(Context& context, std::string_view source) : context_(context), source_(source) {}

  const Shape* checkSelect(const Expr& select, const Shape& operand);
  const Shape* checkCall(const Expr& call, std::span<const Shape* const> arguments);
  // `subject` is what needs the bool.
  void checkCondition(const Expr& condition, const Shape& shape, std::string_view subject);
  void checkRange(const Expr& loop, const Shape& range);
  const Shape* checkOptional(const Expr& optional, const Shape& shape);

  // The message is built out of line, to keep strings off the stack of the recursion.
  template <typename Describe>
  [[gnu::noinline]] const Shape* report(uint32_t offset, Describe describe) {
    if (problems_.size() < kMostProblems) problems_.push_back({offset, describe()});
    return nullptr;
  }

  std::vector<Diagnostic> take() { return std::move(problems_); }

 private:
  static constexpr size_t kMostProblems = 20;

  template <typename Reach>
  const Shape* access(const Shape& operand, bool isOptional, Reach reach);
  const Shape* checkField(const Expr& operand, const Shape& shape, std::string_view field,
                          uint32_t offset);
  const Shape* checkIndex(const Expr& call, const Shape& container, const Shape& key);
  void checkEquality(const Expr& call, std::span<const Shape* const> sides);
  void checkMembership(const Expr& call, std::span<const Shape* const> sides);
  // Whether `other` is a constant that an enum lacks.
  bool isNonMember(const Shape& shape, const Expr& other);
  void checkMember(std::string_view subject, const Shape& shape, const Expr& other);
  const Shape* reportBadCall(const Expr& call, std::span<const Shape* const> arguments);
  std::string_view textOf(const Expr& expr) const {
    return source_.substr(expr.begin, expr.end - expr.begin);
  }

  Context& context_;
  std::string_view source_;
  std::vector<Diagnostic> problems_;
};

}  // namespace cel::shape
