#include "demand/sweep.hpp"

#include <cmath>
#include <cstdint>
#include <string>

#include "support/catch.hpp"

namespace sweep {

void check_families(std::uint64_t trials, std::uint64_t slow_trials) {
  for (const family& each : families()) {
    for (std::uint64_t seed = 1; seed <= (each.is_slow ? slow_trials : trials); ++seed) {
      parameters drawn(seed);
      const nv::any_demand demand = each.make(drawn);
      const std::string faults = trial(demand, seed).faults();
      CAPTURE(each.name, seed, drawn.text(), faults);
      CHECK(faults.empty());
    }
  }
}

TEST_CASE("every family answers over its parameters and in its far tails") { check_families(4, 1); }

TEST_CASE("every family answers in a long sweep", "[.][sweep]") { check_families(800, 20); }

TEST_CASE("a narrow gamma is priced next to zero, where Boost's incomplete gamma overflows") {
  const nv::any_demand demand = math::gamma_distribution<>(10000.0 / 49, 0.49);  // mean 100, deviation 7
  const nv::product item{.price = 10, .cost = 6, .fixed_cost = 5};
  const double order = nv::optimal_order(item, demand, nv::max_expected_profit{});
  CHECK_THAT(math::gamma_p(10000.0 / 49, order / 0.49), support::near(0.4, 1e-13));
  CHECK(nv::expected_profit(item, demand, 0) == 0);
  CHECK_THAT(nv::cvar(item, demand, 1e-9, nv::min_cvar{}), support::near(5 - 4e-9, 1e-15));
}

TEST_CASE("a non-central chi-squared has its first term next to zero") {
  // With two degrees of freedom, that term is exp(−λ/2)·(1 − exp(−x/2)).
  const nv::any_demand demand = math::non_central_chi_squared(2, 900);
  CHECK_THAT(cdf(demand, 2e-20) / (std::exp(-450.0) * 1e-20), support::near(1, 1e-13));
  CHECK(cdf(nv::any_demand(math::non_central_chi_squared(2, 9000)), 1e-12) == 0);
}

}  // namespace sweep
