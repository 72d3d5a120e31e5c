#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "planner/output/topics.hpp"

namespace planner {

inline constexpr std::string_view penalty_label = "  after shortage penalty (not cash)";

/// Figures of several policies, a column for each. Two policies also get a column of differences.
template <std::copyable Figures>
class comparison {
 public:
  void add_column(std::string heading, Figures figures) {
    table_.header.push_back(std::move(heading));
    columns_.push_back(std::move(figures));
  }

  [[nodiscard]] const Figures& first() const { return columns_.front(); }

  template <std::invocable<const Figures&> Figure>
  [[nodiscard]] bool any_above_zero(const Figure& figure) const {
    return std::ranges::any_of(
        columns_, [](double value) { return value > 0; }, figure);
  }

  template <std::invocable<const Figures&> Figure>
  void add_row(std::string_view label, const Figure& figure, const number_format& format) {
    table::row& row = add_cells(label, figure, format);
    if (columns_.size() == 2) {
      row.push_back(format.change(std::invoke(figure, columns_[0]) - std::invoke(figure, columns_[1])));
    }
  }

  template <std::invocable<const Figures&> Figure>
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
  template <std::invocable<const Figures&> Figure, std::invocable<double> Format>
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

template <class Scored>
concept scored_answer = std::same_as<Scored, scored_order> || std::same_as<Scored, scored_plan>;

/// The rows that an order and a plan have in common.
template <scored_answer Scored>
void add_outlook_rows(comparison<const Scored*>& rows, const any_objective& objective) {
  const auto of = [](double outlook::*figure) {
    return [figure](const Scored* one) { return one->figures.*figure; };
  };
  const number_format money = money_format(rows.first()->figures);
  const bool penalised = rows.any_above_zero(of(&outlook::expected_penalty));
  rows.add_row("Profit on an average day", of(&outlook::expected_profit), money);
  if (penalised) {
    rows.add_row(penalty_label, of(&outlook::expected_penalty), money);
  }
  if (rows.any_above_zero(of(&outlook::fees))) {
    rows.add_row("  after delivery fees and fixed costs", of(&outlook::fees), money);
  }
  rows.add_row("Average profit on " + worst_days(objective), of(&outlook::tail_profit), money);
  if (penalised) {
    rows.add_row(penalty_label, of(&outlook::tail_penalty), money);
  }
  if (loss_of(objective) != nv::loss::net_loss) {
    rows.add_row(capitalised(risk_label(objective)), of(&outlook::cvar), money);
  }
  if (const auto* goal = std::get_if<nv::min_shortfall>(&objective)) {
    rows.add_row("Average shortfall below " + exact_text(goal->target), of(&outlook::shortfall), money);
  }
  if (std::holds_alternative<nv::min_maximal_loss>(objective)) {
    rows.add_row(
        loss_of(objective) == nv::loss::net_loss ? "Profit on the single worst day"
                                                 : "That cost on its worst day",
        [&](const Scored* one) { return risk_figure(objective, one->figures.maximal_loss); }, money);
  }
  rows.add_share("Days with a loss", of(&outlook::chance_of_loss));
  rows.add_share("Demand met", of(&outlook::fill_rate));
}

}  // namespace planner
