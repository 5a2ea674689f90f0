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
  explicit Operand(Value constant) : constant_(constant) {}
  explicit Operand(const Node* node) : source_(Source::Node), node_(node) {}
  // `fetch` fills the slot when it is unread. A local's slot never is.
  Operand(uint32_t slot, const Node* fetch) : source_(Source::Slot), slot_(slot), node_(fetch) {}

  Value evaluate(Context& context) const {
    if (source_ != Source::Node) {
      const Value value = source_ == Source::Slot ? context.slot(slot_) : constant_;
      if (!value.is(Kind::Unread)) return value;
    }
    return node_->evaluate(context);
  }

  bool isConstant() const { return source_ == Source::Constant; }
  Value constant() const { return constant_; }

 private:
  enum class Source : uint8_t { Constant, Slot, Node };

  Source source_ = Source::Constant;
  uint32_t slot_ = 0;
  const Node* node_ = nullptr;
  Value constant_;
};

using Operands = std::span<const Operand>;

template <typename Concrete, typename... Arguments>
Operand makeNode(Arena& arena, Arguments&&... arguments) {
  return Operand(new (arena.allocate<Concrete>(1)) Concrete(std::forward<Arguments>(arguments)...));
}

}  // namespace cel
