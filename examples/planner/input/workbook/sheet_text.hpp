#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/workbook/merged_cells.hpp"
#include "planner/input/workbook/workbook.hpp"

namespace planner::reading {

constexpr char sheet_separator = '\t';

/// A sheet as tab-separated UTF-8, a piece at a time, so that it is read as any other table is. Row 7 of the
/// sheet is line 7, and no row has fewer cells than a row above it. Cells that are merged down a
/// column repeat their value in each row that has content of its own.
class sheet_text : private xml_listener {
 public:
  sheet_text(package& archive, const workbook& book, const sheet_entry& sheet);

  /// Appends the next piece. Returns false if it was the last.
  bool append_to(std::string& text);

  /// Those with content, so far.
  [[nodiscard]] std::size_t hidden_rows() const { return hidden_rows_; }

 private:
  /// The cells of a row that have content.
  struct filled_row {
    struct cell {
      std::size_t column = 0;
      std::size_t start = 0;  ///< In `text`.
      std::size_t size = 0;
    };

    std::size_t number = 0;
    std::vector<cell> cells{};
    std::string text{};

    [[nodiscard]] std::string_view operator[](const cell& one) const {
      return {text.data() + one.start, one.size};
    }
  };

  void on_open(const xml_tag& tag) override;
  void on_close(std::string_view name) override;
  void on_text(std::string_view text) override { gathered_.on_text(text); }

  void open_row(const xml_tag& tag);
  void close_row();
  void fill_merged_cells();
  void open_cell(const xml_tag& tag);
  void close_cell();
  void append_value(std::string_view stored);
  [[nodiscard]] input_error damaged(std::string_view what) const;

  package& archive_;
  const workbook& book_;
  text_gatherer gathered_;
  xml_part part_;
  merged_cells merges_;
  std::string piece_;
  std::size_t delivered_ = 0;

  bool is_in_data_ = false;
  filled_row row_;    ///< Rows and columns count from 1.
  filled_row above_;  ///< The last that was written.
  std::size_t column_ = 0;
  std::size_t width_ = 0;  ///< The last column of any row that has content.
  bool is_hidden_ = false;
  std::size_t hidden_rows_ = 0;

  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
};

}  // namespace planner::reading
