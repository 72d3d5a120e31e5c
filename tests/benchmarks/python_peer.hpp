#pragma once

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>

namespace bench {

/// The first line that a script of this folder prints. Debian's packages belong to the system's Python, which
/// another on the PATH can hide.
inline std::optional<std::string> python_output(const std::string& script, const std::string& arguments) {
  for (const char* const python : {"/usr/bin/python3", "python3"}) {
    const std::string command = fmt::format("{} '{}/tests/benchmarks/{}' {} 2>/dev/null", python,
                                            NEWSVENDOR_SOURCE_DIR, script, arguments);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(popen(command.c_str(), "r"), pclose);
    std::array<char, 128> line{};
    if (output && std::fgets(line.data(), line.size(), output.get()) != nullptr) {
      return line.data();
    }
  }
  return std::nullopt;
}

}  // namespace bench
