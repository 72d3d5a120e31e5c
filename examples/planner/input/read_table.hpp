#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "planner/input/table/columns.hpp"
#include "planner/input/table/number_reader.hpp"
#include "planner/input/table/table.hpp"

namespace planner::reading {

/// How a file was written.
struct table_style {
  char separator = ',';
  std::optional<decimal_mark> decimal{};  ///< None if no number shows it.
};

using row_reader = std::function<void(table&, number_reader&)>;

class workbook_sheets;

/// A CSV file, which has one table, or a workbook, which has one for each sheet that could hold what is
/// wanted. It is opened at the first call, and again after `close`.
class table_file {
 public:
  /// A file that goes beside the demand names its `required` columns. They tell its sheet in a workbook, so
  /// that --sheet is free for the demand.
  table_file(source file, read_options options, heading_test is_known, std::vector<role> required = {});
  table_file(table_file&&) noexcept;
  ~table_file();

  [[nodiscard]] const std::string& name() const { return file_.name; }
  std::size_t tables();

  /// Shows the first rows of one sheet, if it has a header and any.
  void peek(std::size_t index, const std::function<void(table&)>& look);

  /// Has `read_rows` go through all of one table, of those that are `chosen`.
  ///
  /// If the decimal mark proves not to be the one assumed, `read_rows` is called once more. So it must start
  /// afresh, and leave to its caller any check that depends on the size of a number.
  table_style read(std::size_t index, const std::vector<std::size_t>& chosen, file_log& log,
                   const row_reader& read_rows);

  /// Frees the file. A pipe is kept, and goes back to its start when it is read again.
  void close();

  /// Asks for --sheet, with what each of these sheets holds if that is known.
  [[nodiscard]] input_error sheet_error(const std::vector<std::size_t>& choices,
                                        const std::vector<std::string>& contents = {}) const;

 private:
  source file_;
  read_options options_;
  heading_test is_known_;
  std::vector<role> required_;
  std::unique_ptr<byte_source> bytes_;
  std::unique_ptr<workbook_sheets> sheets_;
  bool has_been_read_ = false;
};

/// Reads a file's one table. Throws if several sheets fit.
table_style read_table(const source& file, const read_options& options, file_log& log,
                       const heading_test& is_known, const row_reader& read_rows,
                       const std::vector<role>& required = {});

}  // namespace planner::reading
