// Reads a file of SQL with its expected output inline. See sql_tests/README.md for the format.
#pragma once

#include <string>
#include <vector>

namespace sql_tests {

struct Step {
  std::string path;
  int line = 0;
  std::string directive;  // A line that starts with a dot; or else:
  std::string sql;
  std::string output;  // Each row on a line.
  std::string error;   // What the message must contain, if an error is expected.
};

// The file that a directive such as `.read FILE` names.
std::string fileNamedBy(const Step& step);

// Of a Markdown file, only the ```sql blocks. Each `.read` is replaced by that file's steps. Throws
// if a file cannot be read, or ends within a statement.
std::vector<Step> readScript(const std::string& path);

}  // namespace sql_tests
