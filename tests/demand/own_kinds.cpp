#include <cmath>
#include <limits>
#include <list>
#include <numeric>
#include <vector>

#include <newsvendor/single.hpp>

#include "demand/families.hpp"
#include "support/catch.hpp"
#include "support/one_product.hpp"

namespace own_kind_tests {

namespace nv = newsvendor;
namespace math = boost::math;
using support::close_to;
using support::contains;
using support::near;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

TEST_CASE("a sample comes from any range of numbers, and a weight is as good as repeating a day") {
  const nv::demand_sample repeated(std::list<int>{30, 10, 20, 20});
  const nv::demand_sample weighted(std::vector<float>{20, 10, 30, 99}, {2, 1, 1, 0});
  for (const nv::demand_sample& demand : {repeated, weighted}) {
    CHECK(families::ends_of(demand) == std::pair(10.0, 30.0));
    CHECK(quantile(demand, 0.25) == 10);
    CHECK(quantile(demand, 0.26) == 20);
    CHECK(quantile(demand, 0.75) == 20);
    CHECK(cdf(demand, 20) == 0.75);
    CHECK(expected_leftovers(demand, 24) == 5.5);
    CHECK(expected_shortage(demand, 24) == 1.5);
  }
}

TEST_CASE("steps of a long sample are found although its weights do not add up exactly") {
  std::vector<int> days(30000);
  std::iota(days.begin(), days.end(), 1);
  const nv::demand_sample demand(days, std::vector<double>(days.size(), 0.1));
  for (int day = 1; day <= 30000; day += 997) {
    CHECK(quantile(demand, day / 30000.0) == day);
  }
}

TEST_CASE("a bad sample or table names its fault") {
  CHECK_THROWS_WITH(nv::demand_sample(std::vector<double>{}),
                    "the number of values is 0, but must be at least 1");
  CHECK_THROWS_WITH(nv::demand_sample({1, -2, 3}), "values[1] is -2, but must be finite and at least 0");
  CHECK_THROWS_WITH(nv::demand_sample({1, 2}, {1, not_a_number}), contains("weights[1] is nan"));
  CHECK_THROWS_WITH(nv::demand_sample({1, 2}, {1}),
                    contains("weights is 1, but must equal the number of values, 2"));
  CHECK_THROWS_WITH(nv::demand_sample({1, 2}, {0, 0}), contains("the sum of the weights is 0"));
  CHECK_THROWS_WITH(nv::probability_table({{0, 0.5}, {1, 0.25}}),
                    "the sum of the probabilities is 0.75, but must be 1");
  CHECK_THROWS_WITH(nv::probability_table({{4, -0.5}, {1, 1.5}}), contains("the probability of 4 is -0.5"));
  CHECK_THROWS_WITH(quantile(nv::demand_sample({1, 2}), 1.5), "probability is 1.5, but must lie in [0, 1]");
}

TEST_CASE("a table's rows may come in any order, repeat a value or be typed to six decimals") {
  const nv::probability_table demand({{9, 0.333333}, {3, 0.333333}, {9, 0.333333}});
  CHECK_THAT(cdf(demand, 3), near(1.0 / 3, 1e-15));
  CHECK_THAT(expected_shortage(demand, 0), near(7, 1e-15));
}

TEST_CASE("a forecast joins its quantiles by straight lines, and extends the outer ones") {
  const nv::quantile_forecast demand({{0.9, 140}, {0.1, 60}, {0.5, 100}});
  CHECK_THAT(quantile(demand, 0.3), near(80, 1e-15));
  CHECK_THAT(quantile(demand, 0), near(50, 1e-15));
  CHECK_THAT(quantile(demand, 1), near(150, 1e-15));
  CHECK_THAT(expected_leftovers(demand, 70), near(20 * 0.2 / 2, 1e-14));
  CHECK(demand.stated_range().min == 60);
  CHECK(demand.stated_range().max == 140);
  CHECK(std::isinf(nv::quantile_forecast({{0, 5}, {0.5, 9}}).stated_range().min));
}

TEST_CASE("a forecast's extension stops at zero, and equal quantiles make an atom") {
  const nv::quantile_forecast demand({{0.3, 10}, {0.5, 30}, {0.8, 30}, {1, 50}});
  CHECK(quantile(demand, 0.15) == 0);
  CHECK_THAT(cdf(demand, 0), near(0.2, 1e-15));
  CHECK_THAT(cdf(demand, 30), near(0.8, 1e-15));
  CHECK_THAT(expected_shortage(demand, 0), near(0.3 * 15 + 0.3 * 30 + 0.2 * 40, 1e-14));
}

TEST_CASE("a bad forecast names its fault") {
  CHECK_THROWS_WITH(
      nv::quantile_forecast({{0.1, 60}, {0.5, 50}}),
      "the quantile at 0.5 is 50, but must be at least the one at 0.1, 60: quantiles may not cross");
  CHECK_THROWS_WITH(nv::quantile_forecast({{0.5, 60}}), contains("must be at least 2"));
  CHECK_THROWS_WITH(nv::quantile_forecast({{0.5, 60}, {0.5, 70}}), contains("must be given only once"));
  CHECK_THROWS_WITH(nv::quantile_forecast({{10, 60}, {90, 70}}), contains("is 10, but must lie in [0, 1]"));
}

TEST_CASE("the S-D distribution has the paper's cdf") {
  const nv::schmeiser_deutsch demand(100, 200, 0.4, 2);
  CHECK_THAT(cdf(demand, 92), near(0.4 - std::sqrt(8.0 / 200), 1e-15));
  CHECK_THAT(quantile(demand, 0.9), near(150, 1e-15));
  // The mean is a + b((1 − d)³ − d³) / 3.
  CHECK_THAT(expected_shortage(demand, 0), near(100 + 200 * (0.216 - 0.064) / 3, 1e-15));
  CHECK_THAT(expected_leftovers(demand, 100), near(200 * 0.064 / 3, 1e-15));
  CHECK_THROWS_WITH(nv::schmeiser_deutsch(100, 200, 1.5, 2), "d is 1.5, but must lie in [0, 1]");
  CHECK_THROWS_WITH(nv::schmeiser_deutsch(100, 200, 0.5, 0), contains("l is 0"));
}

TEST_CASE("truncating an exponential from below shifts it, however far out") {
  const math::exponential demand(0.5);
  for (const double start : {1.0, 200.0}) {
    const nv::truncated cut(demand, {.min = start});
    const nv::shifted moved(demand, start);
    CHECK_THAT(quantile(cut, 0.3), close_to(quantile(moved, 0.3), 1e-14));
    CHECK_THAT(expected_leftovers(cut, start + 3), close_to(expected_leftovers(moved, start + 3), 1e-13));
    CHECK_THAT(expected_shortage(cut, start + 3), close_to(2 * std::exp(-1.5), 1e-13));
  }
}

TEST_CASE("truncation keeps the atoms on its ends, through shifts and further truncations") {
  const nv::demand_sample days({1, 2, 3, 4, 5, 6});
  for (const double shift : {0.0, 0.1, -3.0, -999.9}) {
    const nv::truncated inner(nv::shifted(days, shift), {.min = 1.5 + shift});
    const nv::truncated demand(inner, {.min = 3 + shift, .max = 5 + shift});
    CAPTURE(shift);
    CHECK(families::ends_of(inner) == std::pair(2 + shift, 6 + shift));
    CHECK_THAT(cdf(demand, 3 + shift), near(1.0 / 3, 1e-15));
    CHECK(quantile(demand, 2.0 / 3) == 4 + shift);
    CHECK_THAT(expected_shortage(demand, shift), near(4, 1e-12));
  }
  const nv::truncated counts(math::poisson(6), {.min = 39.5, .max = 41.5});
  CHECK(families::ends_of(counts) == std::pair(40.0, 41.0));
  CHECK_THAT(cdf(counts, 40), near(41.0 / 47, 1e-12));
}

TEST_CASE("a truncated forecast with an atom on its end starts there") {
  const nv::truncated demand(nv::quantile_forecast({{0, 0}, {0.2, 10}, {0.6, 10}, {1, 30}}),
                             {.min = 10, .max = 20});
  CHECK(families::ends_of(demand) == std::pair(10.0, 20.0));
  CHECK_THAT(cdf(demand, 10), near(2.0 / 3, 1e-15));
}

TEST_CASE("clipping at zero leaves the quantiles above zero where they were") {
  const nv::product loaf{.price = 5, .cost = 2};
  const nv::quantile_forecast stated({{0.1, -0.4}, {0.5, 2.1}, {0.9, 6}});
  const nv::clipped demand(stated);
  // The order is the quantile at 0.2, and the first line crosses zero at 0.164.
  CHECK_THAT(nv::optimal_order(loaf, demand, nv::mean_cvar{}), near(0.225, 1e-14));
  CHECK_THAT(nv::optimal_order(loaf, nv::truncated(stated, {.min = 0}), nv::mean_cvar{}), near(1.045, 1e-14));
  CHECK_THAT(cdf(demand, 0), near(0.164, 1e-15));
  CHECK(cdf(demand, -0.1) == 0);
  CHECK_THAT(expected_leftovers(demand, 0.225), near(0.225 * (0.164 + 0.2) / 2, 1e-15));
  CHECK_THAT(nv::cvar(loaf, demand, 0.225, nv::min_cvar{}), near(2 * 0.225, 1e-15));
}

TEST_CASE("clipping piles each tail on its end") {
  const nv::clipped both(math::uniform(0, 10), {.min = 2, .max = 7});
  CHECK(families::ends_of(both) == std::pair(2.0, 7.0));
  CHECK_THAT(expected_shortage(both, 0), near(0.2 * 2 + 0.5 * 4.5 + 0.3 * 7, 1e-15));
  CHECK_THAT(expected_leftovers(both, 9), near(9 - 4.75, 1e-15));
  // The positive part of a standard Cauchy variable has the leftovers 3/4 − ln 2 / 2π at 1.
  const nv::clipped heavy(math::cauchy(0, 1));
  CHECK_THAT(expected_leftovers(heavy, 1), near(0.75 - std::log(2.0) / (4 * std::acos(0.0)), 1e-9));
  CHECK_THROWS_WITH(nv::clipped(both, {.min = 5, .max = 4}), "max is 4, but must be at least min, 5");
}

TEST_CASE("a bad shift or truncation names its fault") {
  const math::uniform demand(0, 10);
  CHECK_THROWS_WITH(nv::shifted(demand, not_a_number), contains("shift is nan"));
  CHECK_THROWS_WITH(nv::truncated(demand, {.min = 5, .max = 4}), "max is 4, but must be at least min, 5");
  CHECK_THROWS_WITH(nv::truncated(demand, {.min = not_a_number}), contains("min is nan"));
  CHECK_THROWS_WITH(nv::truncated(demand, {.min = 11, .max = 12}),
                    "the probability of demand from 11 to 12 is 0, but must be above 0");
}

TEST_CASE("any_demand gives the very answers of what it holds") {
  const math::negative_binomial held(5.5, 0.4);
  const nv::solution direct = nv::solve(support::cake, held, nv::mean_cvar{});
  const nv::solution erased = nv::solve(support::cake, nv::any_demand(held), nv::mean_cvar{});
  CHECK(erased.order == direct.order);
  CHECK(erased.objective == direct.objective);
}

}  // namespace own_kind_tests
