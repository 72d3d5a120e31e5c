#pragma once

// The many-product cases. Each size is run in four variants, which between them cover weak and strong
// correlation, whole and real demand, both storage orders, both main losses and beta from 0.5 to 0.99.

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/scenarios.hpp>

#include "support/shared_shops.hpp"
#include "support/synthetic_chain.hpp"
#include "support/synthetic_shop.hpp"

namespace bench {

namespace nv = newsvendor;

using row_major = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

struct variant {
  std::string_view name;
  nv::mean_cvar objective;
  bool by_row = false;
  bool whole = true;
  double correlation = 0;
  double limit_score = -1;  ///< Tight enough to bind, but not so tight that the limits alone decide the plan.
  std::uint64_t seed = 0;
};

inline constexpr std::array<variant, 4> variants{{
    {.name = "beta95", .objective = {.beta = 0.95}, .correlation = 0.4, .seed = 1},
    {.name = "beta50",
     .objective = {.beta = 0.5},
     .by_row = true,
     .whole = false,
     .correlation = 0.05,
     .limit_score = -0.5,
     .seed = 2},
    {.name = "beta99",
     .objective = {.beta = 0.99, .lambda = 0.5},
     .whole = false,
     .correlation = 0.7,
     .seed = 3},
    {.name = "beta90",
     .objective = {.beta = 0.9, .lambda = 3, .loss = nv::loss::total_cost},
     .by_row = true,
     .correlation = 0.4,
     .limit_score = 0,
     .seed = 4},
}};

struct model_size {
  Eigen::Index products = 0;
  Eigen::Index scenarios = 0;
  int limits = 0;
};

struct shop_case {
  nv::assortment shop;
  nv::scenarios history;  ///< Owns its matrix.
  nv::mean_cvar objective;

  [[nodiscard]] double cells() const { return static_cast<double>(history.count() * history.products()); }
};

inline shop_case synthetic_case(const model_size& size, const variant& kind) {
  const support::synthetic_shop maker({.products = size.products,
                                       .scenarios = size.scenarios,
                                       .limits = size.limits,
                                       .correlation = kind.correlation,
                                       .whole = kind.whole,
                                       .limit_score = kind.limit_score,
                                       .seed = kind.seed});
  return {maker.shop(),
          kind.by_row ? nv::scenarios{maker.demand<row_major>()} : nv::scenarios{maker.demand()},
          kind.objective};
}

/// Ten items in each shop, a shelf for each shop, a budget and an oven for each item.
inline shop_case chain_case(Eigen::Index shops, Eigen::Index days, const variant& kind) {
  const support::synthetic_chain maker({.shops = shops,
                                        .scenarios = days,
                                        .correlation = kind.correlation,
                                        .whole = kind.whole,
                                        .limit_score = kind.limit_score,
                                        .seed = kind.seed});
  return {maker.shop(),
          kind.by_row ? nv::scenarios{maker.demand<row_major>()} : nv::scenarios{maker.demand()},
          kind.objective};
}

/// "restaurant" or "bakery". The variant gives the objective and the storage order.
inline shop_case shared_case(const std::string& name, const variant& kind) {
  support::shared_shop data = support::read_shared_shop(name);
  return {data.shop,
          kind.by_row ? nv::scenarios{row_major(data.demand)} : nv::scenarios{std::move(data.demand)},
          kind.objective};
}

}  // namespace bench
