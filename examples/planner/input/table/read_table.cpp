#include "planner/input/table/read_table.hpp"

#include "planner/input/table/file_kind.hpp"
#include "planner/input/workbook/sheet_source.hpp"
#include "planner/input/workbook/sheet_text.hpp"

namespace planner::reading {
namespace {

/// Another source's bytes, of which the first piece can be looked at before it is taken.
class previewed_bytes : public byte_source {
 public:
  explicit previewed_bytes(const source& file)
      : bytes_(file.open()), has_more_(bytes_->append_to(opening_)) {}

  [[nodiscard]] std::string_view opening() const { return opening_; }
  [[nodiscard]] std::uintmax_t size() const override { return bytes_->size(); }
  void rewind() override { bytes_->rewind(); }

  bool append_to(std::string& bytes) override {
    if (std::exchange(is_opening_taken_, true)) {
      return bytes_->append_to(bytes);
    }
    bytes += std::exchange(opening_, {});
    return has_more_;
  }

 private:
  std::unique_ptr<byte_source> bytes_;
  std::string opening_;
  bool has_more_;
  bool is_opening_taken_ = false;
};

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

table_style read_table(const source& file, const read_options& options, file_log& log,
                       const heading_test& is_known, const row_reader& read_rows,
                       const std::vector<role>& required) {
  log.set_sheet(std::nullopt);
  previewed_bytes bytes(file);
  if (!could_be_xlsx(bytes.opening())) {
    if (bytes.size() / 2 > options.limits.cells) {  // A cell that is worth storing takes two bytes at least.
      check_size(bytes, log, options, is_known);
    }
    return read_until_settled(bytes, options, log, is_known, read_rows);
  }
  const name_index no_products;
  sheet_search search{.required = {is_known}, .is_binding = required.empty() && !options.sheet_is_optional};
  for (const role& each : required) {
    search.required.push_back(heading_of({each}, no_products));
  }
  const std::unique_ptr<byte_source> sheet = open_sheet(bytes, search, options, log);
  read_options sheet_options = options;
  sheet_options.separator = sheet_separator;
  const std::optional<decimal_mark> mark =
      read_until_settled(*sheet, sheet_options, log, is_known, read_rows).decimal;
  // A workbook does not show how its owner's CSV files look, so the flags say that.
  return {.separator = options.separator.value_or(mark == decimal_mark::comma ? ';' : ','), .decimal = mark};
}

}  // namespace planner::reading
