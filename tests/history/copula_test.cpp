#include <Eigen/Core>
#include <algorithm>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/poisson.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <cmath>
#include <numbers>
#include <vector>

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/history/copula.hpp>

#include "support/catch.hpp"

namespace copulas {

namespace nv = newsvendor;
using Eigen::MatrixXd;
using support::contains;
using support::near;

const std::vector uniforms(2, boost::math::uniform{0, 1});

MatrixXd pair_with(double correlation) { return MatrixXd{{1, correlation}, {correlation, 1}}; }

MatrixXd correlation_of(const MatrixXd& sample) {
  const MatrixXd standard = (sample.rowwise() - sample.colwise().mean()).colwise().normalized();
  return standard.transpose() * standard;
}

TEST_CASE("normal marginals get the correlations that were asked for") {
  const MatrixXd wanted{{1, 0.7, -0.3}, {0.7, 1, 0.1}, {-0.3, 0.1, 1}};
  const std::vector marginals(3, boost::math::normal{100, 10});
  CHECK((correlation_of(nv::copula_scenarios(marginals, wanted, {.count = 4096})) - wanted)
            .cwiseAbs()
            .maxCoeff() < 0.003);
  // Four standard errors.
  CHECK((correlation_of(
             nv::copula_scenarios(marginals, wanted, {.count = 4096, .sampling = nv::sampling::random})) -
         wanted)
            .cwiseAbs()
            .maxCoeff() < 4.0 / 64);
}

TEST_CASE("ranks have the Gaussian copula's correlation") {
  const double spearman = 6 / std::numbers::pi * std::asin(0.6 / 2);
  CHECK_THAT(correlation_of(nv::copula_scenarios(uniforms, pair_with(0.6), {.count = 4096}))(0, 1),
             near(spearman, 0.003));
}

TEST_CASE("each marginal keeps its own distribution and none goes below zero") {
  const std::vector<nv::any_demand> marginals{boost::math::poisson{2}, boost::math::exponential{0.1},
                                              boost::math::normal{0, 1}};
  const MatrixXd correlation{{1, 0.5, 0.5}, {0.5, 1, 0.5}, {0.5, 0.5, 1}};
  const MatrixXd demand = nv::copula_scenarios(marginals, correlation, {.count = 4096});
  CHECK(demand.col(0) == demand.col(0).array().round().matrix());
  CHECK_THAT(demand.col(0).mean(), near(2, 0.005));  // Boost's own rounding of quantiles would move it.
  CHECK_THAT((demand.col(0).array() == 0).cast<double>().mean(), near(std::exp(-2), 0.005));
  CHECK_THAT(demand.col(1).mean(), near(10, 0.005));
  CHECK(demand.minCoeff() == 0);
  CHECK_THAT(demand.col(2).mean(), near(1 / std::sqrt(2 * std::numbers::pi), 0.005));
}

TEST_CASE("64 Sobol points fall one in each cell of an 8 by 8 grid") {
  const MatrixXd points =
      nv::copula_scenarios(uniforms, pair_with(0), {.count = 64, .seed = GENERATE(0U, 1U)});
  MatrixXd cells = MatrixXd::Zero(8, 8);
  for (const auto& point : points.rowwise()) {
    ++cells(static_cast<int>(8 * point[0]), static_cast<int>(8 * point[1]));
  }
  CHECK(cells == MatrixXd::Ones(8, 8));
}

TEST_CASE("random draws follow the engine's output that the C++ standard fixes") {
  // [rand.predef]: with its default seed, the 10,000th output of mt19937_64 is 9981545732273789042.
  const nv::copula_options options{.count = 5000, .sampling = nv::sampling::random, .seed = 5489};
  CHECK_THAT(nv::copula_scenarios(uniforms, pair_with(0), options)(4999, 1),
             near(std::ldexp(9981545732273789042.0, -64), 1e-14));
}

TEST_CASE("the seed decides the scenarios") {
  const nv::sampling method = GENERATE(nv::sampling::sobol, nv::sampling::random);
  const auto draw = [&](unsigned seed) {
    return nv::copula_scenarios(uniforms, pair_with(0.3), {.count = 8, .sampling = method, .seed = seed});
  };
  CHECK(draw(1) == draw(1));
  CHECK(draw(1) != draw(2));
}

TEST_CASE("perfectly correlated products move as one") {
  const MatrixXd together = nv::copula_scenarios(uniforms, pair_with(1), {.count = 50});
  const MatrixXd opposed = nv::copula_scenarios(uniforms, pair_with(-1), {.count = 50});
  CHECK(together.col(0).isApprox(together.col(1)));
  CHECK(opposed.rowwise().sum().isOnes());
}

TEST_CASE("a matrix that is not a correlation matrix is refused with the reason") {
  CHECK_THROWS_WITH(nv::copula_scenarios(uniforms, pair_with(1.2)),
                    contains("(0, 1) is 1.2, but must lie in [-1, 1]"));
  CHECK_THROWS_WITH(nv::copula_scenarios(uniforms, pair_with(std::nan(""))), contains("(0, 1) is nan"));
  CHECK_THROWS_WITH(nv::copula_scenarios(uniforms, MatrixXd{{1, 0}, {0, 0.5}}),
                    contains("must be 1 on the diagonal"));
  CHECK_THROWS_WITH(nv::copula_scenarios(uniforms, MatrixXd{{1, 0.2}, {0, 1}}),
                    contains("must equal its mirror image"));
  CHECK_THROWS_WITH(nv::copula_scenarios(uniforms, MatrixXd::Identity(3, 3)),
                    contains("rows of correlation is 3"));
  CHECK_THROWS_WITH(nv::copula_scenarios(uniforms, pair_with(0), {.count = 0}), contains("count is 0"));
  const MatrixXd impossible{{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}};
  CHECK_THROWS_WITH(nv::copula_scenarios(std::vector(3, uniforms[0]), impossible),
                    contains("cannot all hold at once"));
}

TEST_CASE("one correlation joins any number of marginals, and keeps each of them") {
  const double correlation = GENERATE(-0.2, 0.0, 0.6, 1.0);
  const MatrixXd demand = nv::copula_scenarios(std::vector(5, uniforms[0]), correlation);
  // Pearson's formula for the rank correlation of normals.
  CHECK_THAT(correlation_of(demand)(1, 4), near(6 / std::numbers::pi * std::asin(correlation / 2), 0.02));
  CHECK((demand.array() < 0.25).colwise().count().cwiseEqual(256).all());
  CHECK(nv::copula_scenarios(std::vector(4000, uniforms[0]), 0.5, {.count = 2}).cols() == 4000);
  CHECK_THROWS_WITH(nv::copula_scenarios(std::vector(5, uniforms[0]), -0.3),
                    contains("must lie in [-0.25, 1]"));
}

TEST_CASE("marginals are joined by the ranks of past days") {
  const MatrixXd past{{10, 7}, {30, 1}, {20, 9}, {40, 3}};
  CHECK(nv::rank_scenarios(uniforms, nv::scenarios{past})
            .isApprox(MatrixXd{{1, 5}, {5, 1}, {3, 7}, {7, 3}} / 8));
  CHECK(nv::rank_scenarios(uniforms, nv::scenarios{past, Eigen::Vector4d{4, 2, 2, 2}})
            .isApprox(MatrixXd{{2, 6}, {7, 1}, {5, 9}, {9, 3}} / 10));
  CHECK_THROWS_WITH(nv::rank_scenarios(uniforms, nv::scenarios{past.topRows(1)}), contains("past days is 1"));
  CHECK_THROWS_WITH(nv::rank_scenarios(uniforms, nv::scenarios{past.leftCols(1)}),
                    contains("demand columns is 1"));
}

TEST_CASE("a product without a past moves with the shop, and ties make no dependence") {
  const double nothing = GENERATE(0.0, std::nan(""));
  const MatrixXd joined =
      nv::rank_scenarios(uniforms, nv::scenarios{MatrixXd{{3, nothing}, {1, nothing}, {2, nothing}}});
  CHECK(joined.col(1).isApprox(joined.col(0)));
  MatrixXd slow = MatrixXd::Zero(1000, 2);
  slow(0, 0) = slow(1, 1) = 1;
  CHECK_THAT(correlation_of(nv::rank_scenarios(uniforms, nv::scenarios{slow}))(0, 1), near(0, 0.1));
}

}  // namespace copulas
