// The arguments of a match, as the values that a rule's names could mean.
//
// Rules are indexed before anyone says which names will be given. In `user.id == 5`, `user` may be
// a key of the document or a named value, and `user.id` as a whole may be a named value or a
// protobuf enum constant. A named value with no type may in turn be read as a bool, a time or JSON.
// Each rule picks one meaning for each use. We offer them all, which can only add candidates.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "ext/binding/call_arguments.h"

namespace cel::sql::rules {

// Holds the connection's context, so no rule can run until it is destroyed.
class Event {
 public:
  // Throws a Failure if the arguments are at fault, or reading them exceeds a limit.
  Event(Connection& connection, const CallArguments& arguments);

  // False if cel_match would give 0 for any rule, as it does for a malformed document.
  bool isReadable() const { return isReadable_; }
  Context& context() const { return row_.context(); }
  // A map, or absent.
  Value document() const { return context().activation(); }

  // Whether a dotted name can mean something when its first part means nothing.
  bool hasQualifiedNames() const { return hasQualifiedNames_; }
  // Adds what a name, which may be dotted, means apart from the document.
  void addMeanings(std::string_view name, std::vector<Value>& values);
  void addNames(std::vector<std::string_view>& names) const;

 private:
  struct Named {
    std::string_view name;
    Value value;
    std::optional<std::span<const Value>> readings;  // Worked out when a key first needs them.
  };

  void addMeaningsOfFullName(std::string_view name, std::vector<Value>& values);

  Connection& connection_;
  SharedExpression reader_;
  Row row_;
  std::vector<Named> named_;
  std::vector<std::string_view> packages_;  // In which a name may be looked up.
  bool isReadable_ = false;
  bool hasQualifiedNames_ = false;
};

}  // namespace cel::sql::rules
