#include "planner/input/table/read_table.hpp"

#include "planner/input/table/file_kind.hpp"
#include "planner/input/table/file_source.hpp"
#include "planner/input/workbook/sheet_source.hpp"
#include "planner/input/workbook/sheet_text.hpp"

namespace planner::reading {
namespace {

/// Counting is several times quicker than reading, and fills no memory before it refuses.
void check_size(byte_source& bytes, file_log& log, const read_options& options,
                const heading_test& is_known) {
  for (table rows(bytes, log, options, is_known); rows.has_row();) {
    rows.advance();
  }
  bytes.rewind();
}

table_style read_until_settled(byte_source& bytes, const read_options& options, file_log& log,
                               const heading_test& is_known, const row_reader& read_rows) {
  for (decimal_mark assumed = options.decimal.value_or(decimal_mark::point);; bytes.rewind()) {
    log.forget_notes();
    table rows(bytes, log, options, is_known);
    number_reader numbers(rows, assumed);
    read_rows(rows, numbers);
    const std::optional<decimal_mark> mark = numbers.settle(options.decimal);
    if (!mark || !numbers.misread_under(*mark)) {
      return {.separator = rows.separator(), .decimal = mark};
    }
    assumed = *mark;
  }
}

}  // namespace

table_style read_table(const std::string& path, const read_options& options, file_log& log,
                       const heading_test& is_known, const row_reader& read_rows,
                       const std::vector<role>& required) {
  log.set_sheet(std::nullopt);
  file_source file(path, log);
  if (!could_be_xlsx(file.opening())) {
    if (file.size() / 2 > options.limits.cells) {  // A cell that is worth storing takes two bytes at least.
      check_size(file, log, options, is_known);
    }
    return read_until_settled(file, options, log, is_known, read_rows);
  }
  const name_index no_products;
  sheet_search search{.required = {is_known}, .is_binding = required.empty() && !options.sheet_is_optional};
  for (const role& each : required) {
    search.required.push_back(heading_of({each}, no_products));
  }
  const std::unique_ptr<byte_source> sheet =
      open_sheet(file.seekable_descriptor(options.limits.unpacked_bytes), search, options, log);
  read_options sheet_options = options;
  sheet_options.separator = sheet_separator;
  const std::optional<decimal_mark> mark =
      read_until_settled(*sheet, sheet_options, log, is_known, read_rows).decimal;
  // A workbook does not show how its owner's CSV files look, so the flags say that.
  return {.separator = options.separator.value_or(mark == decimal_mark::comma ? ';' : ','), .decimal = mark};
}

}  // namespace planner::reading
