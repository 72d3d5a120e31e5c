#include <Eigen/Core>
#include <chrono>
#include <cmath>
#include <cstddef>

#include <newsvendor/forecast/detail/calendar.hpp>

#include "forecast/forecasting.hpp"

namespace forecasting {

TEST_CASE("planted weekday, season and promotion effects are recovered") {
  const planted_shop shop({.days = 1100, .season = 0.4, .promotion = 1.5});
  nv::forecaster learner;
  // The middle of the third summer, and of the winter after it.
  for (const auto& [first, season] : {std::pair{910, 0.4}, std::pair{1092, -0.4}}) {
    learner.learn(shop.history(), planted_shop::date(first));
    for (int day = 0; day < 7; ++day) {
      const nv::demand_forecast made = learner.forecast(
          {.date = planted_shop::date(first + day), .product_features = {MatrixXd::Ones(1, 8)}});
      const double weekday = planted_shop::weekdays[static_cast<std::size_t>(day)];
      CHECK_THAT(made.reasons.weekday.mean(), within_share(weekday, 0.05));
      CHECK_THAT(made.reasons.season.mean(), within_share(std::exp(season), 0.1));
      CHECK_THAT(made.reasons.features.mean(), within_share(1.5, 0.05));
      CHECK_THAT(made.reasons.level.mean(), within_share(60, 0.1));
      CHECK_THAT(made.mean.mean(), within_share(60 * weekday * std::exp(season) * 1.5, 0.12));
    }
  }
}

TEST_CASE("a strong promotion is learnt as a mean, and not as noise") {
  const double factor = GENERATE(3.0, 10.0);
  const Index products = GENERATE(1, 8);
  const planted_shop shop({.products = products, .days = GENERATE(73, 402), .promotion = factor});
  const nv::demand_forecast made =
      nv::forecast(shop.history(), {.product_features = {MatrixXd::Ones(1, products)}});
  CAPTURE(factor, products, shop.dates.size());
  CHECK_THAT(made.mean.mean(), within_share(60 * factor, 0.25));
  CHECK(rank_in(made, 0, 30 * factor) < 0.15);
}

TEST_CASE("a flag that is 1 or blank is learnt as one that is 1 or 0") {
  const planted_shop shop({.promotion = 1.5});
  nv::daily_history past = shop.history();
  past.product_features[0] = (shop.promoted.array() == 0).select(unknown, shop.promoted);
  if (GENERATE(false, true)) {
    past.product_features[0].row(200).setConstant(0.5);  // One day of another value does not end that.
  }
  const nv::demand_forecast promoted = nv::forecast(past, {.product_features = {MatrixXd::Ones(1, 8)}});
  CHECK_THAT(promoted.reasons.features.mean(), within_share(1.5, 0.05));
  CHECK_THAT(nv::forecast(past).mean.mean(), within_share(48, 0.1));
}

TEST_CASE("a flag keeps its effect when it takes another value") {
  planted_shop shop({.days = 402, .promotion = 3});
  const auto thursday_at = [&](double value) {
    return nv::forecast(shop.history(), {.product_features = {MatrixXd::Constant(1, 8, value)}}).mean.mean();
  };
  // Between the planted promotion and twice that.
  for (const double value : {2.0, 1e9}) {
    CHECK(thursday_at(value) > 180);
    CHECK(thursday_at(value) < 360);
  }
  shop.promoted.row(390) *= 2;
  shop.promoted.row(391) *= 2;
  shop.promoted.row(392) = (shop.promoted.row(392).array() == 0).select(-1, shop.promoted.row(392));
  CHECK_THAT(thursday_at(1), within_share(180, 0.15));
  CHECK_THAT(thursday_at(0), within_share(60, 0.15));
}

TEST_CASE("the reasons multiply to the mean of the scenarios") {
  const planted_shop shop({.season = 0.3, .promotion = 1.5});
  const nv::demand_forecast made = nv::forecast(shop.history(), {.product_features = {MatrixXd::Ones(1, 8)}});
  const nv::forecast_reasons& why = made.reasons;
  for (Index product = 0; product < 8; ++product) {
    CHECK_THAT(why.level[product] * why.weekday[product] * why.season[product] * why.holiday[product] *
                   why.features(product, 0) * why.momentum[product] * why.presence[product],
               within_share(made.mean[product], 0.05));
  }
}

TEST_CASE("a measured feature is learnt in any unit") {
  planted_shop shop({});
  support::seeded_random random(2);
  const VectorXd warmth = VectorXd::NullaryExpr(400, [&] { return random.normal(); });
  shop.demand = (0.2 * warmth).array().exp().matrix().asDiagonal() * shop.demand;
  const double unit = GENERATE(1e-6, 8.0, 1e9);
  nv::daily_history past = shop.history();
  past.features = unit * (warmth.array() + 2);
  nv::forecaster learner;
  learner.learn(past);
  const auto mean_at = [&](double value) {
    return learner.forecast({.features = MatrixXd::Constant(1, 1, unit * (value + 2))}).mean.sum();
  };
  CHECK_THAT(mean_at(1) / mean_at(-1), within_share(std::exp(0.4), 0.05));
  CHECK_THAT(learner.forecast().mean.sum(), within_share(mean_at(0), 0.03));
}

TEST_CASE("holidays recur by their date, with Easter, and on a month's second Sunday") {
  using namespace std::chrono;
  const std::vector<sys_days> feasts =
      GENERATE(std::vector<sys_days>{year{2021} / 2 / 14, year{2022} / 2 / 14, year{2023} / 2 / 14},
               std::vector<sys_days>{year{2021} / 4 / 3, year{2022} / 4 / 16, year{2023} / 4 / 8},
               std::vector<sys_days>{year{2021} / 5 / 9, year{2022} / 5 / 8, year{2023} / 5 / 14});
  planted_shop shop({.products = 4, .days = 870, .shared_noise = 0.03});
  for (const sys_days feast : feasts) {
    shop.demand.row((feast - shop.dates[0]).count()) *= 3;
  }
  nv::forecaster learner;
  learner.learn(shop.history(), feasts.back());
  CHECK_THAT(learner.forecast().reasons.holiday.mean(), within_share(3, 0.25));
  CHECK_THAT(learner.forecast({.date = feasts.back() + days{3}}).reasons.holiday.mean(),
             within_share(1, 0.15));
}

TEST_CASE("one product's bulk order is no holiday, unless it comes two years in a row") {
  const Index products = GENERATE(1, 5);
  CAPTURE(products);
  planted_shop shop({.products = products, .days = 766, .shared_noise = 0.03});
  shop.demand(35, 0) = 480;  // Ten times a Monday's.
  nv::forecaster once;
  once.learn(shop.history(), planted_shop::date(400));
  const nv::demand_forecast tuesday = once.forecast();
  CHECK(rank_in(tuesday, 0, (products == 1 ? 2.5 : 1.5) * 48) > 0.5);
  if (products > 1) {
    CHECK_THAT(tuesday.mean.tail(products - 1).mean(), within_share(48, 0.2));
  }
  shop.demand(400, 0) = 480;
  CHECK(rank_in(nv::forecast(shop.history(), {.date = planted_shop::date(765)}), 0,
                (products == 1 ? 5 : 2) * 60) < 0.5);
}

TEST_CASE("a holiday of the whole shop is known from its first year") {
  planted_shop shop({.shared_noise = 0.03});
  shop.demand.row(35) *= 4;
  CHECK_THAT(nv::forecast(shop.history()).mean.mean(), within_share(4 * 48, 0.25));
}

TEST_CASE("movable feasts fall on their published dates") {
  using namespace std::chrono;
  for (const year_month_day date :
       {year{2008} / 3 / 23, year{2019} / 4 / 21, year{2024} / 3 / 31, year{2038} / 4 / 25}) {
    CHECK(nv::detail::easter_sunday(date.year()) == sys_days{date});
  }
  for (const year_month_day date :
       {year{2015} / 2 / 19, year{2020} / 1 / 25, year{2021} / 2 / 12, year{2022} / 2 / 1,
        year{2023} / 1 / 22, year{2024} / 2 / 10, year{2025} / 1 / 29}) {
    CHECK(nv::detail::lunar_new_year(date.year()) == sys_days{date});
  }
}

TEST_CASE("a new product borrows its weekdays and promotions from the others") {
  planted_shop shop({.products = 16, .days = 285, .promotion = 1.5});
  shop.demand.col(0).head(280).setConstant(GENERATE(0.0, unknown));
  shop.promoted.col(0).setZero();
  shop.demand.col(0).tail(5) << 48, 48, 60, 60, 75;
  const nv::demand_forecast saturday =
      nv::forecast(shop.history(), {.product_features = {MatrixXd::Ones(1, 16)}});
  CHECK_THAT(saturday.reasons.weekday[0], within_share(2, 0.1));
  CHECK_THAT(saturday.reasons.features(0, 0), within_share(1.5, 0.1));
  CHECK_THAT(saturday.mean[0], within_share(180, 0.2));
}

TEST_CASE("a product that goes is dropped within days, and is back a few days after it returns") {
  planted_shop shop({.days = 300});
  shop.demand.col(0).segment(200, 66).setZero();
  nv::forecaster learner;
  learner.learn(shop.history(), planted_shop::date(203));
  CHECK(rank_in(learner.forecast(), 0, 0.5) > 0.5);
  learner.learn(shop.history(), planted_shop::date(230));
  CHECK(rank_in(learner.forecast(), 0, 0.5) > 0.9);
  learner.learn(shop.history(), planted_shop::date(269));
  CHECK_THAT(learner.forecast().mean[0], within_share(60, 0.3));
}

TEST_CASE("a product that is never sold on Sundays is still expected on Mondays") {
  planted_shop shop({.days = 140});
  shop.demand.col(0)(Eigen::seq(6, 139, 7)).setZero();
  nv::forecaster learner;
  learner.learn(shop.history(), planted_shop::date(139));
  CHECK(rank_in(learner.forecast(), 0, 0.5) > 0.9);
  learner.learn(shop.history());
  CHECK_THAT(learner.forecast().mean[0], within_share(48, 0.15));
}

TEST_CASE("a product that is sold on Saturdays alone is known for that within two months") {
  planted_shop shop({.days = 63});
  for (Index day = 0; day < 63; ++day) {
    shop.demand(day, 0) *= day % 7 == 5 ? 1 : 0;
  }
  nv::forecaster learner;
  learner.learn(shop.history(), planted_shop::date(61));
  CHECK_THAT(learner.forecast().mean[0], within_share(120, 0.25));
  learner.learn(shop.history());
  CHECK(rank_in(learner.forecast(), 0, 0.5) > 0.8);
}

TEST_CASE("a level that jumps is followed within two weeks") {
  planted_shop shop({.days = 296});
  const double factor = GENERATE(0.2, 3.0, 30.0);
  shop.demand.col(0).tail(14) *= factor;
  CHECK_THAT(nv::forecast(shop.history()).mean[0], within_share(60 * factor, 0.3));
}

TEST_CASE("a hundredfold fall is not overshot") {
  planted_shop shop({.products = GENERATE(1, 8), .days = 330});
  shop.demand.col(0).head(300) *= 100;
  nv::forecaster learner;
  for (int day = 306; day <= 330; ++day) {
    CAPTURE(day);
    learner.learn(shop.history(), planted_shop::date(day));
    const double usual = 60 * planted_shop::weekdays[static_cast<std::size_t>(day % 7)];
    CHECK_THAT(learner.forecast().mean[0], within_share(usual, 0.35));
  }
}

TEST_CASE("a collapse of three days is taken back in two") {
  planted_shop shop({.days = 296, .level = 600});
  shop.demand.col(0).segment(291, 3).setConstant(2);
  CHECK_THAT(nv::forecast(shop.history()).mean[0], within_share(600, 0.35));
}

TEST_CASE("slow sellers get whole numbers, with the right chance of none") {
  const planted_shop shop({.products = 16, .level = 0.2});
  const nv::demand_forecast tuesday = nv::forecast(shop.history());
  CHECK(tuesday.demand() == tuesday.demand().array().round().matrix());
  CHECK_THAT(tuesday.mean.mean(), within_share(0.16, 0.25));
  double none = 0;
  for (Index product = 0; product < 16; ++product) {
    none += rank_in(tuesday, product, 0.5) / 16;
  }
  CHECK_THAT(none, within_share(std::exp(-0.16), 0.05));
}

TEST_CASE("weekly rows are forecast a week on") {
  planted_shop shop({.days = 7 * 80});
  nv::daily_history past{
      .sales = nv::scenarios{MatrixXd(shop.demand(Eigen::seq(2, 7 * 80 - 1, 7), Eigen::indexing::all))}};
  for (int week = 0; week < 80; ++week) {
    past.dates.push_back(planted_shop::date(7 * week));
  }
  const nv::demand_forecast made = nv::forecast(past);
  CHECK(nv::days_per_row(past) == 7);
  CHECK(made.date == planted_shop::date(7 * 80));
  CHECK(made.reasons.weekday.isOnes());
  CHECK_THAT(made.mean.mean(), within_share(60, 0.1));
  CHECK_THAT(nv::forecast(past, {.cover_days = 21}).mean.mean(), within_share(180, 0.1));
  CHECK_THROWS_WITH(nv::forecast(past, {.cover_days = 10}), contains("multiple of 7"));
}

TEST_CASE("a closing day is neither learnt, nor forecast, nor covered") {
  planted_shop shop({.days = 209});
  shop.demand(Eigen::seq(6, 208, 7), Eigen::indexing::all).setZero();
  const nv::demand_forecast monday = nv::forecast(shop.history());
  CHECK(monday.date == planted_shop::date(210));
  CHECK(monday.days_learnt == 180);
  CHECK_THAT(nv::forecast(shop.history(), {.cover_days = 7}).mean.mean(), within_share(60 * 6.85, 0.1));
}

}  // namespace forecasting
