// The last few fields found in a document. The rules that run on one document tend to ask for the
// same ones.
//
// A document may outlive an evaluation, and whether a call exceeds max_steps must not depend on
// what ran before it. So each evaluation pays for a field at its first use, as if it had searched.
#pragma once

#include <array>
#include <cstring>
#include <string_view>

#include "engine/base/bytes.h"
#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

// A field's name, with a short one packed into two words that identify it.
class FieldName {
 public:
  explicit FieldName(std::string_view text) : text_(text) {
    if (!isShort()) return;
    std::array<char, sizeof code_> bytes{};
    std::copy(text.begin(), text.end(), bytes.begin());
    bytes.back() = static_cast<char>(text.size() + 1);
    code_ = std::bit_cast<Code>(bytes);
    hash_ = static_cast<uint32_t>(hashBytes(text));
  }

  std::string_view text() const { return text_; }
  bool isShort() const { return text_.size() < sizeof code_; }

 private:
  friend class RecentFields;

  struct Code {
    uint64_t low;
    uint64_t high;

    bool operator==(const Code&) const = default;
  };

  Code code_{};  // Zero for a long name, and for no short one.
  uint32_t hash_ = 0;
  std::string_view text_;
};

class RecentFields {
 public:
  // Clearing the places for every document would cost more than they save.
  RecentFields() {}  // NOLINT(*-member-init,*-use-equals-default)

  void startEvaluation() { paid_ &= ~costly_; }
  bool hasCostly() const { return costly_ != 0; }

  // Null unless the field is known, and this evaluation owes nothing for it.
  const Value* findPaid(uint32_t handle, const FieldName& name) const {
    return findAmong(paid_, handle, name);
  }
  const Value* findAndPay(Context& context, uint32_t handle, const FieldName& name) {
    const Value* value = findAmong(paid_ | costly_, handle, name);
    const uint32_t at = placeOf(handle, name);
    if (value != nullptr && (paid_ >> at & 1U) == 0) {
      context.spend(places_[at].field.steps);
      paid_ |= 1U << at;
    }
    return value;
  }

  // `value` must last as long as the document. Finding it took `steps`.
  void add(uint32_t handle, const FieldName& name, Value value, uint32_t steps) {
    if (!name.isShort()) return;
    const uint32_t at = placeOf(handle, name);
    const uint32_t bit = 1U << at;
    places_[at].field = {name.code_, value, handle, steps};
    paid_ |= bit;
    costly_ = steps == 0 ? costly_ & ~bit : costly_ | bit;
  }

 private:
  static constexpr uint32_t kPlaces = 32;

  struct Field {
    FieldName::Code code;
    Value value;
    uint32_t handle;
    uint32_t steps;
  };
  union Place {
    Place() {}  // NOLINT(*-member-init,*-use-equals-default)
    Field field;
  };

  static uint32_t placeOf(uint32_t handle, const FieldName& name) {
    return (name.hash_ + handle) % kPlaces;
  }
  const Value* findAmong(uint32_t places, uint32_t handle, const FieldName& name) const {
    const uint32_t at = placeOf(handle, name);
    const Field& field = places_[at].field;
    return (places >> at & 1U) != 0 && field.code == name.code_ && field.handle == handle
               ? &field.value
               : nullptr;
  }

  // A bit for each place that has been paid for, and for each that cost something. A place with
  // neither is not set.
  uint32_t paid_ = 0;
  uint32_t costly_ = 0;
  std::array<Place, kPlaces> places_;
};

}  // namespace cel
