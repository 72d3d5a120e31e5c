#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "planner/core/numbers.hpp"
#include "planner/output/table.hpp"

namespace planner {

inline constexpr std::string_view penalty_label = "  after shortage penalty (not cash)";

/// Figures of several policies, a column for each. Two policies also get a column of differences.
template <class Figures>
class comparison {
 public:
  void add_column(std::string heading, Figures figures) {
    table_.header.push_back(std::move(heading));
    columns_.push_back(std::move(figures));
  }

  [[nodiscard]] const Figures& first() const { return columns_.front(); }

  template <class Figure>
  [[nodiscard]] bool any_above_zero(const Figure& figure) const {
    return std::ranges::any_of(
        columns_, [](double value) { return value > 0; }, figure);
  }

  template <class Figure>
  void add_row(std::string_view label, const Figure& figure, const number_format& format) {
    table::row& row = add_cells(label, figure, format);
    if (columns_.size() == 2) {
      row.push_back(format.change(std::invoke(figure, columns_[0]) - std::invoke(figure, columns_[1])));
    }
  }

  template <class Figure>
  void add_share(std::string_view label, const Figure& figure) {
    table::row& row = add_cells(label, figure, percent_text);
    row.resize(row.size() + (columns_.size() == 2 ? 1 : 0));
  }

  table finished() && {
    if (columns_.size() == 2) {
      table_.header.emplace_back("Difference");
    }
    return std::move(table_);
  }

 private:
  template <class Figure, class Format>
  table::row& add_cells(std::string_view label, const Figure& figure, const Format& format) {
    table::row& row = table_.rows.emplace_back(table::row{std::string(label)});
    for (const Figures& column : columns_) {
      row.push_back(format(std::invoke(figure, column)));
    }
    return row;
  }

  table table_{.header = {""}};
  std::vector<Figures> columns_;
};

}  // namespace planner
