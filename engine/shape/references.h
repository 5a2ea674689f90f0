// Finds what a `$ref` means, within its own document. Nothing is ever fetched.
//
// A reference is a URI, relative to the nearest `$id` around it, with a fragment that is a JSON
// pointer or an anchor. Under {"$id": "https://a.example/s/order.json"}:
//
//   #/$defs/item        a path from that object
//   #item               the part with {"$anchor": "item"}, or in older drafts {"$id": "#item"}
//   address.json        the part whose `$id` comes to https://a.example/s/address.json, if any
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "engine/value/context.h"

namespace cel::shape {

// A part of the document, and the URI that holds around it.
struct Subschema {
  Value value;
  std::string_view base;
};

class References {
 public:
  References(Context& context, Value root);

  // Before draft 2019-09, the keywords beside a `$ref` are ignored.
  bool ignoresSiblings() const { return ignoresSiblings_; }

  // The URI that holds within `schema`.
  std::string_view baseWithin(const Subschema& schema);
  // `reference` as a URI that means the same wherever it is written.
  std::string absolute(std::string_view reference, std::string_view base);
  std::optional<Subschema> find(std::string_view uri);

 private:
  std::optional<std::string_view> textAt(Value schema, std::string_view keyword);
  std::optional<Subschema> findNamed(std::string_view uri);
  std::optional<Subschema> follow(Subschema from, std::string_view pointer);
  void collectNames();

  Context& context_;
  Value root_;
  std::string_view idKeyword_ = "$id";
  bool ignoresSiblings_ = false;
  std::map<std::string, Subschema, std::less<>> named_;
  bool hasAllNames_ = false;
};

}  // namespace cel::shape
