#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "planner/core/input_error.hpp"
#include "planner/core/wording.hpp"

namespace planner::reading {

/// Where a cell stands.
struct place {
  std::size_t line = 0;    ///< From 1.
  std::size_t column = 0;  ///< From 0; messages count from 1.
  std::string heading{};
};

/// The sheet that is read of a workbook.
struct sheet_facts {
  std::string name{};
  bool has_others = false;        ///< Messages then name the sheet.
  bool was_asked_for = false;     ///< By --sheet.
  bool counts_from_1904 = false;  ///< Its serial dates do, and not from 1900.
};

/// Words all that is said about one file, so that every note and error opens in the same way.
class file_log {
 public:
  explicit file_log(std::string_view name);

  [[nodiscard]] input_error error(std::string_view what) const;
  [[nodiscard]] input_error error(std::size_t line, std::string_view what) const;
  [[nodiscard]] input_error error(const place& cell, std::string_view what) const;

  void note(std::string_view what);
  /// For what may well make the plan wrong.
  void warn(std::string_view what);
  /// And the warnings.
  void forget_notes();
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  void set_sheet(std::optional<sheet_facts> sheet) { sheet_ = std::move(sheet); }
  /// None unless the file is a workbook.
  [[nodiscard]] const std::optional<sheet_facts>& sheet() const { return sheet_; }
  /// As messages give it.
  [[nodiscard]] std::string name() const;

 private:
  std::string name_;
  std::optional<sheet_facts> sheet_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
};

/// "line 4" or "lines 4, 9 and 12"
std::string lines_text(const std::vector<std::size_t>& lines);

}  // namespace planner::reading
