// A question is put to each plain part of a shape, and the answers are combined as the parts are.
//
// Fields are the hard case, because an object that lists its fields has no others, and yet
// allOf adds to the list. So a part gives one or more of three answers: it *lists* the field, with
// a shape; it *omits* it from its list; or it has no list, and is *silent*. For the field `b`:
//
//   {properties: {a: int}}                  omits
//   {properties: {b: int}}                  lists int
//   {required: [a]}                         silent
//   allOf [omits, lists int]                lists int        one part's list extends another's
//   allOf [omits, silent]                   omits            so there is no such field
//   anyOf [omits, lists int]                omits, or lists int
//   anyOf [omits, silent]                   omits, or silent: it may hold anything
#include "engine/shape/queries.h"

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>
#include <unordered_set>

#include "engine/library/pattern.h"

namespace cel::shape {
namespace {

constexpr uint64_t kStepsPerVisit = 8;
// A question that meets more unions and intersections than this is answered with dyn.
constexpr size_t kMostCombinations = 4096;
// A list may hold itself.
constexpr int kMaxTypeDepth = 8;

// Puts one question to a shape. A part that is shared is asked once.
template <typename Question>
class Survey {
 public:
  using Answer = typename Question::Answer;

  Survey(Context& context, Question question) : context_(context), question_(question) {}

  Answer ask(const Shape& shape) {
    context_.spend(kStepsPerVisit);
    if ((shape.kinds & question_.kinds()) == 0) return Question::none();
    if (shape.form == Shape::Form::Plain) return question_.ofPlain(context_, shape);
    if (const auto known = answers_.find(&shape); known != answers_.end()) return known->second;
    if (answers_.size() >= kMostCombinations) return Question::unknown();
    std::vector<Answer> parts;
    for (const Shape* part : shape.parts) parts.push_back(ask(*part));
    return answers_[&shape] = shape.form == Shape::Form::AnyOf ? question_.ofAny(context_, parts)
                                                               : question_.ofAll(context_, parts);
  }

 private:
  Context& context_;
  Question question_;
  std::unordered_map<const Shape*, Answer> answers_;
};

class FieldQuestion {
 public:
  struct Answer {
    const Shape* listed = nullptr;
    bool mayOmit = false;
    bool mayBeSilent = false;

    bool mayLeaveToOthers() const { return mayOmit || mayBeSilent; }
  };

  // Without a name, it is about every field.
  explicit FieldQuestion(std::optional<std::string_view> name) : name_(name) {}

  static Kinds kinds() { return kindsOf(Kind::Map); }
  static Answer none() { return {}; }
  static Answer unknown() { return {&kDyn}; }

  Answer ofPlain(Context& context, const Shape& map) const {
    return name_ ? findField(context, map, *name_) : allFields(context, map);
  }

  static Answer ofAny(Context& context, const std::vector<Answer>& parts) {
    Answer whole;
    std::vector<const Shape*> listed;
    for (const Answer& part : parts) {
      if (part.listed != nullptr) listed.push_back(part.listed);
      whole.mayOmit = whole.mayOmit || part.mayOmit;
      whole.mayBeSilent = whole.mayBeSilent || part.mayBeSilent;
    }
    if (!listed.empty()) whole.listed = &anyOf(context, listed);
    return whole;
  }

  Answer ofAll(Context& context, const std::vector<Answer>& parts) const {
    const auto each = [&](auto test) { return std::all_of(parts.begin(), parts.end(), test); };
    if (!name_ || each([](const Answer& part) { return part.mayLeaveToOthers(); })) {
      Answer whole = ofAny(context, parts);
      whole.mayBeSilent = each([](const Answer& part) { return part.mayBeSilent; });
      return whole;
    }
    // Some part always lists it, so a part that only sometimes does cannot narrow it.
    std::vector<const Shape*> listed;
    for (const Answer& part : parts) {
      if (part.listed == nullptr) continue;
      listed.push_back(part.mayLeaveToOthers() ? &anyOf(context, *part.listed, kAnything)
                                               : part.listed);
    }
    return {&allOf(context, listed)};
  }

 private:
  static Answer unlisted(const Shape& map) {
    if (map.otherFields != nullptr) return {map.otherFields};
    return {.mayOmit = map.isClosed, .mayBeSilent = !map.isClosed};
  }

  static Answer allFields(Context& context, const Shape& map) {
    std::vector<Answer> all{unlisted(map)};
    for (const Field& field : map.fields) all.push_back({field.shape});
    for (const Field& pattern : map.patterns) all.push_back({pattern.shape});
    return ofAny(context, all);
  }

  static Answer findField(Context& context, const Shape& map, std::string_view name) {
    context.spend(std::bit_width(map.fields.size()) * (1 + name.size() / kBytesScannedPerStep));
    const auto found = std::partition_point(map.fields.begin(), map.fields.end(),
                                            [&](const Field& field) { return field.name < name; });
    const bool isListed = found != map.fields.end() && found->name == name;
    if (map.patterns.empty()) return isListed ? Answer{found->shape} : unlisted(map);
    std::vector<const Shape*> matching;
    if (isListed) matching.push_back(found->shape);
    for (const Field& pattern : map.patterns) {
      const Prepared& regex = context.preparedCache().get(context, prepare<Pattern>, pattern.name);
      // RE2 lacks some of what JavaScript has, such as lookahead.
      if (!regex.problem().empty()) {
        matching.push_back(&kDyn);
      } else if (Value::prepared(&regex).asPrepared<Pattern>().matches(context, name)) {
        matching.push_back(pattern.shape);
      }
    }
    return matching.empty() ? unlisted(map) : Answer{&allOf(context, matching)};
  }

  std::optional<std::string_view> name_;
};

class ItemQuestion {
 public:
  using Answer = const Shape*;

  ItemQuestion(Kind container, std::optional<uint64_t> index)
      : container_(container), index_(index) {}

  Kinds kinds() const { return kindsOf(container_); }
  static Answer none() { return &kNothing; }
  static Answer unknown() { return &kDyn; }

  Answer ofPlain(Context& context, const Shape& list) const {
    const Shape* others = list.items == nullptr ? &kAnything : list.items;
    if (list.firstItems.empty()) return others;
    if (!index_) return &anyOf(context, anyOf(context, list.firstItems), *others);
    return *index_ < list.firstItems.size() ? list.firstItems[*index_] : others;
  }
  static Answer ofAny(Context& context, const std::vector<Answer>& parts) {
    return &anyOf(context, parts);
  }
  static Answer ofAll(Context& context, const std::vector<Answer>& parts) {
    return &allOf(context, parts);
  }

 private:
  Kind container_;
  std::optional<uint64_t> index_;
};

class MemberQuestion {
 public:
  using Answer = bool;

  explicit MemberQuestion(Value scalar) : scalar_(scalar) {}

  Kinds kinds() const { return withEveryNumber(kindsOf(scalar_.kind())); }
  static Answer none() { return false; }
  static Answer unknown() { return true; }

  Answer ofPlain(Context& context, const Shape& shape) const {
    return shape.members == nullptr || shape.members->contains(context, scalar_);
  }
  static Answer ofAny(Context& /*context*/, const std::vector<Answer>& parts) {
    return std::find(parts.begin(), parts.end(), true) != parts.end();
  }
  static Answer ofAll(Context& /*context*/, const std::vector<Answer>& parts) {
    return std::find(parts.begin(), parts.end(), false) == parts.end();
  }

 private:
  Value scalar_;
};

const Shape& askOfField(Context& context, const Shape& shape,
                        std::optional<std::string_view> name) {
  const FieldQuestion::Answer answer = Survey(context, FieldQuestion(name)).ask(shape);
  const Shape& listed = answer.listed == nullptr ? kNothing : *answer.listed;
  return answer.mayBeSilent ? anyOf(context, listed, kAnything) : listed;
}

// Each plain part once, in the order written.
std::vector<const Shape*> plainParts(Context& context, const Shape& shape) {
  std::vector<const Shape*> plain;
  std::vector<const Shape*> pending{&shape};
  std::unordered_set<const Shape*> seen;
  while (!pending.empty()) {
    context.spend(kStepsPerVisit);
    const Shape* next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (next->form == Shape::Form::Plain) plain.push_back(next);
    pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
  }
  return plain;
}

const Type& typeWithin(Context& context, const Shape& shape, int depth) {
  if (depth > kMaxTypeDepth) return kDynType;
  const auto inner = [&](const Shape& part) -> const Type& {
    return typeWithin(context, part, depth + 1);
  };
  Arena& arena = context.arena();
  const Kinds kinds = usualKinds(shape);
  if (kinds == kindsOf(Kind::List)) return listOf(arena, inner(itemOf(context, shape)));
  if (kinds == kindsOf(Kind::Optional)) return optionalOf(arena, inner(contentOf(context, shape)));
  if (kinds == kindsOf(Kind::Map)) {
    const Type& key = inner(ofKinds(context, shape.keyKinds));
    return mapOf(arena, key, inner(anyFieldOf(context, shape)));
  }
  for (const Type* scalar :
       {&kNullType, &kBoolType, &kIntType, &kUintType, &kDoubleType, &kStringType, &kBytesType,
        &kTimestampType, &kDurationType, &kTypeType}) {
    if (kinds == kindsOf(*kindOf(scalar->kind))) return *scalar;
  }
  return kDynType;
}

}  // namespace

const Shape& fieldOf(Context& context, const Shape& shape, std::string_view name) {
  return askOfField(context, shape, name);
}

const Shape& anyFieldOf(Context& context, const Shape& shape) {
  return askOfField(context, shape, std::nullopt);
}

const Shape& itemOf(Context& context, const Shape& shape, std::optional<uint64_t> index) {
  return *Survey(context, ItemQuestion(Kind::List, index)).ask(shape);
}

const Shape& contentOf(Context& context, const Shape& optional) {
  return *Survey(context, ItemQuestion(Kind::Optional, std::nullopt)).ask(optional);
}

bool admits(Context& context, const Shape& shape, Value scalar) {
  return Survey(context, MemberQuestion(scalar)).ask(shape);
}

std::vector<std::string_view> listedFields(Context& context, const Shape& shape) {
  std::vector<Field> fields;
  for (const Shape* part : plainParts(context, shape)) {
    context.spend(part->fields.size());
    std::copy_if(part->fields.begin(), part->fields.end(), std::back_inserter(fields),
                 [](const Field& field) { return !field.shape->isEmpty(); });
  }
  sortFields(context, fields);
  std::vector<std::string_view> names;
  for (const Field& field : fields) {
    if (names.empty() || names.back() != field.name) names.push_back(field.name);
  }
  return names;
}

std::vector<Value> listedMembers(Context& context, const Shape& shape) {
  std::vector<Value> members;
  Table& seen = Table::create(context);
  for (const Shape* part : plainParts(context, shape)) {
    if (part->members == nullptr) continue;
    for (const Entry& member : part->members->entries()) {
      context.spend(kStepsPerVisit);
      if (seen.insert(context, member.key)) members.push_back(member.key);
    }
  }
  return members;
}

const Type& typeOf(Context& context, const Shape& shape) { return typeWithin(context, shape, 0); }

Kinds usualKinds(const Shape& shape) {
  // A variable that is named like a type is that type only where it is missing.
  const Kinds usual = shape.kinds & ~kindsOf(Kind::Null, Kind::Type);
  return usual == 0 ? shape.kinds : usual;
}

}  // namespace cel::shape
