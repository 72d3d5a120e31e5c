#pragma once

// Chains of any size, for tests and benchmarks: every shop sells the same items from a shelf of its own, and
// all share a budget and an oven for each item.

#include <Eigen/Core>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <newsvendor/multi/assortment.hpp>

#include "support/model.hpp"
#include "support/seeded_random.hpp"

namespace support {

struct chain_recipe {
  Eigen::Index shops = 100;
  Eigen::Index items = 10;
  Eigen::Index scenarios = 365;
  double correlation = 0.4;  ///< Of the logarithms of demand in two shops.
  bool whole = true;         ///< Whether demand and the shelves are whole units, and every item takes one.
  double limit_score = -1;   ///< The limits allow about the demand at this normal score.
  int limits_in_shop = 1;    ///< The shelf, and then limits on some of its items.
  std::uint64_t seed = 0;
};

/// Demand is lognormal. Shops differ in size by a factor of four, and an item has the same prices in all.
class synthetic_chain {
 public:
  explicit synthetic_chain(const chain_recipe& recipe)
      : recipe_(recipe), medians_(recipe.shops * recipe.items), spreads_(medians_.size()) {
    seeded_random random(recipe.seed);
    std::vector<nv::product> items;
    std::vector<double> popularity;
    chain_.limits.push_back({.name = "budget"});
    for (Eigen::Index item = 0; item < recipe.items; ++item) {
      nv::product& made = items.emplace_back(nv::product{.cost = random.uniform(1, 4)});
      made.price = made.cost * random.uniform(1.5, 3);
      made.salvage = made.cost * random.uniform(0, 0.5);
      made.shortage_penalty = random.chance(0.5) ? made.cost * random.uniform(0, 0.5) : 0;
      popularity.push_back(15 * std::pow(6, random.uniform()));
      chain_.limits.push_back({.name = "oven" + std::to_string(item)});
    }
    for (Eigen::Index shop = 0, index = 0; shop < recipe.shops; ++shop) {
      const double size = std::pow(2, random.uniform(-1, 1));
      for (std::size_t item = 0; item < items.size(); ++item, ++index) {
        chain_.products.push_back(items[item]);
        medians_[index] = size * popularity[item] * random.uniform(0.7, 1.3);
        spreads_[index] = random.uniform(0.2, 0.6);
        add_use(chain_.limits[0], index, items[item].cost, 0.84);
        add_use(chain_.limits[1 + item], index, 1, 0.85 + 0.05 * static_cast<double>(item % 4));
      }
      add_limits_of(shop, random);
    }
  }

  [[nodiscard]] const nv::assortment& shop() const { return chain_; }

  /// The same numbers in either storage order.
  template <nv::dense_matrix Matrix = Eigen::MatrixXd>
  [[nodiscard]] Matrix demand() const {
    const double local = std::sqrt((1 - recipe_.correlation) / 3);
    const double own = std::sqrt(1 - recipe_.correlation - local * local);
    seeded_random random(~recipe_.seed);
    const auto draw = [&](double size) -> Eigen::ArrayXd {
      return Eigen::ArrayXd::NullaryExpr(recipe_.scenarios, [&] { return size * random.normal(); });
    };
    const Eigen::ArrayXd busyness = draw(std::sqrt(recipe_.correlation));
    Matrix units(recipe_.scenarios, medians_.size());
    for (Eigen::Index index = 0; index < medians_.size();) {
      const Eigen::ArrayXd mood = busyness + draw(local);
      for (Eigen::Index item = 0; item < recipe_.items; ++item, ++index) {
        const Eigen::ArrayXd values = medians_[index] * (spreads_[index] * (mood + draw(own))).exp();
        units.col(index) = recipe_.whole ? values.round().eval() : values;
      }
    }
    return units;
  }

  [[nodiscard]] model as_model() const { return {.shop = chain_, .demand = demand()}; }

 private:
  void add_use(nv::limit& rule, Eigen::Index index, double amount, double share) const {
    rule.uses.push_back({.product = static_cast<std::size_t>(index), .amount = amount});
    rule.bound += share * amount * medians_[index] * std::exp(recipe_.limit_score * spreads_[index]);
  }

  void add_limits_of(Eigen::Index shop, seeded_random& random) {
    for (int number = 0; number < recipe_.limits_in_shop; ++number) {
      nv::limit rule{.name = "shelf" + std::to_string(shop) + '.' + std::to_string(number)};
      const double share = random.uniform(0.7, 1);
      for (Eigen::Index item = 0; item < recipe_.items; ++item) {
        if (number == 0 || random.chance(0.4)) {
          add_use(rule, shop * recipe_.items + item, recipe_.whole ? 1 : random.uniform(0.5, 2), share);
        }
      }
      rule.bound = recipe_.whole ? std::round(rule.bound) : rule.bound;
      chain_.limits.push_back(rule);
    }
  }

  chain_recipe recipe_;
  nv::assortment chain_;
  Eigen::VectorXd medians_;
  Eigen::VectorXd spreads_;
};

}  // namespace support
