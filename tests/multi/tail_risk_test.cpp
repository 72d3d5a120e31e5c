#include <Eigen/Core>
#include <algorithm>
#include <cstdint>
#include <vector>

#include <newsvendor/multi/detail/common/tail_risk.hpp>

#include "support/catch.hpp"
#include "support/seeded_random.hpp"
#include "support/solving.hpp"

namespace tail_risk {

namespace nv = newsvendor;
using Eigen::VectorXd;
using support::near;

struct known_tail {
  VectorXd losses;
  double beta;
  double value_at_risk;
  double cvar;
};

std::vector<known_tail> known_tails() {
  return {{VectorXd{{3, 0, 4, 1, 2}}, 0.75, 3, 3.8},
          {VectorXd::LinSpaced(50, 1, 50), 0.99, 50, 50},
          {VectorXd::LinSpaced(10, 1, 10), 0.9, 9, 10},
          {VectorXd{{0, 5, 0, 0, 9, 0, 0, 5, 0, 0}}, 0.8, 5, 7},
          {VectorXd{{4, 1, 7}}, 0, 1, 4},
          {VectorXd{{4, 1, 7}}, 1 - 1e-16, 7, 7},
          {VectorXd{{6}}, 0.5, 6, 6}};
}

TEST_CASE("the tail splits the scenario at its threshold") {
  for (const known_tail& known : known_tails()) {
    CAPTURE(known.losses.transpose(), known.beta);
    const VectorXd alike = VectorXd::Constant(known.losses.size(), 0.1);
    for (const nv::detail::tail_risk& risk : {nv::detail::tail_risk_of(known.losses, known.beta),
                                              nv::detail::tail_risk_of(known.losses, alike, known.beta)}) {
      CHECK(risk.value_at_risk == known.value_at_risk);
      CHECK_THAT(risk.cvar, near(known.cvar, 1e-14));
    }
  }
}

TEST_CASE("a plan reports the same tails") {
  // Nothing can be ordered and each unit missed costs 1, so the total cost is the demand.
  const nv::assortment shop{.products = {{.price = 2, .cost = 1, .max_order = 0}}};
  for (const known_tail& known : known_tails()) {
    CAPTURE(known.losses.transpose(), known.beta);
    const nv::plan found = nv::solve(shop, nv::scenarios{known.losses},
                                     nv::min_cvar{.beta = known.beta, .loss = nv::loss::total_cost});
    CHECK(found.status == nv::status::optimal);
    CHECK_THAT(found.value_at_risk, near(known.value_at_risk, 1e-12));
    CHECK_THAT(found.cvar, near(known.cvar, 1e-12));
  }
}

TEST_CASE("a tail of a whole number of scenarios ends exactly there") {
  const VectorXd losses = VectorXd::LinSpaced(1000, 1, 1000);
  const VectorXd weights = VectorXd::Constant(1000, 0.001);
  for (int percent = 1; percent < 100; ++percent) {
    CHECK(nv::detail::tail_risk_of(losses, percent / 100.0).value_at_risk == 10 * percent);
    CHECK(nv::detail::tail_risk_of(losses, weights, percent / 100.0).value_at_risk == 10 * percent);
  }
}

// Added one by one in doubles, these weights drift by hundreds of roundings: far more than the tail allows
// for.
TEST_CASE("very many equal weights leave the VaR on its scenario") {
  const VectorXd losses = VectorXd::LinSpaced(30'000, 1, 30'000);
  const VectorXd weights = VectorXd::Constant(30'000, GENERATE(0.1, 1.0 / 30'000));
  for (int tenths = 1; tenths < 10; ++tenths) {
    CHECK(nv::detail::tail_risk_of(losses, weights, tenths / 10.0).value_at_risk == 3000 * tenths);
  }
}

TEST_CASE("a whole weight counts as that many copies of a loss") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    support::seeded_random random(seed);
    VectorXd losses(random.whole(1, 30));
    VectorXd weights(losses.size());
    std::ranges::generate(losses, [&] { return random.whole(-9, 9); });
    std::ranges::generate(weights, [&] { return random.whole(0, 3); });
    weights[0] += 1;
    std::vector<double> copies;
    for (Eigen::Index index = 0; index < losses.size(); ++index) {
      copies.insert(copies.end(), static_cast<std::size_t>(weights[index]), losses[index]);
    }
    std::ranges::sort(copies);
    const int tenths = random.whole(0, 9);
    const auto reached =
        static_cast<std::size_t>(std::max<Eigen::Index>(1, (tenths * std::ssize(copies) + 9) / 10));
    const nv::detail::tail_risk risk = nv::detail::tail_risk_of(losses, weights, tenths / 10.0);
    CAPTURE(seed);
    CHECK(risk.value_at_risk == copies[reached - 1]);
    CHECK_THAT(
        risk.cvar,
        near(nv::detail::tail_risk_of(VectorXd::Map(copies.data(), std::ssize(copies)), tenths / 10.0).cvar,
             1e-13));
  }
}

}  // namespace tail_risk
