#include "planner/input/csv/record_stream.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace planner::reading {

record_stream::record_stream(byte_source& bytes, file_log& log, const read_options& options)
    : log_(log), limits_(options.limits), source_(bytes, log, options.encoding) {}

std::string_view record_stream::opening() {
  constexpr std::size_t least_bytes = std::size_t{64} * 1024;
  while (!source_.is_exhausted() && buffer_.find('\n', least_bytes) == std::string::npos &&
         buffer_.size() <= least_bytes + limits_.line_bytes) {
    read_more();
  }
  const std::size_t last_line_end = buffer_.rfind('\n');
  if (buffer_.size() - (last_line_end + 1) > limits_.line_bytes) {
    next_line_ += static_cast<std::size_t>(std::ranges::count(buffer_, '\n'));
    position_ = last_line_end + 1;
    throw overlong_row();
  }
  return std::string_view(buffer_).substr(0, last_line_end + 1);
}

void record_stream::read_more() {
  buffer_.erase(0, position_);
  position_ = 0;
  // A row that is cut short is read again from its start. Doubling keeps that work in proportion.
  const std::size_t wanted = 2 * buffer_.size();
  try {
    do {
      source_.append_to(buffer_);
    } while (buffer_.size() < wanted && !source_.is_exhausted());
  } catch (const undecodable_text& fault) {
    throw log_.error(next_line_ + static_cast<std::size_t>(std::ranges::count(buffer_, '\n')), fault.what());
  }
}

input_error record_stream::overlong_row() const {
  const bool spans_lines = unread().find('\n') < limits_.line_bytes;
  return log_.error(next_line_,
                    fmt::format("the line is longer than the limit of {} bytes{}", limits_.line_bytes,
                                spans_lines ? "; is a quote left open?" : ""));
}

bool record_stream::next(char separator) {
  std::size_t length = 0;
  while ((length = row_.read(unread(), separator)) == 0) {
    if (unread().size() > limits_.line_bytes) {
      throw overlong_row();
    }
    if (!source_.is_exhausted()) {
      read_more();
    } else if (unread().empty()) {
      return false;
    } else {
      throw log_.error(place{next_line_, row_.size() - 1},
                       "found a quote that opens a cell and never closes");
    }
  }
  if (length - 1 > limits_.line_bytes) {
    throw overlong_row();
  }
  text_ = unread().substr(0, length - 1);
  position_ += length;
  line_ = next_line_;
  next_line_ += row_.lines();
  cells_ += row_.size();
  if (row_.size() > limits_.columns) {
    throw log_.error(line_, fmt::format("found {} cells on one line, but the limit is {} columns",
                                        row_.size(), limits_.columns));
  }
  if (cells_ > limits_.cells) {
    throw log_.error(line_, fmt::format("the file holds more than the limit of {} cells", limits_.cells));
  }
  return true;
}

}  // namespace planner::reading
