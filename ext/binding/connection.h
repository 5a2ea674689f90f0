// All of the module's state. SQLite runs one call at a time on a connection, and an evaluation
// never calls back into SQL, so one context serves every statement.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "engine/check/schema.h"
#include "engine/json/document.h"
#include "ext/binding/expression_cache.h"
#include "ext/host/host.h"

namespace cel::sql {

class Connection {
 public:
  // How many times in a row a place in a statement has looked up the same expression.
  struct Streak {
    const sqlite3_context* call = nullptr;
    const CachedExpression* expression = nullptr;
    uint64_t length = 0;
  };

  explicit Connection(sqlite3* db);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  // Whether `db` has all of the module's functions already.
  static bool isLoadedOn(sqlite3* db);
  void markLoaded();

  // Of a function or module that was registered with a Handle.
  using Handle = std::shared_ptr<Connection>;
  static Connection& of(sqlite3_context* call) {
    return **static_cast<Handle*>(sqlite3_user_data(call));
  }

  sqlite3* db() const { return db_; }
  Context& context() { return context_; }
  Schema& schema() { return *schema_; }
  Compiler compiler() const;
  ExpressionCache& cache() { return cache_; }

  // Each argument has a document of its own: 0 is the activation's.
  json::Document& document(size_t index) {
    if (index >= documents_.size()) addDocuments(index);
    documentsInUse_ = std::max(documentsInUse_, index + 1);
    return *documents_[index];
  }
  // Gives back the memory of an unusually large row.
  void finishRow() {
    context_.releaseIfLarge();
    for (; documentsInUse_ > 0; --documentsInUse_)
      documents_[documentsInUse_ - 1]->releaseIfLarge();
  }

  // A statement may keep an expression only while this stays the same.
  uint64_t generation() const { return generation_; }
  void startGeneration() { ++generation_; }

  Streak& streakOf(const sqlite3_context* call) {
    for (size_t age = 1; age <= streaks_.size(); ++age) {
      Streak& streak = streaks_[(nextStreak_ - age) % streaks_.size()];
      if (streak.call == call) return streak;
    }
    return streaks_[nextStreak_++ % streaks_.size()] = {call};
  }
  std::string& scratch() { return scratch_; }
  // How many cel_filter tables are at work, each within another.
  int& filterDepth() { return filterDepth_; }

 private:
  void addDocuments(size_t lastIndex);

  uint64_t generation_ = 0;
  size_t documentsInUse_ = 0;
  std::vector<std::unique_ptr<json::Document>> documents_;
  sqlite3* db_;
  std::unique_ptr<Schema> schema_;  // Outlives the messages in the context.
  Context context_;
  ExpressionCache cache_;
  std::array<Streak, 32> streaks_;
  size_t nextStreak_ = 0;
  std::string scratch_;
  int filterDepth_ = 0;
  bool isLoaded_ = false;
};

}  // namespace cel::sql
