// Works out a JSON Schema from documents. Each is merged into one outline, which has a node for
// each path and remembers the kinds of value that were seen there:
//
//   {"id": 1, "tags": []}            id: integer         tags: array
//   {"id": 2.5, "tags": ["a"]}       id: number          tags: array of string
//   {"id": null}                     id: null or number  tags: array of string
//
// An object whose keys are data, such as user names, would grow the outline with every row. Once it
// has shown too many, its fields are merged into one node, and it is a map from then on.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "engine/value/builders.h"
#include "engine/value/context.h"

namespace cel::shape {

class Inference {
 public:
  static constexpr size_t kMostFields = 500;
  // The schema says nothing of deeper values, so that it stays shallow enough for any reader.
  static constexpr int kMaxDepth = 100;

  Inference();
  ~Inference();
  Inference(const Inference&) = delete;
  Inference& operator=(const Inference&) = delete;

  // Reads all of `document`, and keeps nothing of it or of `context`. Throws a Failure, also if the
  // outline outgrows the memory that `context` allows.
  void add(Context& context, Value document);

  // The same for the same documents in any order.
  void writeSchema(TextBuilder& out) const;

 private:
  struct Node;

  void add(Context& context, Node& node, Value value, int depth);
  Node& fieldOf(Context& context, Node& object, std::string_view key);
  Node& orNew(Context& context, std::unique_ptr<Node>& node);
  void charge(Context& context, uint64_t bytes);
  void merge(Context& context, Node& into, Node& from);
  void makeMap(Context& context, Node& object);
  static uint64_t bytesOfField(std::string_view key);
  static void writeKeywords(TextBuilder& out, const Node& node);

  std::unique_ptr<Node> root_;
  uint64_t bytes_ = 0;
};

}  // namespace cel::shape
