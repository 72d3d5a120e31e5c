#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "planner/core/read_options.hpp"
#include "planner/input/csv/record_stream.hpp"
#include "planner/input/table/header_search.hpp"

namespace planner::reading {

/// The text holds no table at all, as a sheet of remarks does.
class missing_header : public input_error {
 public:
  explicit missing_header(const input_error& error) : input_error(error) {}
};

/// The header of a file and a cursor over the rows below it. It starts on the first row, and passes over
/// titles, empty rows, comments, a row of units and repeats of the header.
///
///     for (; rows.has_row(); rows.advance()) {
///       rows.require_whole_row();
///       use(rows[0]);
///     }
class table {
 public:
  table(byte_source& bytes, file_log& log, const read_options& options, const heading_test& is_known);

  /// Up to the last that is not empty.
  [[nodiscard]] const std::vector<std::string>& headings() const { return headings_; }
  [[nodiscard]] std::size_t header_line() const { return header_.line; }
  [[nodiscard]] char separator() const { return header_.separator; }
  [[nodiscard]] file_log& log() const { return log_; }
  /// What two rows or columns share if one repeats the other's name.
  [[nodiscard]] std::string identity_of(std::string_view name) const;

  [[nodiscard]] bool has_row() const { return has_row_; }
  void advance();

  /// Whether a repeat of the header stands right above this row.
  [[nodiscard]] bool follows_header() const { return follows_header_; }
  /// Files can be joined in one stream. If this row is another's header, starts anew on the first row below
  /// it.
  bool take_as_header(bool is_certain = false);

  /// Takes the filled cells of this row for the first headings, and starts anew below it.
  void take_into_header();

  /// The lines above the header, with spaces between their cells.
  [[nodiscard]] const std::vector<std::string>& title() const { return title_; }

  [[nodiscard]] std::string_view sampled_cell(std::size_t row, std::size_t column) const {
    return sample_[row * headings_.size() + column];
  }

  /// The cells of a column that are not empty, in up to a thousand rows below the header.
  [[nodiscard]] std::vector<std::string_view> sample(std::size_t column) const;
  [[nodiscard]] std::size_t sampled_rows() const { return sample_.size() / headings_.size(); }

  [[nodiscard]] std::size_t line() const { return records_.line(); }
  [[nodiscard]] const record& row() const { return records_.row(); }
  [[nodiscard]] std::string_view operator[](std::size_t column) const { return row()[column]; }

  /// Throws unless the row has a cell for each heading, and nothing beyond them.
  void require_whole_row() {
    if (row().size() != checked_size_ || row().size() != headings_.size()) {
      check_width();
    }
  }

  [[nodiscard]] place place_of(std::size_t column) const { return {line(), column, headings_[column]}; }
  /// The error for a cell of this row that is not what was expected.
  [[nodiscard]] input_error unexpected(std::size_t column, std::string_view expected) const;
  [[nodiscard]] input_error heading_error(std::size_t column, std::string_view what) const;

 private:
  void read_header();
  void set_headings(const record& header);
  void open_rows();
  void skip_units();
  void take_sample();
  [[nodiscard]] bool is_header(const record& cells) const;
  [[nodiscard]] bool is_aside() const;
  void check_width();
  void note_rows_passed_over();

  file_log& log_;
  record_stream records_;
  heading_test is_known_;
  bool keeps_case_;
  header_position header_;
  std::vector<std::string> title_;
  std::vector<std::string> headings_;
  std::string repeatable_header_;    ///< Empty if a row of figures could look the same.
  std::vector<std::string> sample_;  ///< Row by row.
  bool has_row_ = false;
  bool follows_header_ = false;
  std::size_t checked_size_ = 0;
  bool has_noted_uneven_rows_ = false;
  std::vector<std::size_t> repeated_headers_;
  std::size_t empty_lines_ = 0;         ///< Since the last row.
  std::size_t gaps_in_one_column_ = 0;  ///< Empty lines between rows, where they could be empty cells.
};

}  // namespace planner::reading
