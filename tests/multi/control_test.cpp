#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <future>
#include <stdexcept>
#include <thread>
#include <vector>

#include "support/catch.hpp"
#include "support/solving.hpp"
#include "support/synthetic_shop.hpp"

namespace control {

namespace nv = newsvendor;
using support::model;
using row_major = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

model middling(double pack_size = 0) {
  return support::synthetic_shop({.products = 6, .scenarios = 120, .whole = false, .pack_size = pack_size})
      .as_model();
}

bool same_bits(const nv::plan& a, const nv::plan& b) {
  return a.status == b.status && a.orders == b.orders && a.shadow_prices == b.shadow_prices &&
         a.objective == b.objective && a.bound == b.bound;
}

TEST_CASE("a stop returns the best plan so far with a true bound") {
  const model given = support::synthetic_shop(
                          {.products = 6, .scenarios = 30, .whole = false, .pack_size = GENERATE(0.0, 6.0)})
                          .as_model();
  const support::verdict known = support::verdict_on(given);
  bool has_plan = false;
  nv::solve_options options{
      .on_progress = [&](const nv::progress& state) { has_plan = state.objective.has_value(); }};
  SECTION("by a predicate") {
    options.should_stop = [&] { return has_plan; };
  }
#ifdef __cpp_lib_jthread
  std::stop_source source;
  SECTION("by a token") {
    options.stop = source.get_token();
    options.on_progress = [&](const nv::progress& state) {
      if (state.objective) {
        source.request_stop();
      }
    };
  }
#endif
  const nv::plan found = support::solve_model(given, options);
  CHECK(to_string(found.status) == "stopped");
  CHECK(found.orders.size() == 6);
  CHECK(faults_within(given, found) == support::no_faults);
  CHECK(found.objective <= known.objective + known.uncertainty);
  CHECK(found.bound >= known.objective - known.uncertainty);
}

TEST_CASE("a time limit ends the search and says so") {
  const model given = middling(GENERATE(0.0, 6.0));
  const std::chrono::milliseconds limit{GENERATE(0, 20)};
  const nv::plan found = support::solve_model(
      given,
      {.time_limit = limit, .on_progress = [&](const nv::progress&) { std::this_thread::sleep_for(limit); }});
  CHECK(to_string(found.status) == "time_limit");
  CHECK(faults_within(given, found) == support::no_faults);
}

TEST_CASE("progress comes on the caller's thread and never goes backwards") {
  const model given = middling(GENERATE(0.0, 6.0));
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<nv::progress> reports;
  const nv::plan found = support::solve_model(given, {.on_progress = [&](const nv::progress& state) {
                                                REQUIRE(std::this_thread::get_id() == caller);
                                                reports.push_back(state);
                                              }});
  REQUIRE(reports.size() >= 2);
  CHECK(std::ranges::is_sorted(reports, {}, &nv::progress::elapsed));
  CHECK(std::ranges::is_sorted(reports, {}, &nv::progress::objective));
  CHECK_THAT(reports.back().objective.value_or(0), support::near(found.objective, 1e-4));
}

TEST_CASE("an exception from the callback reaches the caller") {
  CHECK_THROWS_AS(
      support::solve_model(middling(),
                           {.on_progress = [](const nv::progress&) { throw std::range_error("enough"); }}),
      std::range_error);
}

TEST_CASE("one thread and two give identical bits") {
  const auto [products, days, by_column] =
      GENERATE(table<int, int, bool>({{21, 50'000, true}, {21, 50'000, false}, {600, 120, false}}));
  const support::synthetic_shop maker({.products = products, .scenarios = days, .whole = false});
  const nv::scenarios history =
      by_column ? nv::scenarios{maker.demand()} : nv::scenarios{maker.demand<row_major>()};
  const nv::plan alone = nv::solve(maker.shop(), history, nv::mean_cvar{}, {.threads = 1});
  CHECK(alone.status == nv::status::optimal);
  CHECK(same_bits(alone, nv::solve(maker.shop(), history, nv::mean_cvar{}, {.threads = 2})));
}

TEST_CASE("many threads can solve the same model at once") {
  const model given = middling();
  const nv::plan expected = support::solve_model(given);
  std::vector<std::future<nv::plan>> calls(6);
  for (std::future<nv::plan>& call : calls) {
    call = std::async(std::launch::async, [&] { return support::solve_model(given); });
  }
  for (std::future<nv::plan>& call : calls) {
    CHECK(same_bits(call.get(), expected));
  }
}

TEST_CASE("any layout of the demand gives the same plan") {
  using strided = Eigen::Map<Eigen::MatrixXd, 0, Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>>;
  const model given = support::synthetic_shop({.products = 7, .scenarios = 131}).as_model();
  const support::verdict known = support::verdict_on(given);
  const auto check_view = [&](const nv::scenarios& history) {
    CHECK(faults_against(known, given, nv::solve(given.shop, history, nv::mean_cvar{})) ==
          support::no_faults);
  };
  // What lies between the viewed cells would be refused if it were read.
  Eigen::MatrixXd by_column = Eigen::MatrixXd::Constant(400, 20, -1);
  row_major by_row = by_column;
  SECTION("row-major") { check_view(nv::scenarios{row_major(given.demand)}); }
  SECTION("a block") { check_view(nv::scenarios{by_column.block(3, 2, 131, 7) = given.demand}); }
  SECTION("a row-major block") { check_view(nv::scenarios{by_row.block(3, 2, 131, 7) = given.demand}); }
  SECTION("strides both ways") {
    check_view(nv::scenarios{strided(by_column.data(), 131, 7, {800, 3}) = given.demand});
  }
  SECTION("whole numbers") { check_view(nv::scenarios{Eigen::MatrixXi(given.demand.cast<int>())}); }
  SECTION("newest day first") { check_view(nv::scenarios{given.demand.colwise().reverse()}); }
}

TEST_CASE("a matrix of doubles is viewed and not copied") {
  const row_major demand = row_major::Ones(4, 3);
  CHECK(nv::scenarios{demand}.demand().data() == demand.data());
  CHECK(nv::scenarios{demand.bottomRows(2)}.demand().data() == &demand(2, 0));
}

}  // namespace control
