#pragma once

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>

#include <newsvendor/simplex/mps.hpp>

namespace support {

/// A program as an MPS file in a folder of its own, for the `clp`, `cbc` and `glpsol` commands to solve.
class mps_file {
 public:
  explicit mps_file(const newsvendor::linear_program& lp)
      : folder_((std::filesystem::temp_directory_path() / "newsvendor-mps-XXXXXX").string()) {
    if (mkdtemp(folder_.data()) == nullptr) {
      throw std::runtime_error("cannot make " + folder_);
    }
    std::ofstream file(folder_ + "/model.mps");
    newsvendor::write_mps(file, lp);
  }
  mps_file(const mps_file&) = delete;
  mps_file& operator=(const mps_file&) = delete;
  ~mps_file() { std::filesystem::remove_all(folder_); }

  /// Of the relaxation. The dual method would stop at a stand-in bound of 1e10 if the optima are unbounded,
  /// and lose digits there.
  [[nodiscard]] double minimum_by_clp() const {
    return number_after("Optimal objective ", answer_of("clp model.mps -primalSimplex > answer"));
  }

  [[nodiscard]] double minimum_by_glpsol() const {
    const std::string answer = answer_of("glpsol --freemps model.mps --output answer > log");
    return number_after("OPTIMAL\nObjective:  objective = ", answer);
  }

  /// To a relative gap. Unset if the time ran out.
  [[nodiscard]] std::optional<double> minimum_by_cbc(double gap, int seconds) const {
    const std::string answer = answer_of("cbc model.mps ratioGap " + std::to_string(gap) + " seconds " +
                                         std::to_string(seconds) + " solve > answer");
    return answer.find("Result - Optimal") == std::string::npos
               ? std::nullopt
               : std::optional(number_after("Objective value:", answer));
  }

 private:
  [[nodiscard]] std::string answer_of(const std::string& command) const {
    if (std::system(("cd '" + folder_ + "' && " + command).c_str()) != 0) {
      throw std::runtime_error("failed: " + command);
    }
    std::ostringstream text;
    text << std::ifstream(folder_ + "/answer").rdbuf();
    return text.str();
  }

  static double number_after(const std::string& label, const std::string& text) {
    const std::size_t found = text.find(label);
    if (found == std::string::npos) {
      throw std::runtime_error("no optimum in:\n" + text);
    }
    return std::stod(text.substr(found + label.size()));
  }

  std::string folder_;
};

}  // namespace support
