#pragma once

#include "planner/core/answers.hpp"

namespace planner {

/// A figure of the library's, some of which do not exist for every demand.
template <class Figure>
double figure_or_none(const Figure& figure) {
  if constexpr (requires { figure.has_value(); }) {
    return figure.has_value() ? figure.value() : no_figure;
  } else {
    return figure;
  }
}

/// From what `evaluate` gives, for one product or for many.
template <class Figures>
outlook outlook_of(const Figures& figures) {
  return {.objective = figures.objective,
          .expected_profit = figures.expected_profit,
          .value_at_risk = figures.value_at_risk,
          .cvar = figures.cvar,
          .tail_profit = figures.tail_profit,
          .expected_penalty = figures.expected_shortage_penalty,
          .tail_penalty = figures.tail_shortage_penalty,
          .expected_total_cost = figure_or_none(figures.expected_total_cost),
          .chance_of_loss = figures.chance_of_loss,
          .fill_rate = figure_or_none(figures.fill_rate),
          .shortfall = figures.shortfall,
          .maximal_loss = figures.maximal_loss};
}

}  // namespace planner
