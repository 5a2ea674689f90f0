#include "ext/tables/rules/search.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>

#include "engine/eval/access.h"
#include "engine/library/catalog.h"
#include "engine/library/required_literals.h"
#include "engine/stored/fitting.h"
#include "engine/value/containers.h"
#include "engine/value/numbers.h"
#include "ext/tables/rules/probe.h"

namespace cel::sql::rules {
namespace {

// After this many fields that the event lacks, we go by the fields that it has.
constexpr size_t kMostMisses = 16;

// What `timestamp(value)` gives, or absent.
Value timestampOf(Context& context, Value value) {
  for (const bool mayFit : {false, true}) {
    for (const Overload* overload : standardRegistry().find("timestamp")) {
      if (!overload->takes(1)) continue;
      if (mayFit ? fitArguments(context, {&overload, 1}, {&value, 1}) != nullptr
                 : accepts(*overload, 0, value)) {
        return overload->run(context, {&value, 1});
      }
    }
  }
  return Value::absent();
}

class Search {
 public:
  Search(RuleStore& store, std::string_view partition, Event& event, std::vector<int64_t>& ids)
      : probe_(store, partition), event_(event), context_(event.context()), ids_(ids) {
    values_.reserve(16);
    push(event.document());
    documentCount_ = values_.size();
  }

  // Of the keys that start with the probe's, which ends between two terms.
  void visitTerms() { visit({0, documentCount_, probe_.size(), true}); }

 private:
  // Where a path has led.
  struct Place {
    size_t first;  // The range of values_ that it has reached.
    size_t end;
    size_t pathStart;  // In the key.
    bool isName;       // It has only fields so far.
  };

  void push(Value value) {
    if (value.is(Kind::Optional)) {
      if (value.asOptional() != nullptr) push(*value.asOptional());
    } else if (!value.isError() && !value.is(Kind::Absent)) {
      values_.push_back(value);
    }
  }

  void visit(const Place& place) {
    if (++depth_ > kMostTags + 1) probe_.throwUnreadable();
    const size_t size = probe_.size();
    for (std::string_view rest; !(rest = probe_.restAfter(size)).empty();) {
      const char tag = rest[0];
      probe_.set(size, tag);
      follow(static_cast<Tag>(tag), place);
      probe_.set(size, static_cast<char>(tag + 1));
    }
    --depth_;
  }

  void follow(Tag tag, const Place& place) {
    switch (tag) {
      case Tag::Rule: return probe_.addIds(ids_);
      case Tag::Field: return visitFields(place);
      case Tag::Index: return visitIndexes(place);
      case Tag::Item: return step(place, [&](Value value) { pushItems(value); });
      case Tag::Timestamp:
        return step(place, [&](Value value) { push(timestampOf(context_, value)); });
      case Tag::Folded:
        return step(place, [&](Value value) {
          if (value.is(Kind::String)) push(context_.makeString(foldAsciiLetters(value.asText())));
        });
      case Tag::Prefix:
      case Tag::Suffix:
      case Tag::Contains:
      case Tag::Equal:
      case Tag::AtLeast:
      case Tag::AtMost:
      case Tag::Between: return test(tag, place);
      case Tag::Present: return place.first == place.end ? void() : visitTerms();
      case Tag::Never: return;
    }
    probe_.throwUnreadable();
  }

  // Visits what `pushParts` makes of the values, if that is anything.
  template <typename PushParts>
  void step(const Place& place, PushParts pushParts) {
    const Arena::Mark mark = context_.arena().mark();
    const size_t first = values_.size();
    for (size_t i = place.first; i < place.end; ++i) pushParts(values_[i]);
    if (values_.size() > first) visit({first, values_.size(), place.pathStart, false});
    values_.resize(first);
    context_.release(mark);
  }

  void pushItems(Value value) {
    if (value.is(Kind::List)) {
      for (const Value item : listItems(context_, value)) push(item);
    } else if (value.is(Kind::Map)) {
      for (const Entry& entry : mapTable(context_, value).entries()) push(entry.key);
    }
  }

  void visitIndexes(const Place& place) {
    const size_t start = probe_.size();
    for (std::string_view rest; !(rest = probe_.restAfter(start)).empty();) {
      const std::string_view digits = probe_.literalIn(rest);
      const std::optional<uint64_t> index = parseUint(digits);
      if (!index) probe_.throwUnreadable();
      probe_.set(start, digits, kEndOfLiteral);
      step(place, [&](Value value) {
        push(selectIndex(context_, value, Value::uinteger(*index), Access::Optional));
      });
      probe_.set(start + digits.size(), kPast);
    }
  }

  void visitFields(const Place& place) {
    const size_t start = probe_.size();
    size_t misses = 0;
    std::optional<std::vector<std::string_view>> names;
    for (std::string_view rest; !(rest = probe_.restAfter(start)).empty();) {
      probe_.set(start, probe_.literalIn(rest));
      const size_t end = probe_.size();
      if (!visitField(place, start) && ++misses == kMostMisses) names = sortedNamesAt(place);
      probe_.set(end, kPast);
      if (!names) continue;
      const auto next = std::lower_bound(names->begin(), names->end(), probe_.key().substr(start));
      if (next == names->end()) return;
      probe_.set(start, *next);
    }
  }

  // The key ends with the field's name, from `start` on. Returns whether the event has it.
  bool visitField(const Place& place, size_t start) {
    const std::string_view name = probe_.key().substr(start);
    const size_t first = values_.size();
    for (size_t i = place.first; i < place.end; ++i) {
      const Value value = values_[i];
      if (value.is(Kind::Map)) push(findField(context_, value, name));
      if (value.is(Kind::Message)) push(selectField(context_, value, name, Access::Plain));
    }
    const bool mayBeQualified = place.isName && event_.hasQualifiedNames();
    if (mayBeQualified) {
      event_.addMeanings(dottedName(place), values_);
    } else if (start == place.pathStart + 1) {
      event_.addMeanings(name, values_);
    }
    const bool isFound = values_.size() > first;
    probe_.set(probe_.size(), kEndOfLiteral);
    if (isFound || mayBeQualified) visit({first, values_.size(), place.pathStart, place.isName});
    values_.resize(first);
    return isFound;
  }

  // The tag of a field is a dot, so the key nearly spells it.
  std::string dottedName(const Place& place) const {
    std::string name(probe_.key().substr(place.pathStart + 1));
    std::erase(name, kEndOfLiteral);
    return name;
  }

  // Nothing if they cannot be listed.
  std::optional<std::vector<std::string_view>> sortedNamesAt(const Place& place) {
    if (place.isName && event_.hasQualifiedNames()) return std::nullopt;
    std::vector<std::string_view> names;
    event_.addNames(names);
    for (size_t i = place.first; i < place.end; ++i) {
      if (values_[i].is(Kind::Message)) return std::nullopt;
      if (!values_[i].is(Kind::Map)) continue;
      for (const Entry& entry : mapTable(context_, values_[i]).entries()) {
        if (entry.key.is(Kind::String)) names.push_back(entry.key.asText());
      }
    }
    std::sort(names.begin(), names.end());
    return names;
  }

  void test(Tag tag, const Place& place) {
    // A term that is passed twice is followed once, or a key of n terms could be reached 2^n times.
    struct Followed {
      size_t start;
      bool mayRepeat;
      std::set<std::string, std::less<>> terms;
    } followed{probe_.size(), place.end - place.first > 1 || tag == Tag::Contains, {}};
    const Probe::Passed passed = [this, &followed] {
      if (!followed.mayRepeat ||
          followed.terms.emplace(probe_.key().substr(followed.start)).second) {
        visitTerms();
      }
    };
    if (tag == Tag::AtLeast || tag == Tag::AtMost) return testExtremes(tag, place, passed);
    for (size_t i = place.first; i < place.end; ++i)
      testValue(tag, followed.start, values_[i], passed);
  }

  void testValue(Tag tag, size_t start, Value value, const Probe::Passed& passed) {
    if (tag == Tag::Equal || tag == Tag::Between) {
      const std::string ordinal = tag == Tag::Equal ? ordinalOf(value) : ordinalInRange(value);
      if (ordinal.empty()) return;
      return tag == Tag::Equal ? probe_.findEqual(start, ordinal, passed)
                               : probe_.findBetween(start, ordinal, passed);
    }
    if (!value.is(Kind::String)) return;
    if (tag == Tag::Prefix) probe_.findPrefixes(start, cutToLiteral(value.asText()), passed);
    if (tag == Tag::Suffix) probe_.findPrefixes(start, reversedLiteral(value.asText()), passed);
    if (tag == Tag::Contains) probe_.findContained(start, value.asText(), passed);
  }

  // Of the values of one type, the greatest passes every lower bound that any does.
  void testExtremes(Tag tag, const Place& place, const Probe::Passed& passed) {
    const size_t start = probe_.size();
    std::vector<std::string> extremes;
    for (size_t i = place.first; i < place.end; ++i) {
      std::string ordinal = ordinalInRange(values_[i]);
      if (ordinal.empty()) continue;
      const auto rival =
          std::find_if(extremes.begin(), extremes.end(),
                       [&](const std::string& other) { return other[0] == ordinal[0]; });
      if (rival == extremes.end()) {
        extremes.push_back(std::move(ordinal));
      } else if (tag == Tag::AtLeast ? ordinal > *rival : ordinal < *rival) {
        *rival = std::move(ordinal);
      }
    }
    for (const std::string& ordinal : extremes) {
      tag == Tag::AtLeast ? probe_.findAtLeast(start, ordinal, passed)
                          : probe_.findAtMost(start, ordinal, passed);
    }
  }

  // `!(x < 5)` is indexed as `x >= 5`, which it implies for every value but this.
  static std::string ordinalInRange(Value value) {
    if (value.is(Kind::Double) && std::isnan(value.asDouble())) throwBadData("NaN has no order");
    return ordinalOf(value);
  }

  Probe probe_;
  Event& event_;
  Context& context_;
  std::vector<int64_t>& ids_;
  std::vector<Value> values_;  // A stack: the document, and then what each step has reached.
  size_t documentCount_ = 0;
  int depth_ = 0;
};

}  // namespace

void addCandidates(RuleStore& store, std::string_view partition, Event& event,
                   std::vector<int64_t>& ids) {
  Search(store, partition, event, ids).visitTerms();
}

void addAllRules(RuleStore& store, std::string_view partition, std::vector<int64_t>& ids) {
  Probe(store, partition).addIds(ids);
}

}  // namespace cel::sql::rules
