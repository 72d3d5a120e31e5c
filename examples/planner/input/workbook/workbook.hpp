#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/workbook/cell_text.hpp"
#include "planner/input/workbook/package.hpp"

namespace planner::reading {

struct sheet_entry {
  std::string name{};
  std::string part{};
  bool is_hidden = false;
};

/// All of a workbook but the cells of its sheets, which refer to it.
struct workbook {
  std::vector<sheet_entry> sheets{};  ///< At least one. A sheet that is only a chart is not among them.
  bool counts_from_1904 = false;
  bool is_uncalculated = false;          ///< A program wrote its formulas, and 0 where it knew no result.
  std::vector<number_format> formats{};  ///< For each style.
  std::string shared_text{};             ///< The shared strings, end to end.
  std::vector<std::uint32_t> shared_ends{};

  [[nodiscard]] std::optional<std::string_view> shared_string(std::size_t index) const;
};

/// Throws if the archive is no workbook.
workbook read_workbook(package& archive, const file_log& log);

/// Gathers the text of a cell or of a shared string: its value, or its runs without their phonetic guides.
class text_gatherer {
 public:
  explicit text_gatherer(const package& archive) : archive_(archive) {}

  void on_open(std::string_view name);
  void on_close(std::string_view name);
  void on_text(std::string_view text);

  [[nodiscard]] std::string_view text() const { return text_; }
  void clear() { text_.clear(); }

 private:
  const package& archive_;
  std::string text_;
  bool is_in_text_ = false;
  bool is_in_guide_ = false;
};

}  // namespace planner::reading
