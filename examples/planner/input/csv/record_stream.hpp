#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "planner/core/read_options.hpp"
#include "planner/input/csv/record.hpp"
#include "planner/input/csv/text_source.hpp"

namespace planner::reading {

/// Every row of a file in turn. It holds only a piece of the file, and enforces the `size_limits`.
class record_stream {
 public:
  record_stream(byte_source& bytes, file_log& log, const read_options& options);

  /// The first lines of the file, for finding the header. Call it before `next`.
  [[nodiscard]] std::string_view opening();

  /// Moves to the next row. Returns false after the last.
  bool next(char separator);

  [[nodiscard]] const record& row() const { return row_; }
  /// The row as the file has it.
  [[nodiscard]] std::string_view text() const { return text_; }
  /// The line on which the row starts.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The text after the row, as far as it is held. It can end within a row.
  [[nodiscard]] std::string_view unread() const { return std::string_view(buffer_).substr(position_); }

 private:
  void read_more();
  [[nodiscard]] input_error overlong_row() const;

  file_log& log_;
  size_limits limits_;
  text_source source_;
  std::string buffer_;
  std::size_t position_ = 0;
  record row_;
  std::string_view text_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::size_t cells_ = 0;
};

}  // namespace planner::reading
