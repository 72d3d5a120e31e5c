#pragma once

#include <string>
#include <string_view>

#include "planner/core/answers.hpp"
#include "planner/input/text/apostrophe.hpp"

namespace planner {

using reading::needs_apostrophe;

/// Builds a CSV file (RFC 4180) cell by cell.
class csv_writer {
 public:
  explicit csv_writer(csv_dialect dialect) : dialect_(dialect) {}

  csv_writer& text(std::string_view cell);
  /// A date or "day 3", which a spreadsheet is welcome to read as a date.
  csv_writer& day(std::string_view cell);
  csv_writer& number(double cell);
  void end_row();

  /// With a byte-order mark unless it is all ASCII: without one, Excel does not take a file for UTF-8.
  [[nodiscard]] std::string file() const;

 private:
  csv_writer& add(std::string_view cell, bool quoted);

  csv_dialect dialect_;
  std::string rows_;
  bool row_begun_ = false;
};

}  // namespace planner
