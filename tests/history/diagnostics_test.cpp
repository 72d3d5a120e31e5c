#include <newsvendor/history/diagnostics.hpp>

#include "support/catch.hpp"

namespace nv = newsvendor;

TEST_CASE("a day is closed if no product sold and it has weight") {
  const Eigen::MatrixXd sales{{0, 0}, {0, 1e-9}, {3, 4}, {0, 0}};
  CHECK(nv::closed_days(nv::scenarios{sales}) == std::vector<Eigen::Index>{0, 3});
  CHECK(nv::closed_days(nv::scenarios{sales, Eigen::Vector4d{0, 1, 1, 1}}) == std::vector<Eigen::Index>{3});
}

TEST_CASE("a cell that is not known is no sale, and no sign of a quiet day") {
  Eigen::MatrixXd sales = Eigen::MatrixXd::Constant(10, 2, 100);
  sales.topRows(3) << 0, NAN, 1, NAN, 1, 1;
  CHECK(nv::closed_days(nv::scenarios{sales}) == std::vector<Eigen::Index>{0});
  CHECK(nv::nearly_closed_days(nv::scenarios{sales}) == std::vector<Eigen::Index>{2});
}

TEST_CASE("sales far above all others are outliers, and do not hide each other") {
  Eigen::MatrixXd sales = Eigen::MatrixXd::Constant(100, 2, 40);
  sales(3, 1) = NAN;
  sales(10, 1) = 4040;
  sales(20, 1) = 400;
  sales(30, 1) = 4000;
  const std::vector<nv::outlying_sale> found = nv::outlying_sales(nv::scenarios{sales});
  REQUIRE(found.size() == 3);
  for (Eigen::Index day = 10; const nv::outlying_sale& one : found) {
    CHECK((one.day == day && one.product == 1 && one.usual == 40));
    day += 10;
  }
  Eigen::VectorXd weights = Eigen::VectorXd::Ones(100);
  weights[10] = 0;
  CHECK(nv::outlying_sales(nv::scenarios{sales, weights}).size() == 2);
}

TEST_CASE("a weekly market, a holiday's build-up, small counts and rare sales are no outliers") {
  Eigen::MatrixXd sales = Eigen::MatrixXd::Constant(100, 5, 40);
  sales(Eigen::seq(0, 99, 7), 0).setConstant(800);
  sales.col(1).segment(50, 4) << 90, 200, 400, 900;
  sales.col(2).setOnes();
  sales(5, 2) = 9;
  sales.rightCols(2).setZero();
  sales.col(3).head(3) << 1, 1, 100;
  CHECK(nv::outlying_sales(nv::scenarios{sales}).empty());
}

TEST_CASE("a cell is sold out if it is marked, or its sales reach the delivery") {
  nv::daily_history past{.sales = nv::scenarios{Eigen::VectorXd{{5, 5, 5, 5}}}};
  CHECK(nv::sold_out_cells(past).size() == 0);
  past.delivered = Eigen::VectorXd{{5, 6, NAN, 9}};
  past.sold_out = Eigen::ArrayX<bool>{{false, false, false, true}};
  CHECK(nv::sold_out_cells(past).cast<double>().matrix() == Eigen::VectorXd{{1, 0, 0, 1}});
}

TEST_CASE("a product is unsold if it sold on no day that has weight") {
  const Eigen::MatrixXd sales{{0, 0, 2}, {0, 1, 0}};
  CHECK(nv::unsold_products(nv::scenarios{sales}) == std::vector<Eigen::Index>{0});
  CHECK(nv::unsold_products(nv::scenarios{sales, Eigen::Vector2d{1, 0}}) == std::vector<Eigen::Index>{0, 1});
}

TEST_CASE("unequal weights leave fewer days in the tail") {
  const Eigen::MatrixXd sales = Eigen::MatrixXd::Ones(4, 1);
  CHECK_THAT(nv::days_in_tail(nv::scenarios{sales}, 0.75), support::near(1, 1e-15));
  // (1 + 1 + 2)² / (1 + 1 + 4) = 8/3 days in all.
  CHECK_THAT(nv::days_in_tail(nv::scenarios{sales, Eigen::Vector4d{1, 0, 1, 2}}, 0.5),
             support::near(4.0 / 3, 1e-15));
  CHECK_THROWS_AS(nv::days_in_tail(nv::scenarios{sales}, 1), nv::invalid_argument);
}

TEST_CASE("a product that opened late is told from one that sells seldom or never") {
  Eigen::MatrixXd sales = Eigen::MatrixXd::Zero(200, 5);
  sales.col(0).setConstant(9);
  sales.col(1).tail(150).setConstant(9);
  sales.col(2).tail(194).setConstant(9);
  for (Eigen::Index day = 30; day < sales.rows(); day += 25) {
    sales(day, 3) = 1;
  }
  const std::vector<nv::late_starter> late = nv::late_starters(nv::scenarios{sales});
  REQUIRE(late.size() == 1);
  CHECK(late[0].product == 1);
  CHECK(late[0].first_sale == 50);
  CHECK_THAT(late[0].weight_before, support::near(0.25, 1e-12));
}
