#include <Eigen/Core>
#include <cmath>
#include <limits>

#include <newsvendor/single/batch.hpp>

#include "single/demands.hpp"

namespace single_tests::batch {

struct catalogue {
  Eigen::ArrayXd price, cost, salvage, penalty, mean, deviation;

  /// `reach` is the number of decades over which each margin is spread.
  catalogue(Eigen::Index size, double reach)
      : price(size), cost(size), salvage(size), penalty(size), mean(size), deviation(size) {
    support::dice dice(41);
    const auto margin = [&] { return std::pow(10, dice.between(-reach, reach) / 2); };
    for (Eigen::Index index = 0; index < size; ++index) {
      cost[index] = dice.between(1, 10);
      price[index] = cost[index] + margin();
      salvage[index] = cost[index] - margin();
      penalty[index] = dice.one_in(4) ? 0 : margin();
      mean[index] = dice.between(1, 100);
      deviation[index] = mean[index] * dice.between(0.05, 0.6);
    }
  }

  template <class Objective>
  [[nodiscard]] Eigen::ArrayXd orders(const Objective& goal) const {
    return nv::optimal_orders({price, cost, salvage, penalty}, {mean, deviation}, goal);
  }

  template <class Objective>
  void check(const Objective& goal) const {
    const Eigen::ArrayXd found = orders(goal);
    double worst = 0;
    for (Eigen::Index index = 0; index < price.size(); ++index) {
      const nv::product item{price[index], cost[index], salvage[index], penalty[index]};
      const double expected = nv::optimal_order(item, math::normal(mean[index], deviation[index]), goal);
      const double error = std::abs(found[index] - expected) / std::max(1.0, expected);
      worst = error <= worst ? worst : error;
    }
    CAPTURE(goal.beta, goal.loss);
    CHECK((worst < 1e-12 && found.allFinite()));
  }
};

TEST_CASE("a batch gives the orders of a loop, for every objective and loss") {
  for (const double reach : {1, 9}) {
    const catalogue shop(100, reach);
    shop.check(nv::max_expected_profit{});
    for (const double beta : {0.0, 0.8, 0.9999}) {
      shop.check(nv::min_cvar{beta});
      shop.check(nv::min_cvar{beta, nv::loss::total_cost});
      shop.check(nv::min_cvar{beta, nv::loss::excess_cost});
      for (const double lambda : {0.0, 1e-9, 0.3, 1.0, 5.0, 1e9}) {
        for (const nv::loss kind : support::every_loss) {
          CAPTURE(reach, lambda);
          shop.check(nv::mean_cvar{beta, lambda, kind});
        }
      }
    }
  }
}

TEST_CASE("a floor on profit raises the orders of a batch that would miss it, and no others") {
  catalogue shop(64, 1);
  shop.price.setConstant(5);
  shop.cost.setConstant(2);
  shop.salvage.setZero();
  shop.penalty.setZero();
  shop.mean = Eigen::ArrayXd::LinSpaced(64, 100, 163);
  shop.deviation.setConstant(20);
  constexpr double floor = 250;
  const Eigen::ArrayXd unheld = shop.orders(nv::min_cvar{});
  const Eigen::ArrayXd held = shop.orders(nv::min_cvar{.min_expected_profit = floor});
  const auto profit = [&](Eigen::Index index, double order) {
    const double score = (order - shop.mean[index]) / 20;
    return 3 * order - 5 * 20 * (score * cdf(math::normal(), score) + pdf(math::normal(), score));
  };
  int raised = 0;
  for (Eigen::Index index = 0; index < held.size(); ++index) {
    if (profit(index, unheld[index]) < floor) {
      ++raised;
      CHECK_THAT(profit(index, held[index]), near(floor, 1e-12));
      CHECK((held[index] > unheld[index] && held[index] < shop.mean[index]));
    } else {
      CHECK_THAT(held[index], near(unheld[index], 1e-12));
    }
  }
  CHECK((raised > 10 && raised < 54));
}

TEST_CASE("a batch without penalties gives the orders of a loop") {
  catalogue shop(64, 1);
  shop.penalty.setZero();
  shop.check(nv::mean_cvar{.lambda = 0.4});
  shop.salvage.setZero();
  const Eigen::ArrayXd bare =
      nv::optimal_orders({.price = shop.price, .cost = shop.cost},
                         {.mean = shop.mean, .standard_deviation = shop.deviation}, nv::min_cvar{});
  CHECK((bare == shop.orders(nv::min_cvar{})).all());
  CHECK(catalogue(0, 1).orders(nv::min_cvar{}).size() == 0);
}

TEST_CASE("the vectorised normal quantile is Boost's over its whole range") {
  for (int decade = 0; decade < 29; ++decade) {
    const nv::detail::lanes mass = nv::detail::lanes::LinSpaced(0.05, 0.5) * std::pow(10, -decade);
    const nv::detail::lanes found = nv::detail::normal_quantiles({mass, 1 - mass});
    for (Eigen::Index lane = 0; lane < mass.size(); ++lane) {
      CHECK_THAT(found[lane], near(quantile(math::normal(), mass[lane]), 2e-15));
    }
  }
}

TEST_CASE("a bad element of a batch is named by its index") {
  const auto with = [](Eigen::ArrayXd catalogue::*array, double value) {
    catalogue shop(70, 1);
    (shop.*array)[37] = value;
    return shop.orders(nv::min_cvar{});
  };
  CHECK_THROWS_WITH(with(&catalogue::price, 0), contains("price[37] is 0, but must be above the cost"));
  CHECK_THROWS_WITH(with(&catalogue::salvage, 99), contains("salvage[37] is 99"));
  CHECK_THROWS_WITH(with(&catalogue::penalty, -1), contains("shortage_penalty[37] is -1"));
  CHECK_THROWS_WITH(with(&catalogue::mean, std::numeric_limits<double>::quiet_NaN()),
                    contains("mean[37] is nan"));
  CHECK_THROWS_WITH(with(&catalogue::deviation, 0), contains("standard_deviation[37] is 0"));

  catalogue shop(70, 1);
  CHECK_THROWS_WITH(shop.orders(nv::min_cvar{.loss = nv::loss::opportunity_cost}),
                    contains("for product 0, the model is unbounded"));
  shop.mean.resize(3);
  CHECK_THROWS_WITH(shop.orders(nv::min_cvar{}), "the size of mean is 3, but must equal that of price, 70");
}

}  // namespace single_tests::batch
