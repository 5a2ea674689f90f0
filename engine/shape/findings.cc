#include "engine/shape/findings.h"

#include <algorithm>
#include <array>

#include "engine/base/concat.h"
#include "engine/check/calls.h"
#include "engine/check/mismatch.h"
#include "engine/shape/messages.h"
#include "engine/shape/queries.h"
#include "engine/shape/signatures.h"
#include "engine/value/numbers.h"

namespace cel::shape {
namespace {

// A test for null is always allowed, since no declaration keeps SQL NULL out.
bool mayEqual(const Shape& a, const Shape& b) {
  const auto suitsAll = [](const Shape& shape) {
    return shape.isDynamic() || shape.isEmpty() || shape.isOnly(Kind::Null);
  };
  return suitsAll(a) || suitsAll(b) || (withEveryNumber(a.kinds) & b.kinds) != 0;
}

}  // namespace

// `reach` gives the shape of the field or item, from that of the map or list.
template <typename Reach>
const Shape* Findings::access(const Shape& operand, bool isOptional, Reach reach) {
  const bool isChained = usualKinds(operand) == kindsOf(Kind::Optional);
  if (operand.mayBe(Kind::Optional) && !isChained) return nullptr;
  const Shape& container = isChained ? contentOf(context_, operand) : operand;
  if (container.isEmpty() || container.mayBe(Kind::Optional)) return nullptr;
  const Shape* found = reach(container);
  return found != nullptr && (isChained || isOptional) ? &optionalOf(context_, *found) : found;
}

const Shape* Findings::checkSelect(const Expr& select, const Shape& operand) {
  return access(operand, select.isOptionalSelect, [&](const Shape& map) {
    return checkField(select.child(0), map, select.name, select.offset);
  });
}

const Shape* Findings::checkField(const Expr& operand, const Shape& shape, std::string_view field,
                                  uint32_t offset) {
  const Shape& found = fieldOf(context_, shape, field);
  if (!found.isEmpty()) return &found;
  return report(offset,
                [&] { return describeUnknownField(context_, textOf(operand), shape, field); });
}

const Shape* Findings::checkCall(const Expr& call, std::span<const Shape* const> arguments) {
  const Intrinsic intrinsic = intrinsicOf(call);
  switch (intrinsic) {
    case Intrinsic::Equal:
    case Intrinsic::NotEqual: checkEquality(call, arguments); return nullptr;
    case Intrinsic::In: checkMembership(call, arguments); return nullptr;
    case Intrinsic::Index:
    case Intrinsic::OptionalIndex:
      return access(*arguments[0], intrinsic == Intrinsic::OptionalIndex,
                    [&](const Shape& whole) { return checkIndex(call, whole, *arguments[1]); });
    default: break;
  }
  const Shape* result = resultOfCall(context_, call.overloads, arguments);
  return result != nullptr ? result : reportBadCall(call, arguments);
}

const Shape* Findings::checkIndex(const Expr& call, const Shape& container, const Shape& key) {
  const Value literal = call.child(1).kind == ExprKind::Literal ? call.child(1).value : Value();
  if (literal.is(Kind::String) && container.mayBe(Kind::Map)) {
    return checkField(call.child(0), container, literal.asText(), call.offset);
  }
  const Kinds keys = withEveryNumber(key.kinds);
  const bool mayBeItem = container.mayBe(Kind::List) && (keys & kNumberKinds) != 0;
  const bool mayBeField = container.mayBe(Kind::Map) && (keys & container.keyKinds) != 0;
  if (!mayBeItem && !mayBeField) return reportBadCall(call, std::array{&container, &key});
  const Shape& item = mayBeItem ? itemOf(context_, container, exactUint(literal)) : kNothing;
  return &anyOf(context_, item, mayBeField ? anyFieldOf(context_, container) : kNothing);
}

void Findings::checkEquality(const Expr& call, std::span<const Shape* const> sides) {
  if (!mayEqual(*sides[0], *sides[1])) {
    reportBadCall(call, sides);
    return;
  }
  checkMember(textOf(call.child(0)), *sides[0], call.child(1));
  checkMember(textOf(call.child(1)), *sides[1], call.child(0));
}

// Any key may be looked for with `in`: that is how to ask about one that is not declared.
void Findings::checkMembership(const Expr& call, std::span<const Shape* const> sides) {
  const Shape& whole = *sides[1];
  const Kinds keys = whole.mayBe(Kind::Map) ? whole.keyKinds : 0;
  const Shape& sought = anyOf(context_, itemOf(context_, whole), ofKinds(context_, keys));
  if ((!whole.mayBe(Kind::List) && !whole.mayBe(Kind::Map)) || !mayEqual(*sides[0], sought)) {
    reportBadCall(call, sides);
    return;
  }
  if (call.child(0).kind == ExprKind::Literal) {
    checkMember(concat("an item of ", textOf(call.child(1))), sought, call.child(0));
  }
  if (call.child(1).kind != ExprKind::List) return;
  const std::span<Expr* const> items = call.child(1).children;
  const auto isNever = [&](const Expr* item) { return isNonMember(*sides[0], *item); };
  if (!std::all_of(items.begin(), items.end(), isNever)) return;
  for (const Expr* item : items) checkMember(textOf(call.child(0)), *sides[0], *item);
}

bool Findings::isNonMember(const Shape& shape, const Expr& other) {
  if (other.kind != ExprKind::Literal || other.value.is(Kind::Null)) return false;
  const bool hasItsKind = (withEveryNumber(shape.kinds) & kindsOf(other.value.kind())) != 0;
  return hasItsKind && !admits(context_, shape, other.value);
}

void Findings::checkMember(std::string_view subject, const Shape& shape, const Expr& other) {
  if (!isNonMember(shape, other)) return;
  report(other.begin, [&] { return describeNonMember(context_, subject, shape, other.value); });
}

const Shape* Findings::reportBadCall(const Expr& call, std::span<const Shape* const> arguments) {
  return report(call.offset, [&] { return describeBadCall(context_, call, arguments); });
}

void Findings::checkCondition(const Expr& condition, const Shape& shape, std::string_view subject) {
  if (shape.mayBe(Kind::Bool)) return;
  report(condition.begin,
         [&] { return describeNotBool(subject, describe(context_, shape), kWithinDocument); });
}

void Findings::checkRange(const Expr& loop, const Shape& range) {
  if (range.mayBe(Kind::List) || range.mayBe(Kind::Map)) return;
  report(loop.offset,
         [&] { return describeNotRange(loop.name, describe(context_, range), kWithinDocument); });
}

const Shape* Findings::checkOptional(const Expr& optional, const Shape& shape) {
  if (shape.mayBe(Kind::Optional)) return &contentOf(context_, shape);
  if (shape.isDynamic()) return nullptr;
  return report(optional.begin,
                [&] { return concat("expected an optional, not ", describe(context_, shape)); });
}

}  // namespace cel::shape
