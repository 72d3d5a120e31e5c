#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

#include "planner/cli/file_source.hpp"

namespace input_test {

/// A temporary file that holds these bytes for as long as the object lives.
class scratch_file {
 public:
  explicit scratch_file(std::string_view bytes)
      : path_((std::filesystem::temp_directory_path() / "newsvendor-XXXXXX").string()) {
    if (close(mkstemp(path_.data())) != 0 ||
        !(std::ofstream(path_, std::ios::binary) << bytes << std::flush)) {
      throw std::runtime_error("cannot write " + path_);
    }
  }
  scratch_file(const scratch_file&) = delete;
  scratch_file& operator=(const scratch_file&) = delete;
  ~scratch_file() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] planner::source source() const { return planner::file_at(path_); }

 private:
  std::string path_;
};

}  // namespace input_test
