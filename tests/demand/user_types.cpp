#include <cmath>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <newsvendor/single.hpp>

#include "demand/families.hpp"
#include "support/catch.hpp"
#include "support/one_product.hpp"

namespace user_type_tests {

namespace nv = newsvendor;
namespace math = boost::math;
using support::close_to;

/// Boost's catch-all `cdf` and `quantile` are found for this type too, and must not be taken for its own.
template <class Distribution>
struct quantile_only {
  using value_type = double;
  Distribution hidden;
};

template <class Distribution>
double quantile(const quantile_only<Distribution>& demand, double p) {
  return quantile(demand.hidden, p);
}

struct die {};
int quantile(const die& /*demand*/, double p) { return std::max(1, static_cast<int>(std::ceil(6 * p))); }

struct broken {};
double quantile(const broken& /*demand*/, double /*p*/) { return std::numeric_limits<double>::quiet_NaN(); }

/// Each optional function gives a mark that the quantile could not.
struct marked {};
double quantile(const marked& /*demand*/, double p) { return p; }
double quantile(const math::complemented2_type<marked, double>& /*upper*/) { return 11; }
double cdf(const marked& /*demand*/, double /*x*/) { return 0.125; }
double cdf(const math::complemented2_type<marked, double>& /*upper*/) { return 0.25; }
std::pair<double, double> support(const marked& /*demand*/) { return {-3, 12}; }
double expected_leftovers(const marked& /*demand*/, double /*x*/) { return 13; }
double expected_shortage(const marked& /*demand*/, double /*x*/) { return 14; }

static_assert(nv::demand_distribution<die> && nv::demand_distribution<math::cauchy>);
static_assert(!nv::demand_distribution<std::vector<double>> && !nv::demand_distribution<double>);
static_assert(!nv::demand_distribution<math::normal, long double>,
              "a double must not pass for a long double");

void check_same_answers(const nv::any_demand& bare, const nv::any_demand& full, double tolerance) {
  for (const nv::loss kind : support::every_loss) {
    for (const double beta : {0.6, 0.9999}) {
      CAPTURE(quantile(full, 0.5), kind, beta);
      const nv::solution expected = nv::solve(support::cake, full, nv::mean_cvar{beta, 0.7, kind});
      const nv::solution found = nv::solve(support::cake, bare, nv::mean_cvar{beta, 0.7, kind});
      CHECK_THAT(found.order, support::near(expected.order, tolerance));
      CHECK_THAT(found.expected_profit, support::near(expected.expected_profit, tolerance));
      CHECK_THAT(found.value_at_risk, support::near(expected.value_at_risk, tolerance));
      CHECK_THAT(found.cvar, support::near(expected.cvar, tolerance));
    }
  }
}

template <class Distribution>
void check_quantile_alone(const Distribution& demand, double tolerance) {
  check_same_answers(quantile_only<Distribution>{demand}, demand, tolerance);
}

TEST_CASE("a quantile function alone gives the answers of the closed forms") {
  check_quantile_alone(math::normal(100, 20), 1e-9);
  check_quantile_alone(math::uniform(50, 150), 1e-9);
  check_quantile_alone(math::lognormal(4, 1), 1e-9);
  check_quantile_alone(math::pareto(10, 1.3), 1e-8);
}

TEST_CASE("a quantile function may have kinks or steps") {
  check_quantile_alone(nv::quantile_forecast({{0, 20}, {0.1, 60}, {0.55, 95}, {0.9, 140}, {1, 220}}), 1e-9);
  check_same_answers(die{}, nv::demand_sample({1, 2, 3, 4, 5, 6}), 1e-9);
}

TEST_CASE("a quantile function alone shows whether the mean is finite") {
  const nv::any_demand demand = quantile_only<math::pareto>{math::pareto(1, 0.8)};
  const nv::solution best = nv::solve(nv::product{.price = 10, .cost = 6}, demand, nv::max_expected_profit{});
  // Expected sales are 1 + 5(x^0.2 − 1) at x = 0.6^−1.25.
  CHECK_THAT(best.expected_profit,
             close_to(10 * (5 * std::pow(0.6, -0.25) - 4) - 6 * std::pow(0.6, -1.25), 1e-12));
  CHECK(std::isinf(expected_shortage(demand, 2.0)));
  CHECK(std::isinf(expected_shortage(nv::any_demand(quantile_only<math::pareto>{math::pareto(1, 1)}), 2.0)));
}

TEST_CASE("a tail without a mean is found though its quantiles are rounded next to 1") {
  constexpr double pi = std::numbers::pi;
  const double scale = GENERATE(1, 20);
  const nv::any_demand cauchy =
      nv::quantile_function([=](double p) { return 100 + scale * std::tan(pi * p - pi / 2); });
  for (const double stock : {-1e9, 90.0, 140.0, 1e9}) {
    CAPTURE(scale, stock);
    CHECK(std::isinf(expected_leftovers(cauchy, stock)));
    CHECK(std::isinf(expected_shortage(cauchy, stock)));
  }
  // A Pareto tail that is nearly as heavy keeps its mean, shape / (shape − 1).
  const nv::any_demand pareto = quantile_only<math::pareto>{math::pareto(1, 1.05)};
  CHECK_THAT(expected_shortage(pareto, 0.0), close_to(21, 1e-6));
}

TEST_CASE("a quantile function alone resolves a tail that 1 - p cannot") {
  const nv::any_demand demand = quantile_only<math::exponential>{math::exponential(1)};
  for (const double mass : {1e-9, 1e-13, 1e-20}) {
    CHECK_THAT(quantile(math::complement(demand, mass)), close_to(-std::log(mass), 1e-8));
  }
}

TEST_CASE("each optional function is used where it exists") {
  const nv::any_demand demand = marked{};
  CHECK(quantile(demand, 0.9) == 11);
  CHECK(cdf(demand, 0.5) == 0.125);
  CHECK(cdf(math::complement(demand, 0.5)) == 0.25);
  CHECK(families::ends_of(demand) == std::pair(-3.0, 12.0));
  CHECK(expected_leftovers(demand, 0.5) == 13);
  CHECK(expected_shortage(demand, 0.5) == 14);
}

TEST_CASE("a quantile that is NaN is an error, not an answer") {
  CHECK_THROWS_WITH(nv::optimal_order(support::cake, nv::any_demand(broken{}), nv::min_cvar{}),
                    "a quantile of demand is nan, but must be a number");
}

}  // namespace user_type_tests
