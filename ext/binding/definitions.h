// The functions that cel_define has added to a connection. None is ever removed, so a compiled
// program stays valid whatever is defined after it.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "engine/check/registry.h"

namespace cel::sql {

class Connection;
class DefinedFunction;

class Definitions {
 public:
  // Defined functions keep prepared statements, and sqlite3_close() fails while any exists. Before
  // it looks, however, it disconnects the virtual tables. So a table holds an Anchor, and
  // statements are kept only while there is one.
  class Anchor {
   public:
    explicit Anchor(Definitions& definitions) : definitions_(definitions) {
      ++definitions.anchors_;
    }
    ~Anchor();
    Anchor(const Anchor&) = delete;
    Anchor& operator=(const Anchor&) = delete;

   private:
    Definitions& definitions_;
  };

  explicit Definitions(Connection& connection);
  ~Definitions();
  Definitions(const Definitions&) = delete;
  Definitions& operator=(const Definitions&) = delete;

  // The built-in functions and the defined ones.
  const Registry& functions() const;

  // Throws a Failure that says why not.
  const Overload& define(std::string_view signature, std::string_view sqlName);

  bool isAnchored() const { return anchors_ > 0; }
  // Has SQLite connect a table that holds an Anchor, if it can.
  void seekAnchor();

 private:
  const Overload& add(std::unique_ptr<DefinedFunction> function);

  Connection& connection_;
  std::vector<std::unique_ptr<DefinedFunction>> defined_;
  std::unique_ptr<Registry> registry_;  // Null until the first definition.
  int anchors_ = 0;
};

}  // namespace cel::sql
