#include "ext/binding/definitions.h"

#include <utility>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/library/catalog.h"
#include "ext/binding/defined_function.h"
#include "ext/host/boundary.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

constexpr size_t kLongestSignature = 4096;

}  // namespace

Definitions::Anchor::~Anchor() {
  if (--definitions_.anchors_ > 0) return;
  for (const std::unique_ptr<DefinedFunction>& function : definitions_.defined_) {
    function->dropStatements();
  }
}

Definitions::Definitions(Connection& connection) : connection_(connection) {}

Definitions::~Definitions() = default;

const Registry& Definitions::functions() const {
  return registry_ == nullptr ? standardRegistry() : *registry_;
}

const Overload& Definitions::define(std::string_view signature, std::string_view sqlName) {
  try {
    if (signature.size() > kLongestSignature) {
      throwMisuse(concat("it is longer than ", kLongestSignature, " bytes"));
    }
    const Overload& overload =
        add(std::make_unique<DefinedFunction>(connection_, signature, sqlName));
    seekAnchor();  // Now, in case an authorizer later forbids it.
    return overload;
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::Misuse) throw;
    throwMisuse(concat("cannot define ", inQuotes(signature), ": ", failure.what()));
  }
}

const Overload& Definitions::add(std::unique_ptr<DefinedFunction> function) {
  const Overload& overload = function->overload();
  for (const std::unique_ptr<DefinedFunction>& earlier : defined_) {
    if (!takeSameKinds(overload, earlier->overload())) continue;
    if (function->hasSameMeaning(*earlier)) return earlier->overload();
    const bool isSame = haveSameParameters(overload, earlier->overload());
    throwMisuse(concat(toString(earlier->overload()), " is already defined as ",
                       inQuotes(earlier->sqlName()),
                       isSame ? "" : ", and a call could not always tell the two apart"));
  }
  function->requireFitBody();
  if (registry_ == nullptr) registry_ = standardRegistry().extend();
  defined_.reserve(defined_.size() + 1);
  registry_->define(overload);
  defined_.push_back(std::move(function));
  connection_.forgetExpressions();
  return overload;
}

// Preparing is enough to connect a table. If the database has tables of its own with these names,
// or will not be read, each call prepares its statement anew.
void Definitions::seekAnchor() {
  for (const char* sql : {"SELECT 1 FROM cel_functions", "SELECT 1 FROM cel_cache"}) {
    if (isAnchored()) return;
    try {
      const Statement statement(connection_.db(), sql);
    } catch (const HostError&) {  // NOLINT(bugprone-empty-catch): only speed depends on it.
    }
  }
}

}  // namespace cel::sql
