#include "sql_tests/runner/script.h"

#include <sqlite3.h>

#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <utility>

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

std::string fileNamedBy(const Step& step) {
  const std::string name = step.directive.substr(step.directive.find(' ') + 1);
  return (std::filesystem::path(step.path).parent_path() / name).string();
}

std::vector<Step> readScript(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  const bool isMarkdown = path.ends_with(".md");
  bool isSql = !isMarkdown;
  Reader reader;
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    if (line.ends_with('\r')) line.pop_back();
    if (isMarkdown && line.starts_with("```")) {
      isSql = line == "```sql";
    } else if (isMarkdown && line.starts_with("<!-- .")) {
      reader.read(line.substr(5, line.find(" -->") - 5), number);
    } else if (isSql) {
      reader.read(line, number);
    }
  }
  std::vector<Step> steps;
  for (Step& step : reader.finish()) {
    step.path = path;
    if (step.directive.starts_with(".read ")) {
      for (Step& included : readScript(fileNamedBy(step))) steps.push_back(std::move(included));
    } else {
      steps.push_back(std::move(step));
    }
  }
  return steps;
}

}  // namespace sql_tests
