// Many products under shared limits: plans, frontiers, and what explains them.

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/multi/conflicts.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/frontier.hpp>
#include <newsvendor/multi/limit_effects.hpp>
#include <newsvendor/multi/review.hpp>
#include <newsvendor/multi/service_cost.hpp>
#include <newsvendor/multi/solve.hpp>

#include "interruption.hpp"
#include "model.hpp"

namespace binding {
namespace {

struct plan_problem {
  explicit plan_problem(const py::handle& problem)
      : shop(assortment_of(problem.attr("shop"))),
        demand(problem.attr("demand")),
        objective(objective_of(problem.attr("objective"))),
        options(options_of(problem.attr("search"))) {}

  nv::assortment shop;
  borrowed_scenarios demand;
  nv::any_objective objective;
  nv::solve_options options;
};

py::dict plan_fields(const nv::plan& best) {
  py::dict fields;
  fields["status"] = to_string(best.status);
  if (best.orders.size() > 0) {
    fields["objective"] = best.objective;
    fields["bound"] = best.bound;
    fields["gap"] = best.gap;
    fields["expected_profit"] = best.expected_profit;
    fields["value_at_risk"] = best.value_at_risk;
    fields["cvar"] = best.cvar;
  }
  fields["best_attainable"] = best.best_attainable;
  fields["_orders"] = numpy_vector(best.orders);
  fields["_shadow_prices"] = numpy_vector(best.shadow_prices);
  return fields;
}

py::dict figure_fields(const nv::plan_figures& figures) {
  py::dict totals;
  totals["objective"] = figures.objective;
  totals["expected_profit"] = figures.expected_profit;
  totals["value_at_risk"] = figures.value_at_risk;
  totals["cvar"] = figures.cvar;
  totals["tail_profit"] = figures.tail_profit;
  totals["maximal_loss"] = figures.maximal_loss;
  totals["shortfall"] = figures.shortfall;
  totals["chance_of_loss"] = figures.chance_of_loss;
  totals["fill_rate"] = figures.fill_rate;
  totals["expected_total_cost"] = figures.expected_total_cost;
  totals["expected_shortage_penalty"] = figures.expected_shortage_penalty;
  totals["fixed_costs"] = figures.fixed_costs;
  totals["delivery_fees"] = figures.delivery_fees;
  py::dict products;
  products["expected_sales"] = numpy_vector(figures.expected_sales);
  products["expected_leftovers"] = numpy_vector(figures.expected_leftovers);
  products["expected_shortage"] = numpy_vector(figures.expected_shortage);
  products["service_level"] = numpy_vector(figures.service_levels);
  products["fill_rate"] = numpy_vector(figures.fill_rates);
  py::list suppliers;
  for (const nv::supplier_order& order : figures.suppliers) {
    suppliers.append(py::make_tuple(order.value, order.fee));
  }
  py::dict fields;
  fields["totals"] = totals;
  fields["products"] = products;
  fields["suppliers"] = suppliers;
  fields["profits"] = numpy_vector(figures.profits);
  fields["limit_use"] = numpy_vector(figures.limit_use);
  return fields;
}

py::dict change_fields(const std::optional<nv::plan_change>& change) {
  py::dict fields;
  if (change) {
    fields["objective"] = change->objective;
    fields["expected_profit"] = change->expected_profit;
    fields["tail_profit"] = change->tail_profit;
    fields["cvar"] = change->cvar;
  }
  return fields;
}

py::dict solve_shop(const py::handle& problem) {
  plan_problem given(problem);
  return plan_fields(interruptibly(given.options.should_stop, [&] {
    return nv::solve(given.shop, given.demand.get(), given.objective, given.options);
  }));
}

py::tuple frontier_of_shop(const py::handle& problem, int points) {
  plan_problem given(problem);
  const nv::frontier_options wanted = frontier_options_of(problem.attr("objective"), points);
  const nv::frontier curve = interruptibly(given.options.should_stop, [&] {
    return nv::efficient_frontier(given.shop, given.demand.get(), wanted, given.options);
  });
  py::list plans;
  for (const nv::plan& point : curve.points) {
    plans.append(plan_fields(point));
  }
  return py::make_tuple(to_string(curve.status), plans);
}

py::dict figures_of_orders(const py::handle& problem, const py::handle& orders) {
  const plan_problem given(problem);
  const Eigen::VectorXd amounts = copied_vector(orders);
  return figure_fields(
      without_gil([&] { return nv::evaluate(given.shop, given.demand.get(), amounts, given.objective); }));
}

py::dict conflict_in_shop(const py::handle& problem) {
  plan_problem given(problem);
  const nv::conflict found = interruptibly(given.options.should_stop, [&] {
    return nv::find_conflict(given.shop, given.demand.get(), given.options);
  });
  py::dict rules;
  rules["limit"] = found.limits;
  rules["min_order"] = found.min_orders;
  rules["max_order"] = found.max_orders;
  rules["pack_size"] = found.pack_sizes;
  rules["min_if_ordered"] = found.min_if_ordered;
  rules["min_service_level"] = found.min_service_levels;
  rules["min_fill_rate"] = found.min_fill_rates;
  rules["min_value"] = found.min_values;
  return rules;
}

py::list effects_of_limits(const py::handle& problem, const py::handle& plan, std::size_t most) {
  plan_problem given(problem);
  const nv::plan best = plan_of(plan);
  const nv::limit_study study = interruptibly(given.options.should_stop, [&] {
    return nv::study_limits(given.shop, given.demand.get(), given.objective, best, {.most_limits = most},
                            given.options);
  });
  py::list rows;
  for (const nv::limit_effect& effect : study.effects) {
    py::dict row = change_fields(effect.change);
    row["binds"] = effect.binds;
    row["step"] = effect.step;
    rows.append(row);
  }
  return rows;
}

py::dict cost_of_floors(const py::handle& problem, const py::handle& plan) {
  plan_problem given(problem);
  const nv::plan best = plan_of(plan);
  return change_fields(interruptibly(given.options.should_stop, [&] {
    return nv::cost_of_service(given.shop, given.demand.get(), given.objective, best, given.options).change;
  }));
}

py::dict review_of_orders(const py::handle& problem, const py::handle& plan, const py::handle& orders) {
  const plan_problem given(problem);
  const nv::plan best = plan_of(plan);
  const Eigen::VectorXd own = copied_vector(orders);
  const nv::plan_review review = without_gil(
      [&] { return nv::review_plan(given.shop, given.demand.get(), given.objective, own, best); });
  py::list breaches;
  for (const nv::rule_breach& breach : review.breaches) {
    breaches.append(py::make_tuple(to_string(breach.kind), breach.index, breach.required, breach.actual));
  }
  py::list moves;
  for (std::size_t step = 1; const nv::order_change& change : review.changes) {
    for (const nv::order_move& move : change.moves) {
      moves.append(py::make_tuple(step, move.product, move.from, move.to, change.gain.objective));
    }
    ++step;
  }
  py::dict fields;
  fields["figures"] = figure_fields(review.own);
  fields["breaches"] = breaches;
  fields["moves"] = moves;
  return fields;
}

}  // namespace

nv::plan plan_of(const py::handle& best) {
  if (best.attr("objective").is_none()) {
    return {};
  }
  nv::status status = nv::status::within_gap;
  for (const nv::status each : {nv::status::optimal, nv::status::time_limit, nv::status::stalled}) {
    status = best.attr("status").cast<std::string>() == to_string(each) ? each : status;
  }
  return {.status = status,
          .orders = copied_vector(best.attr("_orders")),
          .shadow_prices = copied_vector(best.attr("_shadow_prices")),
          .objective = best.attr("objective").cast<double>(),
          .bound = best.attr("bound").cast<double>(),
          .gap = best.attr("gap").cast<double>(),
          .expected_profit = best.attr("expected_profit").cast<double>(),
          .value_at_risk = best.attr("value_at_risk").cast<double>(),
          .cvar = best.attr("cvar").cast<double>()};
}

void bind_shops(py::module_& core) {
  core.def("plan", &solve_shop);
  core.def("frontier", &frontier_of_shop);
  core.def("figures", &figures_of_orders);
  core.def("conflict", &conflict_in_shop);
  core.def("limit_effects", &effects_of_limits);
  core.def("cost_of_service", &cost_of_floors);
  core.def("review", &review_of_orders);
}

}  // namespace binding
