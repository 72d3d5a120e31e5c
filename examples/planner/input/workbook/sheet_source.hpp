#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "planner/core/read_options.hpp"
#include "planner/core/source.hpp"
#include "planner/input/csv/file_log.hpp"

#include "planner/input/workbook/workbook.hpp"

namespace planner::reading {

/// How to tell the sheet that holds a table.
struct sheet_search {
  std::vector<std::function<bool(std::string_view)>>
      required{};  ///< One of its first rows has a cell for each.
  /// One --sheet serves all files. If it is `binding`, it is this table's; if not, only where it fits.
  bool is_binding = true;
};

/// The sheets of a workbook that could hold a table: that of --sheet, or else the visible ones that fit, or
/// else all that have content.
class workbook_sheets {
 public:
  workbook_sheets(byte_source& file, const std::string& name, const sheet_search& search,
                  const read_options& options);

  [[nodiscard]] std::size_t size() const { return candidates_.size(); }
  [[nodiscard]] const std::string& name_of(std::size_t index) const { return candidates_[index]->name; }

  /// The text of one, which `log` is told of. It notes the sheets with content that are not among the
  /// `chosen`.
  std::unique_ptr<byte_source> open(std::size_t index, const std::vector<std::size_t>& chosen, file_log& log);

 private:
  std::string opening_of(const sheet_entry& sheet);
  const sheet_entry* find_sheet(const std::string& name, const sheet_search& search);
  void find_candidates(const sheet_search& search);

  file_log log_;
  package archive_;
  workbook book_;
  bool was_asked_for_ = false;
  std::vector<const sheet_entry*> candidates_;
  std::vector<const sheet_entry*> filled_;
};

}  // namespace planner::reading
