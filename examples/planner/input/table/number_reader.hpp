#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/input/table/table.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {

/// Reads the numbers of one file under one decimal mark.
///
/// The first cell that only one mark can read, such as "1,5", proves the mark for the whole file. Until then,
/// an open cell such as "1,234" is read under the assumed mark; `settle` says whether that was right.
class number_reader {
 public:
  number_reader(const table& rows, decimal_mark assumed) : rows_(rows), assumed_(assumed) {}

  /// Any finite number, with or without a currency.
  double number(std::size_t column);

  /// Records a currency that a cell or a heading names. Throws if the file has named another.
  void add_currency(const std::string& currency, const place& cell, std::string_view text);

  /// A number that is not money, or NaN for an empty cell.
  double quantity(std::size_t column, std::size_t product) {
    const short_number cell = rows_.row().as_short_number(column);
    if (cell.is_valid && cell.decimals == 0) {
      sizes_[product].largest_whole = std::max(sizes_[product].largest_whole, cell.digits);
      return cell.digits;
    }
    if (cell.is_valid && cell.mark == proven_letter_) {
      return cell.value();
    }
    if (cell.is_valid && is_open_like_earlier_cells(cell)) {
      sizes_[product].least_open = std::min<double>(sizes_[product].least_open, cell.digits);
      return cell.mark == letter_of(assumed_) ? cell.value() : cell.digits;
    }
    return unusual_quantity(column, product);
  }

  /// Makes room for `quantity` to weigh each product's figures.
  void expect_products(std::size_t count) { sizes_.resize(count); }

  /// The file's mark, after its last row; none if no cell has one. Throws if the file leaves it open.
  [[nodiscard]] std::optional<decimal_mark> settle(std::optional<decimal_mark> chosen) const;

  /// Whether a cell would have another value under this mark than the one it was given.
  [[nodiscard]] bool misread_under(decimal_mark mark) const {
    return mark != assumed_ && (open_with_point_ || open_with_comma_);
  }

 private:
  struct witness {
    place cell{};
    std::string text{};
    decimal_mark mark = decimal_mark::point;
  };

  struct product_sizes {
    std::uint32_t largest_whole = 0;
    double least_open = std::numeric_limits<double>::infinity();  ///< With its mark read as thousands.
  };

  [[nodiscard]] bool is_open_like_earlier_cells(const short_number& cell) const {
    const bool has_precedent =
        (cell.mark == '.' && open_with_point_) || (cell.mark == ',' && open_with_comma_);
    return !proof_ && has_precedent && cell.decimals == 3 && cell.digits < 1'000'000 &&
           !cell.has_leading_zero;
  }

  double unusual_quantity(std::size_t column, std::size_t product);
  double choose_reading(const written_number& written, std::size_t column);
  [[nodiscard]] witness witness_at(std::size_t column, decimal_mark mark) const;
  [[nodiscard]] bool sizes_suggest_thousands() const;
  [[nodiscard]] decimal_mark settle_by_custom(const witness& open) const;
  [[nodiscard]] input_error open_mark_error(const witness& open) const;

  const table& rows_;
  decimal_mark assumed_;
  std::optional<witness> proof_;
  std::optional<char> proven_letter_;
  std::optional<witness> open_with_point_;
  std::optional<witness> open_with_comma_;
  std::map<std::string, witness> currencies_;  ///< Each spelling, and where it first stood.
  std::vector<product_sizes> sizes_;
};

}  // namespace planner::reading
