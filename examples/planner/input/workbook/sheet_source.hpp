#pragma once

#include <memory>
#include <vector>

#include "planner/core/read_options.hpp"
#include "planner/core/source.hpp"
#include "planner/input/table/file_log.hpp"
#include "planner/input/table/header_search.hpp"

namespace planner::reading {

/// How to tell the sheet that holds a table.
struct sheet_search {
  std::vector<heading_test> required{};  ///< One of its first rows has a cell for each.
  /// One --sheet serves all files. If it is `binding`, it is this table's; if not, only where it fits.
  bool is_binding = true;
};

/// The text of one sheet of a workbook, which `log` is told of.
///
/// Without --sheet, that is the only visible sheet with content, or else the only one that fits. Where
/// several fit, it throws.
std::unique_ptr<byte_source> open_sheet(byte_source& file, const sheet_search& search,
                                        const read_options& options, file_log& log);

}  // namespace planner::reading
