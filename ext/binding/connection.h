// All of the module's state. SQLite runs one call at a time on a connection, so one context serves
// every statement, until an evaluation itself runs SQL that calls us. For that it opens a Nested,
// and the calls within get a frame of their own while its frame waits, untouched:
//
//   frame 0   cel_match('f(n)', ...)       evaluates, and calls the host's f
//   frame 1     f runs SELECT cel_eval()   with the steps and memory that frame 0 has left
//
// Frames are kept for the next time, so nesting allocates only when it first reaches a depth.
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

class DeclarationsCache;
class Definitions;

class Connection {
 public:
  // How many times in a row a place in a statement has looked up the same expression.
  struct Streak {
    const sqlite3_context* call = nullptr;
    const CachedExpression* expression = nullptr;
    uint64_t length = 0;
  };

  // What nested evaluations may spend between them, and what they have spent.
  struct Tab {
    uint64_t allowedSteps = 0;
    uint64_t allowedBytes = 0;
    uint64_t steps = 0;
    bool wentTooDeep = false;
  };

  // While it lives, SQL may call us without harm to the values, documents and cached expression
  // that are in use. Throws a Failure if it is too deep within others.
  class Nested {
   public:
    // The work within goes on `tab`, or else on that of the enclosing Nested, if there is one.
    explicit Nested(Connection& connection, Tab* tab = nullptr);
    ~Nested();
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;

   private:
    friend Connection;
    struct AtAnyDepth {};
    Nested(Connection& connection, Tab* tab, AtAnyDepth /*unused*/);

    Connection& connection_;
    SharedExpression running_;
  };

  static constexpr size_t kMaxNesting = 16;
  [[noreturn]] static void throwNestedTooDeep();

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
  Context& context() { return frame_->context; }
  Schema& schema() { return *schema_; }
  Compiler compiler() const;
  ExpressionCache& cache() { return cache_; }
  // Made on first use, by checking.cc.
  std::shared_ptr<DeclarationsCache>& declarationsCache() { return declarationsCache_; }
  Definitions& definitions() { return *definitions_; }

  // As they were set. A nested context may have less.
  const Limits& limits() const { return limits_; }
  void setLimits(const Limits& limits);

  // Returns the number of message types in the FileDescriptorSet.
  size_t loadProtos(std::string_view descriptorSet);
  bool hasLoadedProtos() const { return hasLoadedProtos_; }
  // Whether cel_define has given some call of a built-in function another meaning.
  bool hidesBuiltIn() const { return compiler().functions.hidesBuiltIn(); }

  // Each argument has a document of its own.
  json::Document& activationDocument() { return frame_->activation; }
  json::Document& namedDocument(size_t input);
  // Ends the life of the row's values, and gives back the memory of an unusually large row.
  void finishRow() {
    if (frame_->needsTidying || frame_->context.mayBeLarge()) tidy();
  }

  // A statement may keep an expression only while this stays the same.
  uint64_t generation() const { return generation_; }
  void startGeneration() { ++generation_; }
  // Has every expression compiled anew. Returns the number that the cache held.
  size_t forgetExpressions();

  Streak& streakOf(const sqlite3_context* call) {
    for (size_t age = 1; age <= streaks_.size(); ++age) {
      Streak& streak = streaks_[(nextStreak_ - age) % streaks_.size()];
      if (streak.call == call) return streak;
    }
    return streaks_[nextStreak_++ % streaks_.size()] = {call};
  }
  // For use between one piece of SQL and the next, not across one.
  std::string& scratch() { return scratch_; }
  // How many cel_filter tables are at work, each within another.
  int& filterDepth() { return filterDepth_; }

 private:
  struct Frame {
    Context context;
    bool needsTidying = false;   // It needs settling, or a document may be large.
    bool needsSettling = false;  // It has a tab, or the limits were set while it waited.
    json::Document activation{needsTidying};
    std::vector<std::unique_ptr<json::Document>> named;
    Tab* tab = nullptr;
    uintptr_t stackAddress = 0;  // Where it last had to wait.
  };

  static bool pollInterrupt(void* self);
  Connection& requireRoomToNest();
  void addFrame();
  void tidy();
  void settle();

  Frame* frame_ = nullptr;  // The innermost in use.
  uint64_t generation_ = 0;
  sqlite3* db_;
  Limits limits_;
  std::unique_ptr<Schema> schema_;            // Outlives the messages in the contexts.
  std::unique_ptr<Definitions> definitions_;  // Outlives the programs in the cache.
  std::vector<std::unique_ptr<Frame>> frames_;
  size_t depth_ = 0;
  ExpressionCache cache_;
  std::shared_ptr<DeclarationsCache> declarationsCache_;
  std::array<Streak, 32> streaks_;
  size_t nextStreak_ = 0;
  std::string scratch_;
  int filterDepth_ = 0;
  bool hasLoadedProtos_ = false;
  bool isLoaded_ = false;
};

}  // namespace cel::sql
