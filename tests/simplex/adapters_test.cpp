#include <glpk.h>
#include <unistd.h>

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <cstdio>
#include <functional>
#include <limits>
#include <memory>

#include <newsvendor/simplex/clp_simplex.hpp>
#include <newsvendor/simplex/glpk_simplex.hpp>

#include "simplex/random_programs.hpp"
#include "support/catch.hpp"

namespace adapters {

namespace nv = newsvendor;
using Eigen::MatrixX2d;
using Eigen::MatrixXd;
using Eigen::RowVectorXd;
using programs::open;
using programs::staircase;

/// How many bytes `work` writes to the process's standard output and standard error.
long bytes_printed_by(const std::function<void()>& work) {
  std::FILE* sink = std::tmpfile();
  std::fflush(nullptr);
  const int output = dup(STDOUT_FILENO);
  const int errors = dup(STDERR_FILENO);
  dup2(fileno(sink), STDOUT_FILENO);
  dup2(fileno(sink), STDERR_FILENO);
  work();
  std::fflush(nullptr);
  dup2(output, STDOUT_FILENO);
  dup2(errors, STDERR_FILENO);
  close(output);
  close(errors);
  const long bytes = lseek(fileno(sink), 0, SEEK_END);
  std::fclose(sink);
  return bytes;
}

TEMPLATE_TEST_CASE("an outside solver prints nothing", "", nv::clp_simplex, nv::glpk_simplex) {
  REQUIRE(bytes_printed_by([] { std::puts("heard"); }) == 6);
  const nv::linear_program lp = programs::planted(1).lp;
  CHECK(bytes_printed_by([&] {
          for (const nv::linear_program& each :
               {lp, programs::made_infeasible(lp), programs::made_unbounded(lp)}) {
            TestType simplex;
            simplex.load(each);
            simplex.solve();
          }
        }) == 0);
}

TEMPLATE_TEST_CASE("an outside solver polls for a stop while it pivots", "", nv::clp_simplex,
                   nv::glpk_simplex) {
  TestType simplex;
  int polls = 0;
  simplex.stop_when([&] { return ++polls > 1; });
  simplex.load(staircase(10'000));
  CHECK(simplex.solve() == nv::status::stopped);
}

TEMPLATE_TEST_CASE("numbers at the ends of the double range do not end the process", "", nv::clp_simplex,
                   nv::glpk_simplex) {
  const double huge = GENERATE(1e30, 1e300);
  TestType simplex;
  simplex.load(programs::dense_program(MatrixXd{{huge, 1 / huge}, {huge, huge}}, RowVectorXd{{1, huge}},
                                       MatrixX2d{{huge, open}, {0, 1 / huge}},
                                       MatrixX2d{{1, open}, {-huge, open}}));
  nv::status ending{};
  CHECK(bytes_printed_by([&] { ending = simplex.solve(); }) == 0);
  CHECK((ending == nv::status::optimal || ending == nv::status::stalled));
}

TEST_CASE("an error inside GLPK is reported in silence and GLPK works afterwards") {
  bool survived = true;
  CHECK(bytes_printed_by([&] {
          nv::detail::glpk_problem problem;
          survived = problem.attempt([](glp_prob* target) { glp_add_rows(target, -1); });
        }) == 0);
  CHECK_FALSE(survived);
  nv::glpk_simplex simplex;
  simplex.load(staircase(3));
  REQUIRE(simplex.solve() == nv::status::optimal);
  CHECK(simplex.primal().isApprox(Eigen::Vector3d{1, 2, 3}));
}

TEST_CASE("a solve leaves the caller's own GLPK problem alone") {
  glp_prob* own = glp_create_prob();
  glp_add_rows(own, 7);
  nv::glpk_simplex simplex;
  simplex.load(staircase(3));
  CHECK(simplex.solve() == nv::status::optimal);
  CHECK(glp_get_num_rows(own) == 7);
  glp_delete_prob(own);
  glp_free_env();
}

TEST_CASE("Clp's product of a row and the matrix survives a multiplier that underflows") {
  const nv::linear_program diagonal = [] {
    nv::linear_program lp = staircase(3);
    lp.matrix.setIdentity();
    lp.matrix *= 0.25;
    return lp;
  }();
  ClpSimplex model;
  nv::detail::load_into_clp(model, diagonal, diagonal.cost);
  const nv::detail::clp_guarded_matrix guarded(dynamic_cast<const ClpPackedMatrix&>(*model.clpMatrix()));
  const std::unique_ptr<ClpMatrixBase> by_rows(guarded.reverseOrderedCopy());

  const std::array rows{0, 1, 2};
  const std::array values{4.0, std::numeric_limits<double>::denorm_min(), 8.0};
  CoinIndexedVector multipliers(3);
  CoinIndexedVector spare(3);
  CoinIndexedVector product(3);
  multipliers.createPacked(3, rows.data(), values.data());
  dynamic_cast<const ClpPackedMatrix&>(*by_rows).transposeTimesByRow(&model, 1, &multipliers, &spare,
                                                                     &product);
  REQUIRE(product.getNumElements() == 2);
  CHECK(product.denseVector()[0] == 1);
  CHECK(product.denseVector()[1] == 2);
}

}  // namespace adapters
