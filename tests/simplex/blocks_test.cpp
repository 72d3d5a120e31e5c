// The built-in simplex on block-angular programs.

#include <Eigen/Core>
#include <algorithm>
#include <cstdint>
#include <iterator>
#include <vector>

#include <newsvendor/simplex/builtin_simplex.hpp>
#include <newsvendor/simplex/detail/block_structure.hpp>

#include "simplex/random_programs.hpp"
#include "support/catch.hpp"

namespace blocks {

namespace nv = newsvendor;

constexpr int least_blocks = 70;

TEST_CASE("shelves become blocks and ovens link them, in whatever order they come") {
  constexpr int side = 40;
  Eigen::MatrixXd uses = Eigen::MatrixXd::Zero(2 * side + 2, side * side + 1);
  for (int shop = 0; shop < side; ++shop) {
    for (int item = 0; item < side; ++item) {
      uses(2 * shop, shop * side + item) = uses(2 * item + 1, shop * side + item) = 1;
    }
  }
  uses.row(2 * side).setOnes();
  uses.row(2 * side + 1).head(side).setOnes();  // A second limit on the first shop.
  const nv::detail::block_structure found = nv::detail::find_blocks(uses.sparseView(), 1);
  CHECK(found.count == side);
  CHECK(found.linking.size() == side + 1);
  CHECK(found.block_of_row[2 * side + 1] == found.block_of_row[0]);
  CHECK(found.block_of_column[side * side] == nv::detail::block_structure::none);
  for (int shop = 0; shop < side; ++shop) {
    CHECK(found.columns[found.block_of_row[2 * shop]].size() == side);
    CHECK(found.columns[found.block_of_row[2 * shop]].front() == shop * side);
  }
  CHECK(nv::detail::find_blocks(uses.sparseView(), side + 2).count == 0);
}

TEST_CASE("a planted optimum of blocks and linking rows is found from any hint") {
  using enum nv::basis_status;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const programs::planted_program planted = programs::planted(seed, 3, 4, least_blocks);
    REQUIRE(nv::detail::find_blocks(planted.lp.matrix, least_blocks).count >= least_blocks);
    support::seeded_random random(seed);
    const auto place = [&] { return random.one_of({basic, at_lower, at_upper}); };
    nv::simplex_basis hint;
    std::generate_n(std::back_inserter(hint.columns), planted.lp.matrix.cols(), place);
    std::generate_n(std::back_inserter(hint.rows), planted.lp.matrix.rows(), place);
    nv::builtin_simplex simplex;
    simplex.load(planted.lp);
    REQUIRE(to_string(seed % 2 == 0 ? simplex.solve() : simplex.solve(hint)) == "optimal");
    CHECK_THAT(planted.lp.cost.dot(simplex.primal()), support::near(planted.minimum, 1e-8));
    CHECK(programs::optimality_error(planted.lp, simplex.primal(), simplex.dual()) < 1e-7);
  }
}

TEST_CASE("infeasible and unbounded programs of blocks are told apart") {
  for (std::uint64_t seed = 100; seed < 106; ++seed) {
    CAPTURE(seed);
    const nv::linear_program lp = programs::planted(seed, 3, 4, least_blocks).lp;
    nv::builtin_simplex simplex;
    simplex.load(programs::made_infeasible(lp));
    CHECK(to_string(simplex.solve()) == "infeasible");
    simplex.load(programs::made_unbounded(lp));
    CHECK(to_string(simplex.solve()) == "unbounded");
  }
}

TEST_CASE("only the linking rows count towards the size limit") {
  constexpr Eigen::Index rows = nv::builtin_simplex::max_rows + 100;
  nv::linear_program lp = programs::staircase(rows);
  lp.matrix.setIdentity();
  nv::builtin_simplex simplex;
  simplex.load(lp);
  REQUIRE(to_string(simplex.solve()) == "optimal");
  CHECK(simplex.primal().sum() == rows);

  lp.matrix = Eigen::MatrixXd::Ones(rows, 2).sparseView();
  lp.cost = lp.column_lower = lp.column_upper = Eigen::VectorXd::Ones(2);
  CHECK_THROWS_WITH(simplex.load(lp),
                    support::contains("the number of rows is 8100, but must be at most 8000"));
}

}  // namespace blocks
