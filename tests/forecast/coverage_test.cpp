#include <Eigen/Core>
#include <cmath>
#include <vector>

#include "forecast/forecasting.hpp"

namespace forecasting {

/// Where the true demand fell in the forecasts of every third day. Ties are broken at random, so that
/// the ranks of whole numbers can be uniform.
std::vector<double> ranks_of(const planted_shop& shop, const nv::daily_history& seen, int ahead,
                             int cover = 1) {
  nv::forecaster learner;
  std::vector<double> ranks;
  support::seeded_random random(5);
  for (Index day = 150; day + cover <= shop.demand.rows(); day += 3) {
    learner.learn(seen, planted_shop::date(day - ahead + 1));
    const nv::demand_forecast made = learner.forecast({.date = planted_shop::date(day), .cover_days = cover});
    for (Index product = 0; product < made.products(); ++product) {
      ranks.push_back(
          rank_in(made, product, shop.demand.col(product).segment(day, cover).sum(), random.uniform()));
    }
  }
  return ranks;
}

double share_below(const std::vector<double>& ranks, double level) {
  return static_cast<double>(std::ranges::count_if(ranks, [&](double rank) { return rank < level; })) /
         static_cast<double>(ranks.size());
}

void check_coverage(const std::vector<double>& ranks, double tolerance) {
  for (const double level : {0.05, 0.25, 0.5, 0.75, 0.95}) {
    CAPTURE(level);
    CHECK_THAT(share_below(ranks, level),
               support::near(level, tolerance * 2 * std::sqrt(level * (1 - level))));
  }
}

TEST_CASE("quantiles have their coverage") {
  const planted_shop shop({.days = 600, .level = GENERATE(8.0, 500.0), .shared_noise = 0.03});
  check_coverage(ranks_of(shop, shop.history(), 1), 0.05);
}

TEST_CASE("quantiles have their coverage when two days in five sell out") {
  const planted_shop shop({.days = 600, .shared_noise = 0.03});
  nv::daily_history seen = shop.history();
  support::seeded_random random(3);
  seen.delivered = MatrixXd::NullaryExpr(600, 8, [&](Index day, Index /*product*/) {
    return std::round(60 * planted_shop::weekdays[static_cast<std::size_t>(day % 7)] *
                      random.uniform(0.85, 1.3));
  });
  seen.sales = nv::scenarios{MatrixXd(shop.demand.cwiseMin(seen.delivered))};
  REQUIRE((shop.demand.array() >= seen.delivered.array()).count() > 600 * 8 / 3);
  check_coverage(ranks_of(shop, seen, 1), 0.06);
  seen.delivered.resize(0, 0);
  CHECK(share_below(ranks_of(shop, seen, 1), 0.75) < 0.65);
}

TEST_CASE("quantiles have their coverage with missing cells") {
  const planted_shop shop({.days = 600, .shared_noise = 0.03});
  support::seeded_random random(4);
  nv::daily_history seen = shop.history();
  seen.sales = nv::scenarios{
      MatrixXd(shop.demand.unaryExpr([&](double units) { return random.chance(0.3) ? unknown : units; }))};
  check_coverage(ranks_of(shop, seen, 1), 0.05);
  CHECK(nv::forecast(seen).days_learnt == 600);
}

TEST_CASE("the spread fits the distance, and a run of days, when the level wanders") {
  const planted_shop shop(
      {.products = 4, .days = 900, .level = 1000, .shared_noise = 0.03, .own_noise = 0.05, .wander = 0.03});
  check_coverage(ranks_of(shop, shop.history(), 14), 0.1);
  check_coverage(ranks_of(shop, shop.history(), 1, 5), 0.1);
  nv::forecaster learner;
  learner.learn(shop.history());
  CHECK(learner.forecast({.date = planted_shop::date(907)}).spread.sum() >
        1.2 * learner.forecast().spread.sum());
}

TEST_CASE("scenarios keep a planted correlation") {
  const double shared = GENERATE(0.0, 0.1, 0.2);
  const planted_shop shop({.days = 700, .level = 1e5, .shared_noise = shared});
  const nv::demand_forecast made = nv::forecast(shop.history());
  for (const Index other : {1, 4, 7}) {
    CHECK_THAT(correlation_in(made, 0, other),
               support::near(shared * shared / (shared * shared + 0.01), 0.1));
  }
}

TEST_CASE("the recent band holds nine days in ten") {
  const planted_shop shop({.shared_noise = 0.03});
  const nv::forecast_band band = nv::forecast(shop.history(), {}, {.recent_days = 200}).recent;
  REQUIRE(band.dates == std::vector(shop.dates.begin() + 200, shop.dates.end()));
  const Eigen::ArrayXXd sales = shop.demand.bottomRows(200);
  CHECK_THAT((sales >= band.low.array() && sales <= band.high.array()).cast<double>().mean(),
             support::near(0.91, 0.03));
  CHECK_THAT(band.mean.mean(), within_share(sales.mean(), 0.02));
}

}  // namespace forecasting
