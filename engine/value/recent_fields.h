// The last few fields found in a document. The rules that run on one document tend to ask for the
// same ones.
#pragma once

#include <array>
#include <cstring>
#include <string_view>

#include "engine/base/bytes.h"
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

  const Value* find(uint32_t handle, const FieldName& name) const {
    const uint32_t at = (name.hash_ + handle) % kPlaces;
    const Field& field = places_[at].field;
    return (used_ >> at & 1U) != 0 && field.code == name.code_ && field.handle == handle
               ? &field.value
               : nullptr;
  }

  // `value` must last as long as the document.
  void add(uint32_t handle, const FieldName& name, Value value) {
    if (!name.isShort()) return;
    const uint32_t at = (name.hash_ + handle) % kPlaces;
    places_[at].field = {name.code_, value, handle};
    used_ |= 1U << at;
  }

 private:
  static constexpr uint32_t kPlaces = 32;

  struct Field {
    FieldName::Code code;
    Value value;
    uint32_t handle;
  };
  union Place {
    Place() {}  // NOLINT(*-member-init,*-use-equals-default)
    Field field;
  };

  uint32_t used_ = 0;  // A bit for each place that is set.
  std::array<Place, kPlaces> places_;
};

}  // namespace cel
