#include "engine/shape/messages.h"

#include <algorithm>
#include <vector>

#include "engine/base/concat.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/check/mismatch.h"
#include "engine/shape/queries.h"
#include "engine/value/preview.h"

namespace cel::shape {
namespace {

constexpr size_t kMostShown = 8;

std::string joined(std::span<const std::string> items, std::string_view conjunction) {
  const size_t shown = std::min(items.size(), kMostShown);
  std::string text;
  for (size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == items.size() ? concat(" ", conjunction, " ") : ", ";
    text += items[i];
  }
  return shown == items.size() ? text : concat(text, " ", conjunction, " others");
}

}  // namespace

std::string describe(Context& context, const Shape& shape) {
  Kinds kinds = usualKinds(shape);
  if (shape.mayBe(Kind::Double)) kinds &= ~kindsOf(Kind::Int);  // JSON Schema's "number".
  std::vector<std::string> names;
  for (Kinds kind = 1; kind <= kindsOf(Kind::Type) && !shape.isDynamic(); kind <<= 1U) {
    Shape part = shape;
    part.kinds = kinds & kind;
    if (!part.isEmpty()) names.push_back(toString(typeOf(context, part)));
  }
  if (names.empty()) return toString(kDynType);
  return names.size() == 1 ? names[0] : concat("(", joined(names, "or"), ")");
}

std::string describeUnknownField(Context& context, std::string_view subject, const Shape& shape,
                                 std::string_view field) {
  const std::string message = concat("no field ", inQuotes(field), " in ", printable(subject));
  if (shape.isOnly(Kind::Null)) return message + ", which is declared to be always null";
  if (!shape.mayBe(Kind::Map))
    return describeNoFields(field, describe(context, shape), kWithinDocument);
  const std::vector<std::string_view> known = listedFields(context, shape);
  payForNearMiss(context, known);
  const std::string nearMiss = didYouMean(field, known);
  if (!nearMiss.empty() || known.empty()) return message + nearMiss;
  std::vector<std::string> shown;
  for (const std::string_view name : known) {
    if (shown.size() <= kMostShown) shown.push_back(inQuotes(name));
  }
  return concat(message, "; it has ", joined(shown, "and"));
}

std::string describeNonMember(Context& context, std::string_view subject, const Shape& shape,
                              Value scalar) {
  constexpr size_t kMostCompared = 1000;
  std::vector<std::string_view> texts;
  std::vector<std::string> shown;
  std::vector<Value> members = listedMembers(context, shape);
  members.resize(std::min(members.size(), kMostCompared));
  for (const Value member : members) {
    if (!admits(context, shape, member)) continue;  // Another part of an allOf rules it out.
    if (member.is(Kind::String)) texts.push_back(member.asText());
    if (shown.size() <= kMostShown) shown.push_back(preview(context, member));
  }
  const std::string message = concat(printable(subject), " is never ", preview(context, scalar));
  payForNearMiss(context, texts);
  const std::string nearMiss = scalar.is(Kind::String) ? didYouMean(scalar.asText(), texts) : "";
  if (!nearMiss.empty() || shown.empty()) return message + nearMiss;
  return concat(message, "; it may be ", joined(shown, "or"));
}

std::string describeBadCall(Context& context, const Expr& call,
                            std::span<const Shape* const> arguments) {
  std::vector<std::string> types;
  for (const Shape* argument : arguments) types.push_back(describe(context, *argument));
  return describeMismatch(call.name, call.isMethod, call.overloads, types, kWithinDocument);
}

void payForNearMiss(Context& context, std::span<const std::string_view> candidates) {
  constexpr size_t kMostSteps = 48;
  for (const std::string_view name : candidates) context.spend(std::min(name.size(), kMostSteps));
}

}  // namespace cel::shape
