#include "planner/input/read_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/input/csv/file_kind.hpp"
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

read_options for_sheets(read_options options) {
  options.separator = sheet_separator;
  return options;
}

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

table_file::table_file(source file, read_options options, heading_test is_known, std::vector<role> required)
    : file_(std::move(file)),
      options_(std::move(options)),
      is_known_(std::move(is_known)),
      required_(std::move(required)) {}

table_file::table_file(table_file&&) noexcept = default;
table_file::~table_file() = default;

std::size_t table_file::tables() {
  if (!bytes_) {
    auto bytes = std::make_unique<previewed_bytes>(file_);
    if (could_be_xlsx(bytes->opening())) {
      sheet_search search{.required = {is_known_},
                          .is_binding = required_.empty() && !options_.sheet_is_optional};
      for (const role& each : required_) {
        search.required.push_back(heading_of({each}, no_names()));
      }
      sheets_ = std::make_unique<workbook_sheets>(*bytes, name(), search, options_);
    }
    bytes_ = std::move(bytes);
    has_been_read_ = false;
  }
  return sheets_ ? sheets_->size() : 1;
}

void table_file::peek(std::size_t index, const std::function<void(table&)>& look) {
  file_log log(name());
  const std::unique_ptr<byte_source> sheet = sheets_->open(index, {}, log);
  std::optional<table> rows;
  try {
    rows.emplace(*sheet, log, for_sheets(options_), is_known_);
  } catch (const missing_header&) {
    return;
  }
  if (rows->has_row()) {
    look(*rows);
  }
}

table_style table_file::read(std::size_t index, const std::vector<std::size_t>& chosen, file_log& log,
                             const row_reader& read_rows) {
  log.set_sheet(std::nullopt);
  if (sheets_) {
    const std::optional<decimal_mark> mark =
        read_until_settled(*sheets_->open(index, chosen, log), for_sheets(options_), log, is_known_,
                           read_rows)
            .decimal;
    // A workbook does not show how its owner's CSV files look, so the flags say that.
    return {.separator = options_.separator.value_or(mark == decimal_mark::comma ? ';' : ','),
            .decimal = mark};
  }
  if (std::exchange(has_been_read_, true)) {
    bytes_->rewind();
  } else if (bytes_->size() / 2 >
             options_.limits.cells) {  // A cell that is worth storing takes two bytes at least.
    check_size(*bytes_, log, options_, is_known_);
  }
  return read_until_settled(*bytes_, options_, log, is_known_, read_rows);
}

void table_file::close() {
  if (file_.can_reopen) {
    sheets_.reset();
    bytes_.reset();
  }
}

input_error table_file::sheet_error(const std::vector<std::size_t>& choices,
                                    const std::vector<std::string>& contents) const {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < sheets_->size(); ++index) {
    if (choices.empty() || std::ranges::count(choices, index) > 0) {
      names.push_back(in_quotes(sheets_->name_of(index)) +
                      (contents.empty() ? "" : " (" + contents[index] + ')'));
    }
  }
  return file_log(name()).error(
      fmt::format("has the sheets {}; choose one with --sheet NAME", listed(names)));
}

table_style read_table(const source& file, const read_options& options, file_log& log,
                       const heading_test& is_known, const row_reader& read_rows,
                       const std::vector<role>& required) {
  table_file opened(file, options, is_known, required);
  if (opened.tables() > 1) {
    throw opened.sheet_error({});
  }
  return opened.read(0, {0}, log, read_rows);
}

}  // namespace planner::reading
