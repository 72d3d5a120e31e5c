#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "planner/core/unicode.hpp"
#include "planner/input/text/number_syntax.hpp"
#include "planner/input/text/short_number.hpp"

namespace planner::reading {

/// The separator of a file that has one column: no line holds it.
constexpr char no_separator = '\n';

/// Ends a cell that a workbook stores as a number, whose point is a decimal point whatever mark the file's
/// text uses. It is U+2063, which is invisible, and so is trimmed away.
constexpr std::string_view stored_number_tag = "\xE2\x81\xA3";

/// The cells of one row of CSV (RFC 4180). Spaces may stand around a quoted cell, and a quote that does not
/// enclose its whole cell is an ordinary letter.
class record {
 public:
  /// Reads the row that opens `text`, which must outlive it. Returns the row's length with its line end, or 0
  /// if the text ends first.
  std::size_t read(std::string_view text, char separator);

  [[nodiscard]] std::size_t size() const { return size_; }

  /// The number of cells up to the last that is not empty.
  [[nodiscard]] std::size_t filled_size() const {
    std::size_t filled = size_;
    while (filled > 0 && (*this)[filled - 1].empty()) {
      --filled;
    }
    return filled;
  }

  /// More than 1 if a cell holds a line break.
  [[nodiscard]] std::size_t lines() const { return lines_; }

  /// Trimmed. A cell beyond the last is empty.
  [[nodiscard, gnu::always_inline]] std::string_view operator[](std::size_t column) const {
    if (column >= size_) {
      return {};
    }
    const std::string_view cell = untrimmed(column);
    const auto is_visible_ascii = [](char letter) { return letter > ' ' && letter < '\x7F'; };
    return cell.empty() || (is_visible_ascii(cell.front()) && is_visible_ascii(cell.back())) ? cell
                                                                                             : trimmed(cell);
  }

  /// The cell, which must exist, as a short number. Any other cell gives one that is not valid.
  [[nodiscard, gnu::always_inline]] short_number as_short_number(std::size_t column) const {
    const std::string_view cell = untrimmed(column);
    const bool has_room = starts_[column] + short_number_bytes < cells_.size();
    return has_room ? parse_short_number(cell.data(), cell.size()) : short_number{};
  }

  /// What the cell is worth under each decimal mark.
  [[nodiscard]] written_number number(std::size_t column) const {
    written_number written = parse_written_number((*this)[column]);
    if (written.with_point && untrimmed(column).ends_with(stored_number_tag)) {
      written.with_comma = written.with_point;
    }
    return written;
  }

 private:
  [[nodiscard]] std::string_view untrimmed(std::size_t column) const {
    const std::string_view cell(cells_.data() + starts_[column], starts_[column + 1] - starts_[column] - 1);
    return has_quotes_ && cell.starts_with('"') ? cell.substr(1, cell.size() - 2) : cell;
  }

  std::size_t read_in_place(std::string_view text, char separator);
  [[nodiscard]] std::size_t enclosing_quotes() const;
  std::size_t read_into_copy(std::string_view text, char separator);

  std::string_view
      cells_;  ///< Each cell is followed by one byte that is no part of it, and the last by more.
  bool has_quotes_ = false;            ///< Whether cells still have their quotes around them.
  std::vector<std::uint32_t> starts_;  ///< Of each cell, and of one more. It has room to spare.
  std::string unquoted_;
  std::size_t size_ = 0;
  std::size_t lines_ = 1;
};

}  // namespace planner::reading
