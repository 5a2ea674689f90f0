// A scan of a cel_filter table, as SQLite sees it.
#pragma once

#include <vector>

#include "ext/tables/filter/scan.h"

namespace cel::sql {

class FilterCursor : public sqlite3_vtab_cursor {
 public:
  explicit FilterCursor(FilterTable& table) : sqlite3_vtab_cursor{}, table_(table), scan_(table) {}

  void start(int planNumber, const char* planText, SqlArguments values);
  void next() {
    atEnd_ = true;
    if (isAnsweringRequest_ || !scan_.nextMatch()) return;
    atEnd_ = false;
    if (comparesAsText_) forgetWhatWasRead();
  }
  bool atEnd() const { return atEnd_; }
  void column(sqlite3_context* call, int index);
  int64_t rowid() { return isAnsweringRequest_ ? 0 : scan_.rowid(); }

 private:
  [[gnu::noinline]] void forgetWhatWasRead();
  void giveArgument(sqlite3_context* call, size_t index) const;

  FilterTable& table_;
  Scan scan_;
  ArgumentEcho arguments_;
  // Of this row. See OuterTerms::comparedAsText: SQLite tests a row before it makes any other use
  // of it, so the first read of such a column is the one to be given text.
  std::vector<size_t> unreadAsText_;
  bool isAnsweringRequest_ = false;  // See TableRequest.
  bool comparesAsText_ = false;
  bool atEnd_ = true;
};

}  // namespace cel::sql
