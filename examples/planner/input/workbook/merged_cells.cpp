#include "planner/input/workbook/merged_cells.hpp"

#include <algorithm>
#include <array>

#include "planner/input/csv/record.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/workbook/cell_text.hpp"

namespace planner::reading {

/// The list follows the cells. Searching their bytes for it is several times quicker than parsing them.
std::vector<merged_cells::range> merged_cells::read_ranges() const {
  constexpr std::size_t piece_bytes = std::size_t{64} * 1024;
  constexpr std::size_t longest_merge_tag = 100;
  // The search and its memory count towards the workbook's limits, as so many XML elements.
  constexpr std::size_t elements_for_a_piece = 500;
  constexpr std::size_t elements_for_a_range = 3;
  std::vector<range> ranges;
  packed_part part(archive_, part_);
  std::string text;
  for (bool has_more = true; has_more;) {
    const std::size_t kept = text.size();
    text.resize(kept + piece_bytes);
    text.resize(kept + part.read(&text[kept], piece_bytes));
    has_more = text.size() > kept;
    archive_.count(0, elements_for_a_piece);
    const std::size_t end = text.size() - (has_more ? std::min(text.size(), longest_merge_tag) : 0);
    for (std::size_t at = text.find("mergeCell"); at < end; at = text.find("mergeCell", at + 1)) {
      std::string_view tag = std::string_view(text).substr(at, longest_merge_tag);
      tag = tag.substr(0, tag.find('>'));
      tag.remove_prefix(std::min(tag.find("ref="), tag.size()));
      const cell_position first = parse_reference(tag.substr(tag.find_first_of("\"'") + 1));
      const cell_position last = parse_reference(tag.substr(tag.find(':') + 1));
      archive_.count(0, elements_for_a_range);
      if (first.row > 0 && last.row > first.row) {
        ranges.push_back({first.column, first.row, last.row});
      }
    }
    text.erase(0, end);
  }
  std::ranges::sort(ranges);
  return ranges;
}

void merged_cells::note_text(std::size_t row, std::size_t column, std::string_view text) {
  using namespace roles;
  constexpr std::size_t last_row_of_headings = 50;
  constexpr role label{"label",
                       "year month day week date receipt receiptno receiptnumber orderid orderno ordernumber "
                       "bound rhs capacity"};
  static const std::array no_counts{label,          product,           product_shop,  price,     cost,
                                    salvage,        shortage_penalty,  pack_size,     min_order, max_order,
                                    min_if_ordered, min_service_level, min_fill_rate, yield,     delivery_fee,
                                    min_value,      free_from};
  if (row <= last_row_of_headings &&
      std::ranges::any_of(
          no_counts, [key = heading_key(text)](const role& each) { return has_word(each.headings, key); })) {
    columns_without_counts_.insert(column);
  }
}

bool merged_cells::carries_down(std::string_view text, std::size_t column, std::size_t upper_row,
                                std::size_t row) {
  if (!ranges_) {
    ranges_ = read_ranges();
  }
  const auto next = std::ranges::lower_bound(*ranges_, range{column, upper_row + 1, 0});
  if (next == ranges_->begin() || next[-1].column != column || next[-1].last_row < row) {
    return false;
  }
  const bool is_figure =
      text.ends_with(stored_number_tag) ||
      parse_written_number(text.starts_with('"') ? text.substr(1, text.size() - 2) : text).is_number();
  return !is_figure || columns_without_counts_.contains(column);
}

}  // namespace planner::reading
