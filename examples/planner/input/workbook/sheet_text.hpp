#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "planner/input/workbook/workbook.hpp"

namespace planner::reading {

constexpr char sheet_separator = '\t';

/// A sheet as tab-separated UTF-8, a piece at a time, so that it is read as any other table is. Row 7 of the
/// sheet is line 7, and no row has fewer cells than a row above it.
class sheet_text : private xml_listener {
 public:
  sheet_text(package& archive, const workbook& book, const sheet_entry& sheet);

  /// Appends the next piece. Returns false if it was the last.
  bool append_to(std::string& text);

  /// Those with content, so far.
  [[nodiscard]] std::size_t hidden_rows() const { return hidden_rows_; }

 private:
  void on_open(const xml_tag& tag) override;
  void on_close(std::string_view name) override;
  void on_text(std::string_view text) override { gathered_.on_text(text); }

  void open_row(const xml_tag& tag);
  void close_row();
  void open_cell(const xml_tag& tag);
  void close_cell();
  void append_value(std::string_view stored);
  [[nodiscard]] input_error damaged(std::string_view what) const;

  package& archive_;
  const workbook& book_;
  text_gatherer gathered_;
  xml_part part_;
  std::string piece_;
  std::size_t delivered_ = 0;

  bool is_in_data_ = false;
  std::size_t row_ = 0;    ///< From 1, as are the columns.
  std::size_t lines_ = 0;  ///< Those that are ended.
  std::size_t column_ = 0;
  std::size_t filled_ = 0;  ///< The last column of this row that has content.
  std::size_t width_ = 0;   ///< The last of any row.
  bool is_hidden_ = false;
  std::size_t hidden_rows_ = 0;

  std::string type_;
  std::size_t style_ = 0;
  bool has_formula_ = false;
};

}  // namespace planner::reading
