// One product, and the batch of many separate ones.

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>

#include <newsvendor/single.hpp>
#include <newsvendor/single/batch.hpp>
#include <newsvendor/single/random_yield.hpp>

#include "interruption.hpp"
#include "model.hpp"

namespace binding {
namespace {

using order_objective = std::variant<nv::mean_cvar, nv::max_expected_profit, nv::min_cvar>;

order_objective order_objective_of(const py::handle& objective) {
  return std::visit(
      [&]<class Objective>(const Objective& goal) -> order_objective {
        if constexpr (nv::order_objective<Objective, double>) {
          return goal;
        } else {
          throw nv::invalid_argument("objective", py::repr(objective),
                                     "must be MeanCVaR, MinCVaR or MaxExpectedProfit: use plan for this one");
        }
      },
      objective_of(objective));
}

/// A product with its demand, and its yield if that is random.
class order_problem {
 public:
  explicit order_problem(const py::handle& problem)
      : item_(product_of(problem.attr("fields"))), demand_(problem.attr("law").cast<nv::any_demand>()) {
    if (const py::object share = problem.attr("yield_law"); !share.is_none()) {
      yield_.emplace(share.cast<nv::any_demand>());
    }
  }

  /// Calls `work(item, demand)` or `work(item, demand, yield)`, without the GIL.
  template <std::invocable<nv::product, nv::any_demand> Work>
  auto run(const Work& work) const {
    return without_gil([&] { return yield_ ? work(item_, demand_, *yield_) : work(item_, demand_); });
  }

 private:
  nv::product item_;
  nv::any_demand demand_;
  std::optional<nv::random_yield> yield_;
};

py::dict solution_fields(const nv::solution& best) {
  py::dict fields;
  fields["status"] = to_string(best.status);
  if (best.status == nv::status::optimal) {
    fields["order"] = best.order;
    fields["objective"] = best.objective;
    fields["expected_profit"] = best.expected_profit;
    fields["value_at_risk"] = best.value_at_risk;
    fields["cvar"] = best.cvar;
  }
  fields["best_attainable"] = best.best_attainable;
  return fields;
}

py::dict solve_product(const py::handle& problem, const py::handle& objective) {
  return std::visit(
      [&](const auto& goal) {
        const nv::solution best =
            order_problem(problem).run([&](const auto&... model) { return nv::solve(model..., goal); });
        py::dict fields = solution_fields(best);
        if (best.status != nv::status::optimal) {
          fields["reason"] = nv::why_no_order(best, goal);
        }
        return fields;
      },
      order_objective_of(objective));
}

double order_of_product(const py::handle& problem, const py::handle& objective) {
  return std::visit(
      [&](const auto& goal) {
        return order_problem(problem).run(
            [&](const auto&... model) { return nv::optimal_order(model..., goal); });
      },
      order_objective_of(objective));
}

std::optional<double> if_defined(const nv::mean_dependent<double>& figure) {
  return figure.has_value() ? std::optional(figure.value()) : std::nullopt;
}

py::dict evaluate_order(const py::handle& problem, double order, const py::handle& objective, double target) {
  const nv::evaluation figures = std::visit(
      [&](const auto& goal) {
        return order_problem(problem).run(
            [&](const auto&... model) { return nv::evaluate(model..., order, goal, target); });
      },
      order_objective_of(objective));
  py::dict fields;
  fields["order"] = figures.order;
  fields["objective"] = figures.objective;
  fields["expected_profit"] = figures.expected_profit;
  fields["value_at_risk"] = figures.value_at_risk;
  fields["cvar"] = figures.cvar;
  fields["tail_profit"] = figures.tail_profit;
  fields["expected_sales"] = figures.expected_sales;
  fields["expected_leftovers"] = figures.expected_leftovers;
  fields["expected_shortage"] = if_defined(figures.expected_shortage);
  fields["expected_total_cost"] = if_defined(figures.expected_total_cost);
  fields["fill_rate"] = if_defined(figures.fill_rate);
  fields["service_level"] = figures.service_level;
  fields["chance_of_loss"] = figures.chance_of_loss;
  fields["shortfall"] = figures.shortfall;
  fields["maximal_loss"] = figures.maximal_loss;
  return fields;
}

py::tuple frontier_of_product(const py::handle& problem, const py::handle& objective, int points) {
  const nv::frontier_options wanted = frontier_options_of(objective, points);
  const nv::order_frontier curve = order_problem(problem).run(
      [&](const auto&... model) { return nv::efficient_frontier(model..., wanted); });
  py::list solutions;
  for (const nv::solution& point : curve.points) {
    solutions.append(solution_fields(point));
  }
  return py::make_tuple(to_string(curve.status), solutions);
}

py::dict sensitivity_of_order(const py::dict& product, const nv::any_demand& demand,
                              const py::handle& objective) {
  const nv::product item = product_of(product);
  const nv::sensitivity rates = std::visit(
      [&](const auto& goal) {
        return without_gil([&] { return nv::order_sensitivity(item, demand, goal); });
      },
      order_objective_of(objective));
  py::dict fields;
  fields["price"] = rates.price;
  fields["cost"] = rates.cost;
  fields["salvage"] = rates.salvage;
  fields["shortage_penalty"] = rates.shortage_penalty;
  fields["beta"] = rates.beta;
  return fields;
}

bool order_rests_on_extension(const py::dict& product, const nv::any_demand& demand,
                              const py::handle& objective, const std::pair<double, double>& stated) {
  const nv::demand_range range{.min = stated.first, .max = stated.second};
  return std::visit(
      [&](const auto& goal) {
        return nv::rests_on_extension(product_of(product), demand, goal, range).order;
      },
      order_objective_of(objective));
}

py::tuple scarf_order(const py::dict& product, double mean, double standard_deviation) {
  const nv::scarf_solution safe =
      nv::solve_scarf(product_of(product), {.mean = mean, .standard_deviation = standard_deviation});
  return py::make_tuple(to_string(safe.status), safe.order, safe.guaranteed_profit);
}

bool has_side_condition(const nv::mean_cvar& /*goal*/) { return false; }
bool has_side_condition(const nv::min_cvar& goal) { return goal.min_expected_profit.has_value(); }
bool has_side_condition(const nv::max_expected_profit& goal) { return goal.max_cvar.has_value(); }

/// Under a floor or a ceiling the batch is a loop that can take many seconds, so it is run here, with a stop.
template <nv::order_objective<double> Objective>
Eigen::ArrayXd orders_one_by_one(const nv::product_batch& items, const nv::normal_batch& demand,
                                 const Objective& goal) {
  nv::detail::require_batch_sizes(items, demand);
  std::function<bool()> should_stop;
  return interruptibly(should_stop, [&] {
    Eigen::ArrayXd orders(items.price.size());
    for (Eigen::Index index = 0; index < orders.size() && !should_stop(); ++index) {
      orders[index] = nv::detail::solve_element(items, demand, goal, index);
    }
    return orders;
  });
}

py::object batch_orders(const py::dict& arrays, const py::handle& objective) {
  const borrowed_array price(arrays["price"]);
  const borrowed_array cost(arrays["cost"]);
  const borrowed_array salvage(arrays["salvage"]);
  const borrowed_array penalty(arrays["shortage_penalty"]);
  const borrowed_array mean(arrays["mean"]);
  const borrowed_array deviation(arrays["standard_deviation"]);
  const nv::product_batch items{.price = price.contiguous(),
                                .cost = cost.contiguous(),
                                .salvage = salvage.contiguous(),
                                .shortage_penalty = penalty.contiguous()};
  const nv::normal_batch demand{.mean = mean.contiguous(), .standard_deviation = deviation.contiguous()};
  return numpy_vector(std::visit(
      [&](const auto& goal) {
        return has_side_condition(goal)
                   ? orders_one_by_one(items, demand, goal)
                   : without_gil([&] { return nv::optimal_orders(items, demand, goal); });
      },
      order_objective_of(objective)));
}

}  // namespace

void bind_one_product(py::module_& core) {
  core.def("solve", &solve_product);
  core.def("optimal_order", &order_of_product);
  core.def("evaluate", &evaluate_order);
  core.def("order_frontier", &frontier_of_product);
  core.def("order_sensitivity", &sensitivity_of_order);
  core.def("rests_on_extension", &order_rests_on_extension);
  core.def("solve_scarf", &scarf_order);
  core.def("optimal_orders", &batch_orders);
}

}  // namespace binding
