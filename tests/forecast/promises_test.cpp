#include <Eigen/Core>
#include <cmath>
#include <cstdint>

#include <newsvendor/forecast/detail/floats.hpp>

#include "forecast/forecasting.hpp"

namespace forecasting {

TEST_CASE("changing a day changes neither its forecast nor an earlier one") {
  planted_shop shop({.products = 3, .days = 60, .promotion = 1.5});
  nv::daily_history past = shop.history();
  past.features = VectorXd::LinSpaced(60, 0, 59).array().sin();
  past.sold_out.setConstant(60, 3, false);
  const auto forecast_of = [&](int day) { return nv::forecast(past, {.date = planted_shop::date(day)}); };
  const std::vector<nv::demand_forecast> before{forecast_of(39), forecast_of(40), forecast_of(41)};
  shop.demand.row(40) *= 7.5;
  past.sold_out.row(40) = true;
  past.features(41, 0) = 1e6;
  past.product_features[0].row(41).setConstant(-300);
  CHECK(same_bits(forecast_of(39), before[0]));
  CHECK(same_bits(forecast_of(40), before[1]));
  CHECK_FALSE(same_bits(forecast_of(41), before[2]));
}

TEST_CASE("a history gives the same forecast at once, in parts and through a copy") {
  const planted_shop shop({.products = 3, .days = 60});
  nv::forecaster learner;
  learner.learn(shop.history(), planted_shop::date(30));
  const nv::forecaster copy = learner;
  learner.learn({.date = planted_shop::date(30), .sales = shop.demand.row(30)});
  learner.learn(shop.history());
  learner.learn(shop.history());
  CHECK(learner.forecast().days_learnt == 60);
  CHECK(same_bits(learner.forecast(), nv::forecast(shop.history())));
  CHECK(same_bits(copy.forecast(), nv::forecast(shop.history(), {.date = planted_shop::date(30)})));
}

TEST_CASE("a forecast has the same bits on any number of threads") {
  const planted_shop shop({.products = 1100, .days = 16, .level = 3, .promotion = 1.5});
  const nv::demand_forecast alone = nv::forecast(shop.history(), {.cover_days = 2}, {.threads = 1});
  for (const int threads : {2, 5}) {
    CHECK(same_bits(nv::forecast(shop.history(), {.cover_days = 2}, {.threads = threads}), alone));
  }
}

TEST_CASE("a short history says so, and gives a wide forecast near its sales") {
  const Index days = GENERATE(1, 2, 5, 27, 28);
  const planted_shop shop({.days = days});
  const nv::demand_forecast made = nv::forecast(shop.history());
  CHECK(made.too_little_history == (days < 28));
  CHECK(made.mean.minCoeff() > 25);
  CHECK(made.mean.maxCoeff() < 150);
  CHECK((made.spread.array() > 0.1 * made.mean.array()).all());
}

TEST_CASE("constant and empty columns are forecast as they are") {
  planted_shop shop({.products = 5, .days = 200});
  shop.demand.leftCols(4).rowwise() = Eigen::RowVector4d{0, unknown, 12, 2.5};
  const nv::demand_forecast made = nv::forecast(shop.history());
  CHECK(made.demand().leftCols(2).isZero(0));
  CHECK(rank_in(made, 2, 12.5) - rank_in(made, 2, 11.5) > 0.9);
  CHECK_THAT(made.mean[3], within_share(2.5, 0.03));
}

TEST_CASE("a spike leads to no runaway order, the next day or the next year") {
  planted_shop shop({.products = GENERATE(1, 8), .days = 470});
  shop.demand(100, 0) = GENERATE(1e4, 1e12);
  nv::forecaster learner;
  for (const int day : {101, 102, 107, 131, 464, 465, 466}) {
    CAPTURE(day);
    learner.learn(shop.history(), planted_shop::date(day));
    const nv::demand_forecast made = learner.forecast();
    const double usual = 60 * planted_shop::weekdays[static_cast<std::size_t>(day % 7)];
    CHECK(rank_in(made, 0, 2 * usual) > 0.5);
    CHECK(rank_in(made, 0, 10 * usual) > 0.9);
  }
}

TEST_CASE("a run of spikes does not feed on itself") {
  planted_shop shop({.products = GENERATE(1, 8), .days = 230});
  shop.demand.col(0).segment(200, GENERATE(3, 5)).setConstant(1e6);
  nv::forecaster learner;
  for (int day = 201; day <= 230; ++day) {
    CAPTURE(day);
    learner.learn(shop.history(), planted_shop::date(day));
    const double usual = 60 * planted_shop::weekdays[static_cast<std::size_t>(day % 7)];
    CHECK(learner.forecast().mean[0] < 2 * usual);
  }
}

TEST_CASE("a huge first sale is given up at the second") {
  planted_shop shop({.products = GENERATE(1, 8), .days = 16});
  shop.demand(0, 0) = GENERATE(1e4, 1e6, 4e12);
  nv::forecaster learner;
  for (int day = 2; day <= 16; ++day) {
    CAPTURE(day);
    learner.learn(shop.history(), planted_shop::date(day));
    const nv::demand_forecast made = learner.forecast();
    CHECK(made.days_learnt == day);
    CHECK(rank_in(made, 0, 2 * 120) > 0.5);  // Twice the busiest weekday.
  }
}

TEST_CASE("a fall of any depth is followed in one step") {
  // Beside others, the first two days of so deep a fall look like a closed shop's.
  const auto [products, days] = GENERATE(std::pair{1, 73}, std::pair{8, 75});
  planted_shop shop({.products = products, .days = days});
  shop.demand.col(0).head(70) *= GENERATE(1e3, 1e10);
  const double usual = 60 * planted_shop::weekdays[static_cast<std::size_t>(days % 7)];
  CHECK_THAT(nv::forecast(shop.history()).mean[0], within_share(usual, 0.5));
}

TEST_CASE("spikes, unknown cells and gaps never take an order past three times the true mean") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    support::seeded_random random(seed);
    const Index days = random.one_of({30, 90, 430});
    planted_shop shop({.products = random.one_of({1, 3, 8}), .days = days, .seed = seed});
    for (double& units : shop.demand.reshaped()) {
      units *= random.chance(0.01) ? random.one_of({10.0, 100.0, 1e4, 1e9}) : 1;
      units = random.chance(0.05) ? unknown : units;
    }
    shop.demand.middleRows(days / 2, days / 10).setConstant(unknown);
    const Index day = days + static_cast<Index>(seed % 14);
    const nv::demand_forecast made = nv::forecast(shop.history(), {.date = planted_shop::date(day)});
    const double mean = 60 * planted_shop::weekdays[static_cast<std::size_t>(day % 7)];
    for (Index product = 0; product < made.products(); ++product) {
      CAPTURE(seed, days, made.products(), product, mean, made.mean[product]);
      // The orders at critical fractiles of 0.5 and 0.8.
      CHECK(rank_in(made, product, 2 * mean) > 0.5);
      CHECK(rank_in(made, product, 3 * mean) > 0.8);
    }
  }
}

/// Regimes of any size, with spikes, zeros, gaps, unknown and sold-out cells, and wild features.
nv::daily_history wild_history(std::uint64_t seed) {
  support::seeded_random random(seed);
  const int days = random.one_of({1, 3, 20, 90, 400});
  const int products = random.one_of({1, 3, 8});
  MatrixXd sales(days, products);
  for (Index product = 0; product < products; ++product) {
    const double zeros = random.one_of({0.0, 0.1, 0.95});
    const double noise = random.one_of({0.0, 0.3, 2.0});
    const bool whole = random.chance(0.5);
    double level = random.magnitude(6);
    for (double& units : sales.col(product)) {
      level = random.chance(0.01) ? random.magnitude(6) : level;
      units = level * std::exp(noise * random.normal());
      units = std::min(1e15, random.chance(0.01) ? units * 1e4 : units);
      units = random.chance(zeros) ? 0 : (whole ? std::round(units) : units);
      units = random.chance(0.05) ? unknown : units;
    }
  }
  nv::daily_history past{.sales = nv::scenarios{std::move(sales)}};
  for (int day = 0; std::ssize(past.dates) < days; day += random.chance(0.03) ? 200 : 1) {
    past.dates.push_back(planted_shop::date(day));
  }
  const double sold_out = random.one_of({0.0, 0.3, 1.0});
  past.sold_out = Eigen::ArrayXX<bool>::NullaryExpr(days, products, [&] { return random.chance(sold_out); });
  past.features = MatrixXd::Constant(days, 3, 5);
  past.features.col(1) =
      VectorXd::NullaryExpr(days, [&] { return random.chance(0.2) ? unknown : random.magnitude(14); });
  past.features.col(2) = VectorXd::LinSpaced(days, 0, 1e6);
  return past;
}

TEST_CASE("no history gives NaN, a negative demand or more than eight times the highest sales") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const nv::daily_history past = wild_history(seed);
    const nv::demand_forecast made =
        nv::forecast(past, {.date = past.dates.back() + std::chrono::days{1 + seed % 14}});
    REQUIRE(made.demand().allFinite());
    REQUIRE(made.demand().minCoeff() >= 0);
    REQUIRE((made.reasons.level + made.reasons.weekday + made.reasons.season + made.reasons.holiday +
             made.reasons.momentum + made.reasons.presence + made.reasons.features.rowwise().sum())
                .allFinite());
    for (Index product = 0; product < made.products(); ++product) {
      const auto sales = past.sales.demand().col(product).array();
      CHECK(made.demand().col(product).maxCoeff() <= 8.0001 * (sales > 0).select(sales, 0).maxCoeff());
    }
  }
}

TEST_CASE("bad input is refused by name, and nothing of it is learnt") {
  const planted_shop shop({.products = 2, .days = 10});
  nv::forecaster learner;
  CHECK_THROWS_WITH(learner.forecast(), contains("days before the forecast is 0"));
  CHECK_THROWS_WITH(learner.learn(nv::daily_history{.sales = nv::scenarios{shop.demand}}),
                    contains("number of dates is 0"));
  learner.learn(shop.history());
  const auto next = planted_shop::date(10);
  CHECK_THROWS_WITH(learner.learn({.date = next, .sales = VectorXd{{1, -2}}}), contains("product 1 is -2"));
  CHECK_THROWS_WITH(learner.learn({.date = next, .sales = VectorXd{{1, HUGE_VAL}}}),
                    contains("product 1 is inf"));
  CHECK_THROWS_WITH(learner.learn({.date = next, .sales = VectorXd::Ones(3)}),
                    contains("is 3 by 1, but must be 2 by 1"));
  CHECK_THROWS_WITH(learner.learn({.date = shop.dates.back(), .sales = VectorXd::Ones(2)}),
                    contains("since the last"));
  CHECK_THROWS_WITH(learner.forecast({.date = planted_shop::date(24)}),
                    contains("is 15, but must lie in [1, 14]"));
  CHECK_THROWS_WITH(learner.forecast({.cover_days = 0}), contains("cover_days is 0"));
  CHECK_THROWS_WITH(learner.forecast({.features = MatrixXd::Ones(1, 2)}), contains("the target's features"));
  CHECK(same_bits(learner.forecast(), nv::forecast(shop.history())));
}

TEST_CASE("the vectorised functions agree with the standard library's") {
  using namespace nv::detail;
  for (int step = -400; step <= 400; ++step) {
    const float power = 0.137F * static_cast<float>(step);
    const float value = std::exp(power);
    REQUIRE_THAT(lanes_of(exponential(every(power)))[0], Catch::Matchers::WithinRel(value, 1e-5F));
    REQUIRE_THAT(lanes_of(logarithm(every(value)))[0], support::near(power, 1e-6));
    REQUIRE_THAT(lanes_of(square_root(every(value)))[0], Catch::Matchers::WithinRel(std::sqrt(value), 1e-6F));
  }
  CHECK(sum_of(square_root(floats{})) == 0);
}

}  // namespace forecasting
