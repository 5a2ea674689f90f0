#include "ext/tables/rules/conjunctions.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <tuple>

#include "engine/analysis/restriction.h"
#include "engine/base/concat.h"
#include "engine/library/required_literals.h"
#include "engine/syntax/diagnostics.h"
#include "engine/syntax/parser.h"
#include "ext/tables/rules/block.h"
#include "ext/tables/rules/key_format.h"
#include "ext/tables/rules/stable_calls.h"

namespace cel::sql::rules {
namespace {

using Form = Restriction::Form;

constexpr size_t kLongestConjunction = 1024;

// A path, or with a test on its end a term.
struct Term {
  std::string bytes;
  int tags = 0;
  int rank = 0;

  Term with(Tag tag) const { return {bytes + static_cast<char>(tag), tags + 1, rankOf(tag)}; }
  Term with(Tag tag, std::string_view literal) const { return with(tag).thenLiteral(literal); }
  Term thenLiteral(std::string_view literal) && {
    bytes.append(literal) += kEndOfLiteral;
    return std::move(*this);
  }

  // The search visits every distinct term that an event passes. It passes one equality of a path,
  // few prefixes, and perhaps half of all lower bounds. So the terms go in that order, which leaves
  // the broad ones to be tried on few rules.
  static int rankOf(Tag test) {
    switch (test) {
      case Tag::Equal: return 0;
      case Tag::Prefix:
      case Tag::Suffix: return 1;
      case Tag::Between: return 2;
      case Tag::Contains: return 3;
      default: return 4;
    }
  }

  bool operator<(const Term& other) const {
    return std::tie(rank, bytes) < std::tie(other.rank, other.bytes);
  }
  bool operator==(const Term&) const = default;
};

using Terms = std::vector<Term>;     // All must hold.
using Choices = std::vector<Terms>;  // One must hold.

Choices always() { return {Terms()}; }
bool isAlways(const Choices& choices) { return choices.size() == 1 && choices[0].empty(); }

// The rank of the choice that narrows least.
int weakestOf(const Choices& choices) {
  int weakest = 0;
  for (const Terms& terms : choices) {
    weakest = std::max(weakest, std::min_element(terms.begin(), terms.end())->rank);
  }
  return weakest;
}

// Below 2^53 every integer is a double, so nothing lies between a number and the next double.
Value inclusiveValueOf(const Bound& bound, double towards) {
  const bool isExact = bound.value.isNumber() && std::abs(bound.value.toDouble()) < 0x1p53;
  if (bound.isInclusive || !isExact) return bound.value;
  return Value::real(std::nextafter(bound.value.toDouble(), towards));
}

class Translator {
 public:
  // A rule that `mayGiveOtherTypes` than bool must run wherever it would, to raise its error.
  Translator(Context& context, const CheckedTree& tree, size_t spareChoices, bool mayGiveOtherTypes)
      : context_(context),
        tree_(tree),
        spareChoices_(spareChoices),
        mayGiveOtherTypes_(mayGiveOtherTypes) {}

  Choices translate(const Restriction& restriction) {
    if (restriction.isGroup()) {
      std::vector<Choices> parts;
      for (const Restriction& part : restriction.parts) parts.push_back(translate(part));
      return restriction.form == Form::All ? allOf(std::move(parts)) : anyOf(std::move(parts));
    }
    const std::optional<Term> path = pathOf(restriction.subject);
    if (!path) return always();
    if (restriction.form == Form::OneOf) return oneOf(*path, restriction.values);
    if (restriction.form == Form::Range) return range(*path, restriction);
    if (restriction.form == Form::Differs) return always();
    const std::string_view text = restriction.values[0].asText();
    if (restriction.form != Form::Matches) {
      return textTest(*path, text, restriction.form == Form::Prefix,
                      restriction.form == Form::Suffix);
    }
    context_.spend(text.size());
    const RequiredLiterals literals = requiredLiterals(text);
    return translate(literals.ignoresCase ? path->with(Tag::Folded) : *path, literals.requirement);
  }

 private:
  Choices translate(const Term& path, const Requirement& requirement) {
    if (requirement.form == Requirement::Form::Literal) {
      return textTest(path, requirement.text, requirement.isAtStart, requirement.isAtEnd);
    }
    std::vector<Choices> parts;
    for (const Requirement& part : requirement.parts) parts.push_back(translate(path, part));
    return requirement.form == Requirement::Form::All ? allOf(std::move(parts))
                                                      : anyOf(std::move(parts));
  }

  std::optional<Term> pathOf(const Subject& subject) const {
    Path steps{std::string(tree_.variables[subject.slot].name)};
    steps.insert(steps.end(), subject.path.begin(), subject.path.end());
    Term path;
    for (const PathStep& step : steps) {
      if (const auto* name = std::get_if<std::string>(&step)) {
        if (cutToLiteral(*name) != *name) return std::nullopt;
        path = path.with(Tag::Field, *name);
      } else if (const auto* index = std::get_if<uint64_t>(&step)) {
        path = path.with(Tag::Index, concat(*index));
      } else {
        path = path.with(Tag::Item);
      }
    }
    return subject.isParsedAsTimestamp ? path.with(Tag::Timestamp) : path;
  }

  Choices only(Term term) {
    charge(term);
    return {{std::move(term)}};
  }

  Choices textTest(const Term& path, std::string_view text, bool isAtStart, bool isAtEnd) {
    if (isAtStart && isAtEnd) return only(path.with(Tag::Equal, ordinalOf(Value::string(text))));
    if (isAtEnd) return only(path.with(Tag::Suffix, reversedLiteral(text)));
    // What contains nothing also starts with it, and that is cheaper to find.
    const std::string_view literal = cutToLiteral(text);
    return only(path.with(isAtStart || literal.empty() ? Tag::Prefix : Tag::Contains, literal));
  }

  Choices oneOf(const Term& path, std::span<const Value> values) {
    std::vector<Choices> parts;
    for (const Value value : values) {
      const std::string ordinal = ordinalOf(value);
      const bool needsAnyValue = ordinal.empty() || (mayGiveOtherTypes_ && value.isTrue());
      parts.push_back(
          only(needsAnyValue ? path.with(Tag::Present) : path.with(Tag::Equal, ordinal)));
    }
    return anyOf(std::move(parts));
  }

  Choices range(const Term& path, const Restriction& range) {
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    const std::string low = range.lower ? ordinalOf(inclusiveValueOf(*range.lower, kInfinity)) : "";
    const std::string high =
        range.upper ? ordinalOf(inclusiveValueOf(*range.upper, -kInfinity)) : "";
    if (low.empty() && high.empty()) return always();
    if (low.empty()) return only(path.with(Tag::AtMost, high));
    // A stored value may be read as one type for one bound, and as another for the other.
    if (high.empty() || low[0] != high[0]) return only(path.with(Tag::AtLeast, low));
    const size_t shared = sharedLength(low, high);
    return only(path.with(Tag::Between, low.substr(0, shared))
                    .thenLiteral(low.substr(shared))
                    .thenLiteral(high.substr(shared)));
  }

  static Choices anyOf(std::vector<Choices> parts) {
    Choices all;
    for (Choices& part : parts) {
      if (isAlways(part)) return always();
      std::move(part.begin(), part.end(), std::back_inserter(all));
    }
    return all;
  }

  // Multiplies the parts out for as long as there are choices to spare, the likeliest to be
  // selective first. A long list of values suggests a field that has many.
  Choices allOf(std::vector<Choices> parts) {
    std::erase_if(parts, isAlways);
    std::vector<std::tuple<int, ptrdiff_t, size_t>> order;
    for (size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].empty()) return {};
      order.emplace_back(weakestOf(parts[i]), -std::ssize(parts[i]), i);
    }
    std::sort(order.begin(), order.end());
    Choices all = always();
    for (const auto& place : order) {
      Choices& part = parts[std::get<2>(place)];
      if (isAlways(all)) {
        all = std::move(part);
      } else if (part.size() - 1 <= spareChoices_ / all.size()) {
        spareChoices_ -= all.size() * (part.size() - 1);
        all = productOf(std::move(all), part);
      }
    }
    return all;
  }

  Choices productOf(Choices left, const Choices& right) {
    Choices product;
    for (Terms& head : left) {
      for (const Terms& tail : std::span(right).first(right.size() - 1)) {
        for (const Term& term : head) charge(term);
        extend(product.emplace_back(head), tail);
      }
      extend(product.emplace_back(std::move(head)), right.back());
    }
    return product;
  }

  void extend(Terms& terms, const Terms& more) {
    for (const Term& term : more) {
      charge(term);
      terms.push_back(term);
    }
  }

  void charge(const Term& term) { context_.arena().charge(sizeof term + term.bytes.size()); }

  Context& context_;
  const CheckedTree& tree_;
  size_t spareChoices_;
  bool mayGiveOtherTypes_;
};

std::string spell(Terms terms) {
  std::sort(terms.begin(), terms.end());
  terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
  std::string conjunction;
  int tags = 0;
  for (const Term& term : terms) {
    if (tags + term.tags > kMostTags) continue;
    if (conjunction.size() + term.bytes.size() > kLongestConjunction) continue;
    tags += term.tags;
    conjunction += term.bytes;
  }
  return conjunction;
}

// The budgets go by the rule's length, not by the connection's limits, so that a rule has the same
// keys whoever writes it and a short rule cannot fill the disk.
Choices choicesOf(std::string_view source, const Compiler& compiler) {
  Context context({.maxMemoryBytes = (uint64_t{2} << 20U) + uint64_t{512} * source.size()},
                  compiler.interruptCheck);
  const CheckedTree tree = check(parse(source, context.arena()), context,
                                 {.functions = compiler.functions, .schema = compiler.schema});
  const bool mayGiveOtherTypes = !tree.root->type->is(TypeKind::Bool);
  return Translator(context, tree, 256 + source.size() / 2, mayGiveOtherTypes)
      .translate(lastingRestrictionOf(context, tree));
}

}  // namespace

Conjunctions conjunctionsOf(std::string_view source, const Compiler& compiler) {
  Conjunctions all;
  try {
    for (Terms& terms : choicesOf(source, compiler)) all.push_back(spell(std::move(terms)));
  } catch (const CompileError&) {
    return {""};
  } catch (const Failure& failure) {
    if (failure.cause() == Failure::Cause::Interrupt) throw;
    return {""};
  }
  // Even a rule that never matches has a key, so that its partition lists it.
  if (all.empty()) return {std::string(1, static_cast<char>(Tag::Never))};
  std::sort(all.begin(), all.end());
  all.erase(isIndexed(all) ? std::unique(all.begin(), all.end()) : all.begin() + 1, all.end());
  return all;
}

}  // namespace cel::sql::rules
