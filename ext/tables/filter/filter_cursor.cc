#include "ext/tables/filter/filter_cursor.h"

#include <algorithm>

#include "ext/binding/results.h"
#include "ext/tables/filter/table_handle.h"

namespace cel::sql {

void FilterCursor::start(int planNumber, const char* planText, SqlArguments values) {
  void* request =
      values.empty() ? nullptr : sqlite3_value_pointer(values[0], TableRequest::kPointerType);
  isAnsweringRequest_ = request != nullptr;
  atEnd_ = !isAnsweringRequest_;
  if (isAnsweringRequest_) {
    static_cast<TableRequest*>(request)->table = &table_;
    return;
  }
  if (!scan_.start(table_.memoryOf(planNumber, planText), values, Scan::Rows::Candidates)) return;
  unreadAsText_.clear();
  comparesAsText_ = !scan_.candidates().comparedAsText().empty();
  arguments_.keep(scan_.candidates().memory().query.arguments, values);
  next();
}

void FilterCursor::forgetWhatWasRead() {
  const std::span<const size_t> asText = scan_.candidates().comparedAsText();
  unreadAsText_.assign(asText.begin(), asText.end());
}

void FilterCursor::column(sqlite3_context* call, int index) {
  if (isAnsweringRequest_) return sqlite3_result_int(call, 1);
  const auto column = static_cast<size_t>(index);
  const size_t columnCount = table_.base().columns.size();
  if (column >= columnCount) return giveArgument(call, column - columnCount);
  const Candidates& candidates = scan_.candidates();
  if (!candidates.isSelected(column)) {
    if (candidates.memory().query.uses(column)) scan_.throwDenied(column);
    return;
  }
  sqlite3_value* value = candidates.valueOf(column);
  const auto unread = std::find(unreadAsText_.begin(), unreadAsText_.end(), column);
  if (unread == unreadAsText_.end()) return sqlite3_result_value(call, value);
  unreadAsText_.erase(unread);
  const int storage = sqlite3_value_type(value);
  if (storage != SQLITE_INTEGER && storage != SQLITE_FLOAT)
    return sqlite3_result_value(call, value);
  setText(call, textOf(duplicate(value).get()));
}

void FilterCursor::giveArgument(sqlite3_context* call, size_t index) const {
  if (index != 0 || arguments_.has(0) || scan_.filters().empty())
    return arguments_.give(call, index);
  setText(call, scan_.filters()[0].expression().program().source());
}

}  // namespace cel::sql
