// A program is a tree of nodes in an arena, each of which evaluates itself. A row's state is all in
// the Context, but a node may keep a hint for the next row, so a program is for one thread at a
// time.
#pragma once

#include <cstdint>
#include <span>

#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

class Node {
 public:
  virtual Value evaluate(Context& context) const = 0;

 protected:
  ~Node() = default;
};

// Where a node gets an input. Constants and slots, which are most inputs, cost no virtual call.
class Operand {
 public:
  Operand() = default;
  explicit Operand(Value constant) : source_(constant) {}
  explicit Operand(const Node* node) : source_(Value::deferred(node, kNoSlot)) {}
  // `fetch` fills the slot when it is unread. A local's slot never is.
  Operand(uint32_t slot, const Node* fetch) : source_(Value::deferred(fetch, slot + 1)) {}

  [[gnu::always_inline]] Value evaluate(Context& context) const {
    if (!source_.isDeferredTo(kNoSlot)) {
      if (isConstant()) return source_;
      const Value value = context.slot(slot());
      if (!value.is(Kind::Unread)) return value;
    }
    return node().evaluate(context);
  }

  // What is in its slot, which may be unread. Unread too if it has no slot.
  Value ifAtHand(Context& context) const {
    return hasSlot() ? context.slot(slot()) : Value::unread();
  }

  bool hasSlot() const { return !isConstant() && !source_.isDeferredTo(kNoSlot); }
  size_t slot() const { return size_t{source_.deferredSlot()} - 1; }
  const Node& node() const { return source_.deferredNode(); }
  bool isConstant() const { return !source_.is(Kind::Deferred); }
  Value constant() const { return source_; }

 private:
  static constexpr uint32_t kNoSlot = 0;  // So slots count from 1 here.

  Value source_;
};

using Operands = std::span<const Operand>;

template <typename Concrete, typename... Arguments>
Operand makeNode(Arena& arena, Arguments&&... arguments) {
  return Operand(new (arena.allocate<Concrete>(1)) Concrete(std::forward<Arguments>(arguments)...));
}

}  // namespace cel
