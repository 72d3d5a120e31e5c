#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "single/demands.hpp"

// Minimum order quantities, floors on service, and yields that take a few values.

namespace single_tests::terms {

constexpr double slack = 1e-9;

/// Figures from a list of every pair of a yield and a demand.
struct by_pairs {
  support::by_definition model;
  std::vector<nv::probability_table::row> yields;  ///< One alone is the product's own `yield`.

  template <class Function>
  [[nodiscard]] std::vector<std::pair<double, double>> outcomes(double order, const Function& figure) const {
    std::vector<std::pair<double, double>> list;
    for (const auto& [share, share_chance] : yields) {
      for (const auto& [demand, chance] : model.outcomes) {
        list.emplace_back(figure(model.item.on_hand + share * order, demand), share_chance * chance);
      }
    }
    return list;
  }

  template <class Function>
  [[nodiscard]] double mean(double order, const Function& figure) const {
    double sum = 0;
    for (const auto& [value, chance] : outcomes(order, figure)) {
      sum += value * chance;
    }
    return sum;
  }

  [[nodiscard]] double profit(double order, double stock, double demand) const {
    const nv::product& item = model.item;
    const double sold = std::min(stock, demand);
    return item.price * sold + item.salvage * (stock - sold) - item.shortage_penalty * (demand - sold) -
           item.cost * order - (order > 0 ? item.fixed_cost : 0);
  }

  [[nodiscard]] double expected_profit(double order) const {
    return mean(order, [&](double stock, double demand) { return profit(order, stock, demand); });
  }

  [[nodiscard]] std::pair<double, double> risk(nv::loss kind, double beta, double order) const {
    const nv::product& item = model.item;
    double mean_yield = 0;
    for (const auto& [share, chance] : yields) {
      mean_yield += share * chance;
    }
    const double cost = item.cost / mean_yield;
    // A product whose opportunity cost at no stock is its demand turns a list of losses into their tail.
    const double lift = 1000;
    const support::by_definition losses{
        {.price = 2, .cost = 1}, outcomes(order, [&](double stock, double demand) {
          const double excess = (cost - item.salvage) * std::max(stock - demand, 0.0);
          const double missed = (item.price + item.shortage_penalty - cost) * std::max(demand - stock, 0.0);
          return lift + std::array{-profit(order, stock, demand), excess + missed, excess, missed}.at(
                            static_cast<std::size_t>(kind));
        })};
    const auto [value_at_risk, cvar] = losses.risk(nv::loss::opportunity_cost, beta, 0);
    return {value_at_risk - lift, cvar - lift};
  }

  [[nodiscard]] double service_level(double order) const {
    return mean(order, [](double stock, double demand) { return stock >= demand - 1e-12 ? 1.0 : 0.0; });
  }

  [[nodiscard]] double fill_rate(double order) const {
    const double total = model.mean_of([](double demand) { return demand; });
    return total == 0
               ? 1
               : mean(order, [](double stock, double demand) { return std::min(stock, demand); }) / total;
  }

  [[nodiscard]] bool allows(double order) const {
    const nv::product& item = model.item;
    return order >= item.min_order && order <= item.max_order &&
           (order == 0 || order >= item.min_if_ordered) &&
           (item.pack_size == 0 || std::fmod(order, item.pack_size) == 0) &&
           service_level(order) >= item.min_service_level - 1e-12 &&
           fill_rate(order) >= item.min_fill_rate - 1e-12;
  }

  template <class Work>
  [[nodiscard]] auto run(const Work& work) const {
    return yields.size() == 1
               ? work(model.item, table_of(model))
               : work(model.item, table_of(model), nv::random_yield(nv::probability_table(yields)));
  }
};

by_pairs model_with_terms(support::dice& dice) {
  by_pairs truth{small_model(dice), {}};
  nv::product& item = truth.model.item;
  item.price += item.cost;  // Every mean yield below is at least a half.
  item.min_order = dice.one_in(6) ? dice.whole(1, 9) : 0;
  item.min_if_ordered = dice.one_in(2) ? dice.whole(1, 24) : 0;
  item.max_order =
      dice.one_in(4) ? std::max(item.min_order, item.min_if_ordered) + dice.whole(0, 9) : item.max_order;
  item.pack_size = dice.one_in(2) ? dice.whole(1, 10) / 2 : 0;
  item.on_hand = dice.one_in(3) ? dice.whole(1, 12) : 0;
  item.fixed_cost = dice.one_in(3) ? dice.whole(1, 20) : 0;
  item.min_service_level = dice.one_in(3) ? dice.whole(1, 10) / 10 : 0;
  item.min_fill_rate = dice.one_in(3) ? dice.whole(1, 10) / 10 : 0;
  if (dice.one_in(2)) {
    item.yield = dice.whole(5, 10) / 10;
    truth.yields = {{item.yield, 1}};
  } else {
    truth.yields = {
        {dice.one_in(4) ? 0 : dice.whole(4, 6) / 10, 0.2}, {dice.whole(6, 9) / 10, 0.3}, {1, 0.5}};
  }
  return truth;
}

/// The answer is allowed, its figures are true, and no allowed order on a grid has a better score.
template <class Objective, class Score>
void check_best(const by_pairs& truth, const Objective& goal, const Score& score) {
  const nv::solution best = truth.run([&](const auto&... model) { return nv::solve(model..., goal); });
  std::optional<double> rival;
  for (int halves = 0; halves <= 120; ++halves) {
    if (const double order = halves / 2.0; truth.allows(order)) {
      rival = std::max(rival,
                       score(truth.expected_profit(order), truth.risk(goal.loss, goal.beta, order).second));
    }
  }
  CAPTURE(truth.yields.size(), best.order, goal.beta, goal.loss);
  if (best.status != nv::status::optimal) {
    CHECK((best.status == nv::status::infeasible && !rival));
    return;
  }
  CHECK(truth.allows(best.order));
  const auto [value_at_risk, cvar] = truth.risk(goal.loss, goal.beta, best.order);
  CHECK_THAT(best.value_at_risk, near(value_at_risk, slack));
  CHECK_THAT(best.cvar, near(cvar, slack));
  CHECK_THAT(best.expected_profit, near(truth.expected_profit(best.order), slack));
  const std::optional<double> own = score(best.expected_profit, best.cvar);
  REQUIRE(own);
  CHECK(*own >= rival.value_or(*own) - slack);
}

TEST_CASE("no order that keeps the terms beats the solution, for any objective, loss and yield") {
  support::dice dice(21);
  for (int round = 0; round < 400; ++round) {
    const by_pairs truth = model_with_terms(dice);
    const double beta = dice.whole(0, 19) / 20;
    const nv::loss kind = dice.any_loss();
    const double lambda = dice.whole(0, 12) / 4;
    const double pivot = dice.whole(0, 24);
    CAPTURE(round);
    check_best(truth, nv::mean_cvar{beta, lambda, kind},
               [&](double profit, double cvar) { return std::optional(profit - lambda * cvar); });
    if (round % 2 == 0) {
      const double floor = truth.expected_profit(pivot) - 0.01;
      check_best(truth, nv::min_cvar{beta, kind, floor}, [&](double profit, double cvar) {
        return profit >= floor - 1e-11 ? std::optional(-cvar) : std::nullopt;
      });
    } else {
      const double ceiling = truth.risk(kind, beta, pivot).second + 0.01;
      check_best(truth, nv::max_expected_profit{beta, kind, ceiling}, [&](double profit, double cvar) {
        return cvar <= ceiling + 1e-11 ? std::optional(profit) : std::nullopt;
      });
    }
  }
}

TEST_CASE("each figure of an order with a yield is what its definition gives") {
  support::dice dice(22);
  for (int round = 0; round < 300; ++round) {
    const by_pairs truth = model_with_terms(dice);
    const nv::min_cvar goal{dice.whole(0, 19) / 20, dice.any_loss()};
    const double order = dice.whole(0, 30);
    const double target = dice.whole(-20, 40);
    const nv::evaluation found =
        truth.run([&](const auto&... model) { return nv::evaluate(model..., order, goal, target); });
    const auto check_mean = [&](double figure, const auto& of_outcome) {
      CHECK_THAT(figure, near(truth.mean(order, of_outcome), slack));
    };
    CAPTURE(round, truth.yields.size());
    check_mean(found.expected_sales, [](double stock, double demand) { return std::min(demand, stock); });
    check_mean(found.expected_leftovers,
               [](double stock, double demand) { return std::max(stock - demand, 0.0); });
    check_mean(found.expected_shortage,
               [](double stock, double demand) { return std::max(demand - stock, 0.0); });
    check_mean(found.chance_of_loss, [&](double stock, double demand) {
      return truth.profit(order, stock, demand) < -slack ? 1.0 : 0.0;
    });
    check_mean(found.shortfall, [&](double stock, double demand) {
      return std::max(target - truth.profit(order, stock, demand), 0.0);
    });
    CHECK_THAT(found.service_level, near(truth.service_level(order), slack));
    CHECK_THAT(found.fill_rate.value(), near(truth.fill_rate(order), slack));
    CHECK_THAT(found.expected_total_cost.value(),
               near(truth.risk(nv::loss::total_cost, 0, order).second, slack));
    CHECK_THAT(found.maximal_loss, near(truth.risk(goal.loss, 0.999, order).first, slack));
    CHECK_THAT(found.tail_profit, near(-truth.risk(nv::loss::net_loss, goal.beta, order).second, slack));
  }
}

TEST_CASE("a frontier keeps the terms, and ends at the best orders that do") {
  support::dice dice(23);
  for (int round = 0; round < 100; ++round) {
    const by_pairs truth = model_with_terms(dice);
    const nv::frontier_options options{dice.whole(0, 19) / 20, dice.any_loss(), 4};
    const nv::order_frontier curve =
        truth.run([&](const auto&... model) { return nv::efficient_frontier(model..., options); });
    CAPTURE(round);
    CHECK(std::ranges::all_of(curve.points,
                              [&](const nv::solution& point) { return truth.allows(point.order); }));
    for (int order = 0; order <= 60; ++order) {
      if (truth.allows(order)) {
        REQUIRE(curve.status == nv::status::optimal);
        CHECK(curve.points.front().cvar <= truth.risk(options.loss, options.beta, order).second + slack);
        CHECK(curve.points.back().expected_profit >= truth.expected_profit(order) - slack);
      }
    }
  }
}

TEST_CASE("a service level of 0.8 orders that quantile, at a cost in profit") {
  const nv::product loaf{.price = 5, .cost = 2, .min_service_level = 0.8};
  const nv::order_service_cost cost = nv::cost_of_service(loaf, normal(), nv::max_expected_profit{});
  const auto profit = [](double score) {
    return 3 * (100 + 20 * score) - 100 * (score * cdf(math::normal(), score) + pdf(math::normal(), score));
  };
  CHECK(cost.binds());
  CHECK_THAT(cost.with_floors.order, near(116.83242467, 1e-10));
  CHECK_THAT(cost.with_floors.expected_profit, near(profit(0.8416212336), 1e-10));
  CHECK_THAT(cost.without_floors.expected_profit, near(profit(0.2533471031), 1e-10));
  CHECK_THAT(nv::optimal_order(loaf, normal(), nv::mean_cvar{}), near(116.83242467, 1e-10));
  CHECK(nv::order_sensitivity(loaf, normal(), nv::mean_cvar{}).price == 0);
  CHECK_FALSE(nv::cost_of_service(nv::product{.price = 5, .cost = 2, .min_service_level = 0.5}, normal(),
                                  nv::max_expected_profit{})
                  .binds());
}

TEST_CASE("a service level is met where most of demand lies within a rounding of one value") {
  const nv::product loaf{.price = 5, .cost = 2, .min_service_level = 0.9};
  const nv::any_demand peaked = nv::schmeiser_deutsch(5e6, 2e-6, 0.3, 58);
  CHECK(cdf(peaked, nv::optimal_order(loaf, peaked, nv::mean_cvar{})) >= 0.9);
}

TEST_CASE("a fill rate of exponential demand is its cdf") {
  const nv::product item{.price = 5, .cost = 2, .on_hand = 10, .min_fill_rate = 0.95, .yield = 0.8};
  const nv::any_demand demand = math::exponential(0.01);
  CHECK_THAT(nv::optimal_order(item, demand, nv::mean_cvar{}),
             near((100 * std::log(20.0) - 10) / 0.8, 1e-13));
}

TEST_CASE("a minimum order quantity is taken only if it beats ordering nothing") {
  const nv::any_demand ten = nv::demand_sample({10});
  const auto order = [&](double minimum) {
    return nv::optimal_order(nv::product{.price = 5, .cost = 2, .min_if_ordered = minimum}, ten,
                             nv::mean_cvar{});
  };
  CHECK(order(10) == 10);
  CHECK(order(24) == 24);
  CHECK(order(26) == 0);
}

TEST_CASE("floors that cannot be met are named, with the best that can") {
  const nv::any_demand demand = math::uniform(0, 100);
  nv::product item{.price = 5, .cost = 2, .max_order = 50, .min_service_level = 0.9, .min_fill_rate = 0.7};
  CHECK_THROWS_WITH(
      nv::optimal_order(item, demand, nv::mean_cvar{}),
      "the model is infeasible: min_service_level cannot be met, as the highest service level is 0.5");
  item.min_fill_rate = 0.8;
  const nv::solution none = nv::solve(item, demand, nv::mean_cvar{});
  CHECK((none.status == nv::status::infeasible && none.conflict.service_level && none.conflict.fill_rate));
  CHECK_THAT(none.conflict.best_fill_rate, near(0.75, 1e-15));
  CHECK(nv::efficient_frontier(item, demand).conflict.fill_rate);
  CHECK_THROWS_WITH(
      nv::optimal_order(nv::product{.price = 5, .cost = 2, .min_fill_rate = 1}, normal(), nv::mean_cvar{}),
      contains("min_fill_rate cannot be met, as demand can exceed any stock"));
  CHECK_THROWS_AS(nv::solve(nv::product{.price = 5, .cost = 2, .min_fill_rate = 0.5},
                            nv::any_demand(math::pareto(1, 0.8)), nv::mean_cvar{}),
                  nv::undefined_figure);
}

TEST_CASE("an order that a floor sets beyond the stated quantiles rests on their extension") {
  const nv::quantile_forecast stated({{0.1, 60}, {0.5, 95}, {0.9, 140}});
  const auto rests = [&](double floor) {
    const nv::product item{.price = 5, .cost = 2, .min_service_level = floor};
    return nv::rests_on_extension(item, nv::any_demand(stated), nv::max_expected_profit{},
                                  stated.stated_range())
        .order;
  };
  CHECK_FALSE(rests(0.9));
  CHECK(rests(0.95));
}

TEST_CASE("sensitivities with a yield are those of the closed form") {
  // The order is 100·(1 − cost / (yield·price)) / yield.
  const nv::sensitivity rates =
      nv::order_sensitivity(nv::product{.price = 5, .cost = 2, .yield = 0.8},
                            nv::any_demand(math::uniform(0, 100)), nv::max_expected_profit{});
  CHECK_THAT(rates.cost, near(-100 / (0.64 * 5), 1e-13));
  CHECK_THAT(rates.price, near(100 * 2 / (0.64 * 25), 1e-13));
}

TEST_CASE("Scarf's order keeps the terms under every demand with the moments") {
  const auto order = [](nv::product item) { return nv::solve_scarf(item, {100, 20}).order; };
  CHECK_THAT(order({.price = 5, .cost = 2, .min_service_level = 0.8}), near(140, 1e-14));  // Cantelli
  CHECK_THAT(order({.price = 5, .cost = 2, .min_fill_rate = 0.98}), near(100 + (400 - 16) / 8.0, 1e-13));
  CHECK_THAT(order({.price = 5, .cost = 2, .yield = 0.8}), near(125, 1e-14));  // Overage equals underage.
  CHECK(order({.price = 5, .cost = 2, .min_if_ordered = 150}) == 150);
  CHECK(order({.price = 5, .cost = 2, .min_if_ordered = 260}) == 0);
  const nv::product capped{.price = 5, .cost = 2, .max_order = 120, .min_service_level = 0.8};
  CHECK_THAT(nv::solve_scarf(capped, {100, 20}).conflict.best_service_level, near(0.5, 1e-15));
}

TEST_CASE("a bad term names its value and its rule") {
  const auto solve = [](nv::product item) { return nv::solve(item, normal(), nv::mean_cvar{}); };
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .max_order = 20, .min_if_ordered = 24}),
                    "min_if_ordered is 24, but must be at most max_order, 20");
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .min_if_ordered = -1}), contains("min_if_ordered is -1"));
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .min_service_level = 80}),
                    "min_service_level is 80, but must lie in [0, 1]");
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .min_fill_rate = std::numeric_limits<double>::quiet_NaN()}),
                    "min_fill_rate is nan, but must lie in [0, 1]");
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .yield = 0}), "yield is 0, but must lie in (0, 1]");
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .yield = 1.1}), "yield is 1.1, but must lie in (0, 1]");
  CHECK_THROWS_WITH(solve({.price = 5, .cost = 2, .yield = 0.3}),
                    "yield is 0.3, but must be above cost / price, 0.4");
}

}  // namespace single_tests::terms
