#include <concepts>
#include <variant>

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/demand/demand_sample.hpp>
#include <newsvendor/single/evaluate.hpp>
#include <newsvendor/single/extension.hpp>
#include <newsvendor/single/random_yield.hpp>
#include <newsvendor/single/scarf.hpp>
#include <newsvendor/single/sensitivity.hpp>
#include <newsvendor/single/service_cost.hpp>
#include <newsvendor/single/solve.hpp>

#include "planner/commands/commands.hpp"
#include "planner/commands/demand/demand.hpp"
#include "planner/commands/outlook.hpp"
#include "planner/core/sentences.hpp"
#include "planner/input/spec.hpp"

namespace planner {
namespace {

/// Demand below zero matters once it fills this share of the tail.
constexpr double tolerable_negative_share = 0.01;

struct order_model {
  nv::product item;
  const nv::any_demand& demand;
  const std::optional<nv::any_demand>& yield;  ///< Set if it is random.
  any_objective objective;
};

/// Calls `work` with the objective, which must be one of the three that a single product has.
template <std::invocable<const nv::mean_cvar&> Work>
auto with_goal(const order_model& model, const Work& work) {
  if (const auto* goal = std::get_if<nv::max_expected_profit>(&model.objective)) {
    return work(*goal);
  }
  if (const auto* goal = std::get_if<nv::min_cvar>(&model.objective)) {
    return work(*goal);
  }
  return work(std::get<nv::mean_cvar>(model.objective));
}

nv::solution solve_order(const order_model& model) {
  return with_goal(model, [&](const auto& goal) {
    return model.yield ? nv::solve(model.item, model.demand, nv::random_yield(*model.yield), goal)
                       : nv::solve(model.item, model.demand, goal);
  });
}

scored_order score_order(const order_model& model, double order) {
  const nv::evaluation figures = with_goal(model, [&](const auto& goal) {
    return model.yield ? nv::evaluate(model.item, model.demand, nv::random_yield(*model.yield), order, goal)
                       : nv::evaluate(model.item, model.demand, order, goal);
  });
  return {.order = order,
          .figures = outlook_of(figures),
          .expected_sales = figures.expected_sales,
          .expected_leftovers = figures.expected_leftovers,
          .expected_shortage = figure_or_none(figures.expected_shortage),
          .service_level = figures.service_level};
}

void add_sensitivity(const order_model& model, order_answer& answer) {
  try {
    const nv::sensitivity rates = with_goal(
        model, [&](const auto& goal) { return nv::order_sensitivity(model.item, model.demand, goal); });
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
        "clip=0 to the SPEC to count that as no sales.");
  }
}

void warn_of_extension(const order_model& model, const stated_range& stated, background& about) {
  const nv::extension_use use = with_goal(model, [&](const auto& goal) {
    return nv::rests_on_extension(model.item, model.demand, goal, {.min = stated.low, .max = stated.high});
  });
  if (use.order) {
    about.warnings.emplace_back(
        "The order rests on an extension of the forecast beyond its outer quantiles. Add the quantiles at 0 "
        "and 1, the least and the greatest demand, to replace that guess.");
  } else if (use.value_at_risk && !is_classical(about.asked.objective)) {
    about.notes.emplace_back("the order is set by the stated quantiles, but the worst days lie beyond them");
  }
}

/// The best order of another model, scored in the user's own.
std::optional<scored_order> rival_order(const order_model& own, const order_model& rival) {
  const nv::solution best = solve_order(rival);
  return best.status == nv::status::optimal ? std::optional(score_order(own, best.order)) : std::nullopt;
}

void order_for(const nv::any_demand& demand, const std::optional<stated_range>& stated,
               order_answer& answer) {
  const request& asked = answer.about.asked;
  const std::optional<nv::any_demand> yield =
      asked.yield_spec.empty() ? std::nullopt : std::optional(parse_yield_spec(asked.yield_spec));
  const order_model model{asked.product, demand, yield, asked.objective};
  const nv::solution best = solve_order(model);
  answer.status = best.status;
  answer.best_attainable = best.best_attainable;
  answer.conflict = best.conflict;
  if (asked.at) {
    answer.given = score_order(model, *asked.at);
  }
  warn_of_negative_demand(demand, answer.about);
  if (best.status != nv::status::optimal) {
    return;
  }
  answer.best = score_order(model, best.order);
  if (!is_classical(asked.objective)) {
    answer.classical = rival_order(model, {asked.product, demand, yield, nv::max_expected_profit{}});
  }
  if (has_floor(asked.product)) {
    answer.without_floors =
        rival_order(model, {nv::without_service_floors(asked.product), demand, yield, asked.objective});
  }
  if (asked.sensitivity) {
    add_sensitivity(model, answer);
  }
  if (stated) {
    warn_of_extension(model, *stated, answer.about);
  }
}

void solve_distribution_free(const demand_moments& known, order_answer& answer) {
  const request& asked = answer.about.asked;
  if (!asked.yield_spec.empty()) {
    throw input_error("--yield must be a share with moments:, which leaves the shape of demand open");
  }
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
  answer.conflict = best.conflict;
  if (best.status == nv::status::optimal) {
    answer.best = score(best.order);
    if (has_floor(asked.product)) {
      answer.without_floors =
          score(nv::solve_scarf(nv::without_service_floors(asked.product), moments).order);
    }
  }
  if (asked.at) {
    answer.given = score(*asked.at);
  }
}

nv::any_demand sample_of(const nv::scenarios& days) {
  return nv::demand_sample(Eigen::VectorXd(days.demand().col(0)), days.probabilities());
}

nv::any_demand demand_from_file(background& about) {
  const request& asked = about.asked;
  refuse_products_as_features(asked.days, {asked.column});
  sales_history history = read_one_history(asked.demand, asked.column, needs_of(asked), asked.reading);
  leave_out_skipped_days(history, asked.days, history.notes);
  about.notes = history.notes;
  about.warnings = history.warnings;
  const planned_demand demand(history, std::nullopt, about);
  demand.describe({.products = {asked.product}, .names = {asked.product_name()}});
  return sample_of(demand.scenarios());
}

demand_spec demand_of(background& about) {
  const request& asked = about.asked;
  const std::optional<given_forecast> given = read_given_forecast(
      asked, asked.column.empty() ? std::vector<std::string>() : std::vector{asked.column});
  if (!given) {
    return asked.spec.empty() ? demand_spec{demand_from_file(about)} : parse_spec(asked.spec);
  }
  if (given->marginals.empty()) {
    return {sample_of(joint_scenarios(*given, std::nullopt, about))};
  }
  describe_given_forecast(*given, about);
  return given->marginals.front();
}

}  // namespace

order_answer answer_order(const request& asked, const work_hooks& /*hooks*/) {
  order_answer answer{.about = {.asked = asked}};
  if (const demand_spec spec = demand_of(answer.about); std::holds_alternative<demand_moments>(spec.demand)) {
    solve_distribution_free(std::get<demand_moments>(spec.demand), answer);
  } else {
    order_for(std::get<nv::any_demand>(spec.demand), spec.stated, answer);
  }
  if (answer.given && !answer.best) {
    answer.about.warnings.push_back(failure_sentence(answer));
  }
  return answer;
}

}  // namespace planner
