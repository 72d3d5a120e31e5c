#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/demand/demand_sample.hpp>
#include <newsvendor/single/evaluate.hpp>
#include <newsvendor/single/extension.hpp>
#include <newsvendor/single/scarf.hpp>
#include <newsvendor/single/sensitivity.hpp>
#include <newsvendor/single/solve.hpp>

#include "planner/commands/commands.hpp"
#include "planner/commands/delivery.hpp"
#include "planner/commands/past_days.hpp"
#include "planner/input/spec.hpp"
#include "planner/solving/outlook.hpp"

namespace planner {
namespace {

/// Demand below zero matters once it fills this share of the tail.
constexpr double tolerable_negative_share = 0.01;

template <nv::order_objective<double> Objective>
scored_order score_order(const nv::product& item, const nv::any_demand& demand, double order,
                         const Objective& goal) {
  const nv::evaluation figures = nv::evaluate(item, demand, order, goal);
  return {.order = order,
          .figures = outlook_of(figures),
          .expected_sales = figures.expected_sales,
          .expected_leftovers = figures.expected_leftovers,
          .expected_shortage = figure_or_none(figures.expected_shortage)};
}

template <nv::order_objective<double> Objective>
void add_sensitivity(const nv::any_demand& demand, const Objective& goal, order_answer& answer) {
  try {
    const nv::sensitivity rates = nv::order_sensitivity(answer.about.asked.product, demand, goal);
    answer.sensitivity = {{"price", rates.price},
                          {"cost", rates.cost},
                          {"salvage", rates.salvage},
                          {"shortage_penalty", rates.shortage_penalty},
                          {"beta", rates.beta}};
  } catch (const nv::undefined_figure& error) {
    answer.about.warnings.push_back(capitalised(error.what()) + '.');
  }
}

void warn_of_negative_demand(const nv::any_demand& demand, background& about) {
  if (quantile(demand, tolerable_negative_share * (1 - beta_of(about.asked.objective))) < 0) {
    about.warnings.emplace_back(
        "This demand is often enough below zero to make the worst days look worse than they can be. Add "
        "min=0 to "
        "the SPEC to cut it off there.");
  }
}

void warn_of_extension(const nv::extension_use& use, background& about) {
  if (use.order) {
    about.warnings.emplace_back(
        "The order rests on an extension of the forecast beyond its outer quantiles. Add the quantiles at 0 "
        "and 1, "
        "the least and the greatest demand, to replace that guess.");
  } else if (use.value_at_risk && !is_classical(about.asked.objective)) {
    about.notes.emplace_back("the order is set by the stated quantiles, but the worst days lie beyond them");
  }
}

template <nv::order_objective<double> Objective>
void solve_order(const nv::any_demand& demand, const std::optional<stated_range>& stated,
                 const Objective& goal, order_answer& answer) {
  const request& asked = answer.about.asked;
  const nv::solution best = nv::solve(asked.product, demand, goal);
  answer.status = best.status;
  answer.best_attainable = best.best_attainable;
  if (asked.at) {
    answer.given = score_order(asked.product, demand, *asked.at, goal);
  }
  warn_of_negative_demand(demand, answer.about);
  if (best.status != nv::status::optimal) {
    return;
  }
  answer.best = score_order(asked.product, demand, best.order, goal);
  if (!is_classical(goal)) {
    const double classical = nv::optimal_order(asked.product, demand, nv::max_expected_profit{});
    answer.classical = score_order(asked.product, demand, classical, goal);
  }
  if (asked.sensitivity) {
    add_sensitivity(demand, goal, answer);
  }
  if (stated) {
    warn_of_extension(
        nv::rests_on_extension(asked.product, demand, goal, {.min = stated->low, .max = stated->high}),
        answer.about);
  }
}

void solve_order(const nv::any_demand& demand, const std::optional<stated_range>& stated,
                 order_answer& answer) {
  std::visit(
      [&]<class Objective>(const Objective& goal) {
        if constexpr (nv::order_objective<Objective, double>) {  // The command line has refused the others.
          solve_order(demand, stated, goal, answer);
        }
      },
      answer.about.asked.objective);
}

void solve_distribution_free(const demand_moments& known, order_answer& answer) {
  const request& asked = answer.about.asked;
  const nv::demand_moments moments{.mean = known.mean, .standard_deviation = known.sd};
  const auto score = [&](double order) {
    scored_order scored{.order = order};
    scored.figures.objective = scored.figures.expected_profit =
        nv::guaranteed_profit(asked.product, moments, order);
    return scored;
  };
  const nv::scarf_solution best = nv::solve_scarf(asked.product, moments);
  answer.distribution_free = true;
  answer.status = best.status;
  if (best.status == nv::status::optimal) {
    answer.best = score(best.order);
  }
  if (asked.at) {
    answer.given = score(*asked.at);
  }
}

nv::any_demand demand_from_file(background& about) {
  const request& asked = about.asked;
  sales_history history = read_one_history(asked.demand, asked.column, needs_of(asked), asked.reading);
  leave_out_skipped_days(history, asked.days, history.notes);
  const past_days past(history, asked);
  const nv::scenarios days = past.for_planned_day();
  about.notes = history.notes;
  about.warnings = history.warnings;
  past.describe(days, {asked.column.empty() ? asked.demand.front() : asked.column}, about);
  return nv::demand_sample(Eigen::VectorXd(days.demand().col(0)), days.probabilities());
}

}  // namespace

exit_status run_order(const request& asked) {
  order_answer answer{.about = {.asked = asked}};
  if (!asked.has_spec()) {
    solve_order(demand_from_file(answer.about), std::nullopt, answer);
  } else if (const demand_spec spec = parse_spec(asked.demand.front());
             std::holds_alternative<demand_moments>(spec.demand)) {
    solve_distribution_free(std::get<demand_moments>(spec.demand), answer);
  } else {
    solve_order(std::get<nv::any_demand>(spec.demand), spec.stated, answer);
  }
  if (answer.given && !answer.best) {
    answer.about.warnings.push_back(failure_sentence(answer));
  }
  return deliver(answer, answer.given || answer.best);
}

}  // namespace planner
