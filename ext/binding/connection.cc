#include "ext/binding/connection.h"

#include <mutex>
#include <set>
#include <utility>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/proto/make_schema.h"
#include "ext/binding/definitions.h"

namespace cel::sql {
namespace {

// The evaluations that wait may hold this much of the stack between them, so that deep expressions
// at every level cannot overflow a small thread's.
constexpr uintptr_t kMaxWaitingStack = uintptr_t{128} << 10U;

uintptr_t stackAddress() { return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)); }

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

Connection::Nested::Nested(Connection& connection, Tab* tab)
    : Nested(connection.requireRoomToNest(), tab, {}) {}

Connection::Nested::Nested(Connection& connection, Tab* tab, AtAnyDepth /*unused*/)
    : connection_(connection), running_(connection.cache_.suspend()) {
  Frame& outer = *connection.frame_;
  outer.stackAddress = stackAddress();
  if (connection.depth_ + 1 == connection.frames_.size()) connection.addFrame();
  connection.frame_ = connection.frames_[++connection.depth_].get();
  connection.frame_->tab = tab != nullptr ? tab : outer.tab;
  connection.settle();
}

Connection::Nested::~Nested() {
  const Tab* tab = connection_.frame_->tab;
  connection_.settle();
  connection_.frame_->tab = nullptr;
  connection_.frame_ = connection_.frames_[--connection_.depth_].get();
  // A host's function may hide the error that it got, so the news also travels this way.
  Tab* outerTab = connection_.frame_->tab;
  if (outerTab != nullptr && tab->wentTooDeep) outerTab->wentTooDeep = true;
  connection_.cache_.resume(std::move(running_));
}

void Connection::throwNestedTooDeep() {
  throw Failure(Failure::Cause::Limit,
                concat("evaluations nest too deep; the fixed limit is ", kMaxNesting,
                       " within one another, and fewer if the expressions are themselves deep"));
}

Connection::Connection(sqlite3* db)
    : db_(db), schema_(makeSchema()), definitions_(std::make_unique<Definitions>(*this)) {
  addFrame();
  frame_ = frames_[0].get();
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
  return {definitions_->functions(), *schema_, limits_, frame_->context.interruptCheck()};
}

void Connection::setLimits(const Limits& limits) {
  // Compiling may use the default limits or these, whichever are higher. What needed the higher
  // must not go on working only for as long as it is cached.
  const Limits defaults;
  if (std::max(limits.maxSteps, defaults.maxSteps) < limits_.maxSteps ||
      std::max(limits.maxMemoryBytes, defaults.maxMemoryBytes) < limits_.maxMemoryBytes) {
    forgetExpressions();
  }
  limits_ = limits;
  // A frame that waits is in the middle of a row, and takes the new limits when that ends.
  for (size_t depth = 0; depth < depth_; ++depth) {
    frames_[depth]->needsSettling = true;
    frames_[depth]->needsTidying = true;
  }
  settle();
}

size_t Connection::loadProtos(std::string_view descriptorSet) {
  const size_t count = schema_->load(descriptorSet);
  hasLoadedProtos_ = true;
  forgetExpressions();  // A dotted name may now mean a type or an enum constant.
  return count;
}

size_t Connection::forgetExpressions() {
  startGeneration();
  declarationsCache_.reset();
  return cache_.clear();
}

// Asking runs the host's progress handler, and a careless one may run SQL.
bool Connection::pollInterrupt(void* self) {
  Connection& connection = *static_cast<Connection*>(self);
  const Nested nested(connection, nullptr, {});
  return isInterrupted(connection.db_);
}

Connection& Connection::requireRoomToNest() {
  const uintptr_t here = stackAddress();
  const uintptr_t base = depth_ == 0 ? here : frames_[0]->stackAddress;
  if (depth_ < kMaxNesting && std::max(base, here) - std::min(base, here) <= kMaxWaitingStack) {
    return *this;
  }
  if (frame_->tab != nullptr) frame_->tab->wentTooDeep = true;
  throwNestedTooDeep();
}

void Connection::addFrame() {
  auto frame = std::make_unique<Frame>();
  frame->context.setInterruptCheck({pollInterrupt, this});
  frame->context.reserveForReuse();
  frames_.push_back(std::move(frame));
}

json::Document& Connection::namedDocument(size_t input) {
  Frame& frame = *frame_;
  while (frame.named.size() <= input)
    frame.named.push_back(std::make_unique<json::Document>(frame.needsTidying));
  return *frame.named[input];
}

void Connection::tidy() {
  Frame& frame = *frame_;
  if (frame.needsSettling) settle();
  frame.context.releaseIfLarge();
  if (!frame.needsTidying) return;
  frame.activation.releaseIfLarge();
  for (const auto& document : frame.named) document->releaseIfLarge();
  frame.needsTidying = frame.needsSettling;
}

// Puts the context's last evaluation on the frame's tab, and leaves the next only what remains.
void Connection::settle() {
  Limits limits = limits_;
  if (Tab* tab = frame_->tab) {
    tab->steps += frame_->context.stepsSpent();
    const uint64_t stepsLeft = tab->allowedSteps - std::min(tab->steps, tab->allowedSteps);
    limits.maxSteps = std::min(limits.maxSteps, stepsLeft);
    limits.maxMemoryBytes = std::min(limits.maxMemoryBytes, tab->allowedBytes);
  }
  frame_->context.setLimits(limits);
  frame_->needsSettling = frame_->tab != nullptr;
  if (frame_->needsSettling) frame_->needsTidying = true;
}

}  // namespace cel::sql
