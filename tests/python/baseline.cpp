// The C++ side of tests/benchmarks/python_speed.py, which loads it with ctypes. Each function times the
// library's call alone, returns the seconds, and writes a figure to compare with Python's.

#include <Eigen/Core>
#include <chrono>
#include <string>

#include <newsvendor/multi/solve.hpp>
#include <newsvendor/single/batch.hpp>

namespace {

namespace nv = newsvendor;
using columns = Eigen::Map<const Eigen::ArrayXXd>;
using stopwatch = std::chrono::steady_clock;

double seconds_since(stopwatch::time_point start) {
  return std::chrono::duration<double>(stopwatch::now() - start).count();
}

}  // namespace

/// `prices` has the columns price, cost, salvage and shortage_penalty. `limits` has a column for each limit:
/// -1, 0 or 1 for at most, equal or at least; the bound; and the uses.
extern "C" double time_plan(const double* demand, int days, int products, const double* prices,
                            const double* limits, int limit_count, double* objective) {
  nv::assortment shop;
  const columns items(prices, products, 4);
  for (const auto& item : items.rowwise()) {
    shop.products.push_back(
        {.price = item[0], .cost = item[1], .salvage = item[2], .shortage_penalty = item[3]});
  }
  const columns rules(limits, products + 2, limit_count);
  for (const auto& rule : rules.colwise()) {
    const nv::relation unequal = rule[0] < 0 ? nv::relation::at_most : nv::relation::at_least;
    shop.limits.push_back({.relation = rule[0] == 0 ? nv::relation::equal : unequal,
                           .bound = rule[1],
                           .uses = nv::per_product({rule.begin() + 2, rule.end()})});
  }
  const columns matrix(demand, days, products);
  const auto start = stopwatch::now();
  *objective = nv::solve(shop, nv::scenarios{matrix}, nv::mean_cvar{}).objective;
  return seconds_since(start);
}

/// `values` has the columns price, cost, salvage, shortage_penalty, mean and standard_deviation.
extern "C" double time_batch(const double* values, int products, double* total) {
  const columns given(values, products, 6);
  const auto start = stopwatch::now();
  const Eigen::ArrayXd orders =
      nv::optimal_orders({.price = given.col(0),
                          .cost = given.col(1),
                          .salvage = given.col(2),
                          .shortage_penalty = given.col(3)},
                         {.mean = given.col(4), .standard_deviation = given.col(5)}, nv::mean_cvar{});
  const double seconds = seconds_since(start);
  *total = orders.sum();
  return seconds;
}
