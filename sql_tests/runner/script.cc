#include "sql_tests/runner/script.h"

#include <sqlite3.h>

#include <fstream>
#include <stdexcept>

namespace sql_tests {
namespace {

class Reader {
 public:
  void read(const std::string& line, int number) {
    if (!isWithinStatement_ && (line.starts_with("-->") || line.starts_with("--!")))
      return expect(line);
    if (!isWithinStatement_ && (line.empty() || line.starts_with("--"))) return;
    if (!isWithinStatement_) steps_.emplace_back().line = number;
    Step& step = steps_.back();
    if (!isWithinStatement_ && line.starts_with('.')) {
      step.directive = line;
      return;
    }
    step.sql += line + "\n";
    isWithinStatement_ = sqlite3_complete(step.sql.c_str()) == 0;
  }

  std::vector<Step> finish() {
    if (isWithinStatement_) throw std::runtime_error("the last statement has no semicolon");
    return std::move(steps_);
  }

 private:
  void expect(const std::string& line) {
    if (steps_.empty()) throw std::runtime_error("an expectation comes before any statement");
    const std::string text = line.size() > 4 ? line.substr(4) : "";
    Step& step = steps_.back();
    if (line[2] == '>') {
      step.output += text + "\n";
    } else {
      step.error += (step.error.empty() ? "" : "\n") + text;
    }
  }

  std::vector<Step> steps_;
  bool isWithinStatement_ = false;
};

}  // namespace

std::vector<Step> readScript(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  const bool isMarkdown = path.ends_with(".md");
  bool isSql = !isMarkdown;
  Reader reader;
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    if (isMarkdown && line.starts_with("```")) {
      isSql = line == "```sql";
    } else if (isMarkdown && line.starts_with("<!-- .")) {
      reader.read(line.substr(5, line.find(" -->") - 5), number);
    } else if (isSql) {
      reader.read(line, number);
    }
  }
  return reader.finish();
}

}  // namespace sql_tests
