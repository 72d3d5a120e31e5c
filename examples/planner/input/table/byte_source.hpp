#pragma once

#include <string>

#include "planner/input/table/file_log.hpp"

namespace planner::reading {

/// The bytes of a table, a piece at a time: those of a file, or the text of a workbook's sheet.
class byte_source {
 public:
  byte_source() = default;
  byte_source(const byte_source&) = delete;
  byte_source& operator=(const byte_source&) = delete;
  virtual ~byte_source() = default;

  /// Appends the next piece. Returns false if it was the last.
  virtual bool append_to(std::string& bytes) = 0;

  /// Starts again, after the last piece.
  virtual void rewind() = 0;
};

}  // namespace planner::reading
