#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/multi/frontier.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/simplex/detail/program_builder.hpp>

#include "multi/brute_force.hpp"
#include "support/catch.hpp"
#include "support/mps_programs.hpp"
#include "support/random_models.hpp"
#include "support/shops_with_terms.hpp"
#include "support/solving.hpp"
#include "support/synthetic_shop.hpp"

namespace agreement {

namespace nv = newsvendor;
using nv::detail::linear_sum;
using support::model;
using support::near;

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr support::model_shape tiny{.most_products = 3,
                                    .most_scenarios = 6,
                                    .most_limits = 2,
                                    .chance_of_packs = 1,
                                    .typical_demand = 7,
                                    .with_terms = true};

TEST_CASE("2,000 small shops with terms agree with trying every order") {
  int with_a_plan = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const model given = support::random_model(seed, tiny);
    CAPTURE(seed);
    const std::optional<double> best = best_by_brute_force(given);
    const nv::plan found = support::solve_model(given);
    CHECK(faults_within(given, found) == support::no_faults);
    CHECK(to_string(found.status) == (best ? "optimal" : "infeasible"));
    CHECK_THAT(found.objective, near(best.value_or(0), 1e-8));
    with_a_plan += best ? 1 : 0;
  }
  CHECK(with_a_plan > 1300);
}

TEST_CASE("the whole LP holds every term") {
  for (std::uint64_t seed = 2000; seed < 2200; ++seed) {
    const model given = support::random_model(seed, tiny);
    CAPTURE(seed);
    const std::optional<double> best = best_by_brute_force(given);
    const nv::plan found = support::solve_whole_lp<nv::clp_simplex>(given);
    CHECK(faults_within(given, found) == support::no_faults);
    CHECK(to_string(found.status) == (best ? "optimal" : "infeasible"));
    CHECK_THAT(found.objective, near(best.value_or(0), 1e-8));
  }
}

TEST_CASE("no order beats a frontier with terms in both profit and CVaR") {
  int points = 0;
  for (std::uint64_t seed = 3000; seed < 3040; ++seed) {
    CAPTURE(seed);
    model given = support::random_model(seed, tiny);
    const nv::frontier_options wanted{.beta = 0.7, .loss = given.loss(), .points = 4};
    for (const nv::plan& point : nv::efficient_frontier(given.shop, given.history(), wanted).points) {
      given.objective = nv::min_cvar{.beta = wanted.beta, .loss = wanted.loss};
      given.set_condition(point.expected_profit - 1e-9);
      CHECK(faults_within(given, point) == support::no_faults);
      CHECK_THAT(point.cvar, near(best_by_brute_force(given).value(), 1e-7));
      ++points;
    }
  }
  CHECK(points > 35);
}

/// The mean-CVaR model from its definition, with a variable for each sale and a binary for each kind of
/// delivery. It shares no formula with the library's whole LP. Every product needs a `max_order`.
class textbook_program {
 public:
  textbook_program(const model& given, const nv::mean_cvar& aim) {
    for (const nv::product& item : given.shop.products) {
      add_product(item);
    }
    for (const nv::limit& rule : given.shop.limits) {
      linear_sum used;
      for (const nv::usage& use : rule.uses) {
        used.add(orders_[use.product], use.amount);
      }
      row(used, -inf, rule.bound);
    }
    for (const nv::supplier& source : given.shop.suppliers) {
      add_supplier(given.shop, source);
    }
    const Eigen::Index threshold = column(-inf, inf);
    program_.add_cost({.terms = {{threshold, 1}}}, aim.lambda);
    const double chance = 1 / static_cast<double>(given.demand.rows());
    for (Eigen::Index day = 0; day < given.demand.rows(); ++day) {
      linear_sum loss = loss_on(given, day);
      program_.add_cost(loss, chance);
      const Eigen::Index excess = column(0, inf);
      program_.add_cost({.terms = {{excess, 1}}}, aim.lambda * chance / (1 - aim.beta));
      loss.add(threshold, -1);
      loss.add(excess, -1);
      row(loss, -inf, 0);
    }
  }

  double maximum() && { return -support::mps_file(std::move(program_).finish()).minimum_by_glpsol(); }

 private:
  Eigen::Index column(double lower, double upper) {
    program_.add_column("c" + std::to_string(columns_), lower, upper);
    return columns_++;
  }

  Eigen::Index whole(double upper) {
    program_.add_integer_column("c" + std::to_string(columns_), 0, upper);
    return columns_++;
  }

  void row(const linear_sum& sum, double lower, double upper) {
    program_.add_row("r" + std::to_string(rows_++), sum, lower, upper);
  }

  void add_product(const nv::product& item) {
    const Eigen::Index order = orders_.emplace_back(column(0, item.max_order));
    const Eigen::Index used = used_.emplace_back(whole(1));
    row({.terms = {{order, 1}, {used, -item.max_order}}}, -inf, 0);
    row({.terms = {{order, 1}, {used, -item.min_if_ordered}}}, 0, inf);
    if (item.pack_size > 0) {
      row({.terms = {{order, 1}, {whole(item.max_order), -item.pack_size}}}, 0, 0);
    }
    spent_.add(order, item.cost);
    spent_.add(used, item.fixed_cost);
  }

  void add_supplier(const nv::assortment& shop, const nv::supplier& source) {
    const Eigen::Index paid = whole(1);
    const Eigen::Index free = whole(1);
    linear_sum value{
        .terms = {{paid, -source.min_value}, {free, -std::max(source.min_value, source.free_from)}}};
    for (std::size_t index = 0; index < shop.products.size(); ++index) {
      if (shop.supplier_of[index] == source.name) {
        value.add(orders_[index], shop.products[index].cost);
        row({.terms = {{paid, 1}, {free, 1}, {used_[index], -1}}}, 0, inf);
      }
    }
    row(value, 0, inf);
    spent_.add(paid, source.delivery_fee);
  }

  linear_sum loss_on(const model& given, Eigen::Index day) {
    linear_sum loss = spent_;
    for (std::size_t index = 0; const nv::product& item : given.shop.products) {
      const double demand = given.demand(day, static_cast<Eigen::Index>(index));
      const Eigen::Index sold = column(0, demand);
      const Eigen::Index left = column(0, inf);
      row({.terms = {{sold, 1}, {left, 1}, {orders_[index++], -item.yield}}}, item.on_hand, item.on_hand);
      loss.add(sold, -item.price - item.shortage_penalty);
      loss.add(left, -item.salvage);
      loss.constant += item.shortage_penalty * demand;
    }
    return loss;
  }

  nv::detail::program_builder program_;
  Eigen::Index columns_ = 0;
  int rows_ = 0;
  std::vector<Eigen::Index> orders_;
  std::vector<Eigen::Index> used_;
  linear_sum spent_;
};

/// Twelve products on four shelves under a budget, some in packs, some spoiling and some in stock.
model middling_shop(std::uint64_t seed) {
  model given = support::synthetic_shop(
                    {.products = 12, .scenarios = 15, .limits = 1, .limit_score = -0.3, .seed = seed})
                    .as_model();
  given.shop = support::with_terms(given.shop, given.demand,
                                   {.suppliers = seed % 4 == 3 ? 10 : 3, .fixed_cost = 0.3, .seed = seed});
  for (std::size_t index = 0; nv::product & item : given.shop.products) {
    item.max_order = std::ceil(2 * given.demand.col(static_cast<Eigen::Index>(index)).maxCoeff());
    item.pack_size = (index + seed) % 3 == 0 ? 6 : 0;
    item.on_hand = index % 5 == 0 ? 4 : 0;
    item.yield = index++ % 4 == 1 ? 0.9 : 1;
  }
  for (std::size_t first = 0; seed % 4 != 3 && first < 12; first += 3) {
    const double usual = given.demand.middleCols(static_cast<Eigen::Index>(first), 3).mean();
    given.shop.limits.push_back(
        {.bound = std::round(3.5 * usual), .uses = {{first, 1}, {first + 1, 2}, {first + 2, 2.5}}});
  }
  return given;
}

TEST_CASE("middling shops with terms agree with GLPK on the textbook's model and on the MPS file") {
  int long_searches = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    model given = middling_shop(seed);
    const nv::mean_cvar aim{.beta = 0.8, .lambda = seed % 2 == 0 ? 1 : 0.2};
    given.objective = aim;
    const double best = textbook_program(given, aim).maximum();
    const nv::plan found = support::solve_model(given, support::to_the_optimum);
    CHECK(found.status == nv::status::optimal);
    CHECK(found.route == nv::solve_route::branch_and_bound);
    CHECK(faults_within(given, found) == support::no_faults);
    CHECK_THAT(found.objective, near(best, 1e-6));
    CHECK(support::solve_model(given, {.gap = 0.02}).bound >= best - 1e-6 * std::abs(best));
    CHECK_THAT(-support::mps_file(nv::scenario_lp(given.shop, given.history(), aim)).minimum_by_glpsol(),
               near(best, 1e-6));
    long_searches += found.nodes > 12 ? 1 : 0;
  }
  CHECK(long_searches >= 4);  // Those generate columns.
}

}  // namespace agreement
