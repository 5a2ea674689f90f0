#include "ext/binding/connection.h"

#include <mutex>
#include <set>

#include "engine/library/catalog.h"
#include "engine/proto/make_schema.h"

namespace cel::sql {
namespace {

// Before 3.44 SQLite gives an extension nowhere to note that it is loaded on a connection.
struct LoadedConnections {
  std::mutex mutex;
  std::set<sqlite3*> all;
};

// Never destroyed, because a host may close connections while the process exits.
LoadedConnections& loadedConnections() {
  static auto* const kLoaded = new LoadedConnections;  // NOLINT(*-non-const-global-variables)
  return *kLoaded;
}

}  // namespace

Connection::Connection(sqlite3* db) : db_(db), schema_(makeSchema()) {
  context_.setInterruptCheck({isInterrupted, db});
}

Connection::~Connection() {
  if (!isLoaded_) return;
  const std::lock_guard lock(loadedConnections().mutex);
  loadedConnections().all.erase(db_);
}

bool Connection::isLoadedOn(sqlite3* db) {
  const std::lock_guard lock(loadedConnections().mutex);
  return loadedConnections().all.contains(db);
}

void Connection::markLoaded() {
  const std::lock_guard lock(loadedConnections().mutex);
  loadedConnections().all.insert(db_);
  isLoaded_ = true;
}

Compiler Connection::compiler() const {
  return {standardRegistry(), *schema_, context_.limits(), context_.interruptCheck()};
}

void Connection::addDocuments(size_t lastIndex) {
  while (documents_.size() <= lastIndex) documents_.push_back(std::make_unique<json::Document>());
}

}  // namespace cel::sql
