// Many products: orders that share a budget and an oven, from ten days of made-up sales.
#include <cstdio>

#include <newsvendor/multi/solve.hpp>

namespace nv = newsvendor;

int main() {
  const nv::assortment shop{
      .products = {{.price = 5.5, .cost = 2.4, .salvage = 0.6}, {.price = 1.9, .cost = 0.8}},
      .limits = {{.name = "budget", .bound = 220, .uses = nv::per_product({2.4, 0.8})},
                 {.name = "oven", .bound = 90, .uses = nv::per_product({1.5, 0.25})}},
      .names = {"loaves", "croissants"}};
  // A row for each day, a column for each product.
  const Eigen::MatrixXd sales{{50, 89},  {60, 124}, {41, 95},  {55, 70}, {72, 131},
                              {80, 150}, {28, 61},  {47, 102}, {58, 99}, {66, 118}};

  const nv::plan plan = nv::solve(shop, nv::scenarios{sales}, nv::mean_cvar{.beta = 0.8, .lambda = 0.2});
  if (plan.status != nv::status::optimal) {
    return 1;
  }
  std::printf("order %.1f loaves and %.1f croissants\n", plan.orders[0], plan.orders[1]);
  std::printf("average day %.2f, worst two days %.2f\n", plan.expected_profit, -plan.cvar);
  std::printf("shadow prices: budget %.3f, oven %.3f\n", plan.shadow_prices[0], plan.shadow_prices[1]);
}
