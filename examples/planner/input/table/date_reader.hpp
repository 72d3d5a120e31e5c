#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/input/table/table.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/spelling.hpp"

namespace planner::reading {

/// Reads a column of dates under one order of day, month and year, which is settled after the last row.
/// Until then it numbers the different dates from 0, as they appear.
class date_reader {
 public:
  explicit date_reader(std::optional<date_order> chosen);
  date_reader(const table& rows, std::size_t column, std::optional<date_order> chosen) : date_reader(chosen) {
    move_to(rows, column);
  }

  /// Goes on in another table, with the same numbers, so that one file can settle the order of the next.
  void move_to(const table& rows, std::size_t column);

  /// The number of this row's date, or none if the cell holds no date.
  std::optional<std::size_t> read() { return read((*rows_)[column_]); }

  /// The same for a date that stands elsewhere, as in a heading.
  [[gnu::always_inline]] std::optional<std::size_t> read(std::string_view text) {
    constexpr std::size_t longest_without_time = 10;
    const spelling cell(text.size() <= longest_without_time ? text : without_time(text));
    if (meanings_.empty() || cell != spellings_.keys()[last_spelling_]) {
      look_up(cell, text);
    }
    const std::size_t number = meanings_[last_spelling_];
    return number == no_date ? std::nullopt : std::optional(number);
  }

  /// The number of the date that lies so many days from this one.
  std::size_t shifted(std::size_t number, std::chrono::days shift) {
    return numbers_.add(numbers_.keys()[number].shifted(static_cast<int>(shift.count()))).first;
  }

  /// Its day under the first order that is still possible.
  [[nodiscard]] std::chrono::sys_days likeliest_day(std::size_t number) const {
    return *numbers_.keys()[number][static_cast<std::size_t>(std::ranges::find(is_possible_, true) -
                                                             is_possible_.begin())];
  }

  /// The error for a cell that holds no date.
  [[nodiscard]] input_error no_date_error() const;

  /// The day of each number. If the order stays open, it throws where the days are `needed`, and otherwise
  /// gives none.
  [[nodiscard]] std::vector<std::chrono::sys_days> settle(bool needed) const;

  /// The error that `settle` would throw if the days were needed.
  [[nodiscard]] std::optional<input_error> doubt() const;

 private:
  struct witness {
    std::string file{};
    place cell{};
    std::string text{};
  };

  static constexpr std::size_t no_date = static_cast<std::size_t>(-1);

  void look_up(const spelling& day, std::string_view text);
  std::size_t number_of(std::string_view text);
  void narrow_orders(const written_date& date, std::string_view text);
  [[nodiscard]] std::vector<std::chrono::sys_days> days_under(std::size_t order) const;
  [[nodiscard]] std::vector<std::size_t> open_orders() const;
  [[nodiscard]] input_error open_order_error(const std::vector<std::size_t>& orders) const;

  const table* rows_ = nullptr;
  std::size_t column_ = 0;
  std::array<bool, 3> is_possible_{true, true, true};  ///< By `date_order`.
  std::optional<witness> last_to_narrow_;
  std::optional<witness> first_open_;
  bool has_fixed_dates_ = false;
  bool has_serial_dates_ = false;
  numbering<written_date, written_date::hash> numbers_;
  // A long file repeats each date many times, so each spelling is parsed once and then remembered.
  spelling_numbering spellings_;
  std::vector<std::size_t> meanings_;
  std::size_t last_spelling_ = 0;
};

}  // namespace planner::reading
