#include "support/catch.hpp"
#include "support/shared_histories.hpp"

// The benchmarks take the same measure on every set.
TEST_CASE("the restaurant's forecast costs no more than the reference model's, and its risk figure holds",
          "[shared]") {
  const support::forecast_measure measure(support::read_shared_history("restaurant", true), {.days = 190});
  CHECK(measure.cost / measure.classical_cost < 1.01 * 0.810);
  CHECK(measure.least_breach_rate >= 0.025);
  CHECK(measure.greatest_breach_rate <= 0.08);
}
