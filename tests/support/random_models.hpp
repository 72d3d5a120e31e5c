#pragma once

// Small seeded models of every awkward kind: ties, duplicate scenarios, one scenario, products that never
// sell, weights of 0, beta = 0, lambda = 0, thin tails, and equal, redundant, empty and conflicting limits.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "support/model.hpp"
#include "support/random_terms.hpp"
#include "support/referee.hpp"
#include "support/seeded_random.hpp"

namespace support {

struct model_shape {
  int most_products = 6;
  int most_scenarios = 40;
  int most_limits = 4;
  double chance_of_packs = 0;  ///< For each product. One with packs gets a max_order, so a search is finite.
  int typical_demand = 30;
  bool with_terms = false;
  int shops = 1;  ///< With more, each has up to `most_products`, and one to three limits of its own.
};

/// Few enough whole packs that a plain search ends at once.
inline constexpr model_shape small_with_packs{
    .most_products = 4, .most_scenarios = 12, .chance_of_packs = 0.7, .typical_demand = 10};

class model_maker {
 public:
  model_maker(std::uint64_t seed, const model_shape& shape)
      : random_(seed), shape_(shape), whole_(random_.chance(0.5)) {}

  model make() && {
    const int each = random_.whole(1, shape_.most_products);
    const int products = each * shape_.shops;
    anchor_.resize(products);
    for (Eigen::Index index = 0; index < products; ++index) {
      add_product(index);
    }
    make_demand(products);
    make_weights();
    for (int count = random_.whole(0, shape_.most_limits); count > 0; --count) {
      add_limit(0, products, chance_of_clash);
    }
    for (int shop = 0; shape_.shops > 1 && shop < shape_.shops; ++shop) {
      for (int count = random_.one_of({1, 1, 2, 3}); count > 0; --count) {
        add_limit(shop * each, each, chance_of_clash / shape_.shops);
      }
    }
    if (shape_.with_terms) {
      add_random_terms(made_.shop, anchor_, shape_.typical_demand, random_);
    }
    make_objective();
    return made_;
  }

 private:
  static constexpr double chance_of_clash = 0.06;

  /// Whole numbers make ties.
  double number(double low, double high) {
    const double value = random_.uniform(low, high);
    return whole_ ? std::round(value) : value;
  }

  double sometimes(double probability, double low, double high) {
    return random_.chance(probability) ? number(low, high) : 0;
  }

  void add_product(Eigen::Index index) {
    const double size = shape_.typical_demand;
    nv::product item{.cost = number(1, 8)};
    item.price = item.cost + number(1, 10);
    item.salvage = random_.chance(0.4) ? 0 : item.cost - number(1, 9);
    item.shortage_penalty = sometimes(0.5, 0, 6);
    if (index > 0 && random_.chance(0.15)) {
      item = made_.shop.products.back();
    }
    item.on_hand = sometimes(0.2, 0, size);
    item.min_order = sometimes(0.2, 0, size / 2);
    item.pack_size = random_.chance(shape_.chance_of_packs) ? random_.one_of({1.0, 2.0, 2.5, 3.0, 6.0}) : 0;
    item.max_order = item.pack_size > 0 || random_.chance(0.25)
                         ? item.min_order + sometimes(0.95, 0, 2 * size)
                         : std::numeric_limits<double>::infinity();
    anchor_[index] = std::clamp(sometimes(0.9, 0, size), item.min_order, item.max_order);
    if (item.pack_size > 0) {
      anchor_[index] = std::ceil(anchor_[index] / item.pack_size) * item.pack_size;
      item.max_order = random_.chance(0.98) ? std::max(item.max_order, anchor_[index]) : item.max_order;
    }
    made_.shop.products.push_back(item);
  }

  void make_demand(int products) {
    const int days = random_.chance(0.06) ? 1 : random_.whole(2, shape_.most_scenarios);
    Eigen::VectorXd busyness(days);
    std::ranges::generate(busyness, [&] { return random_.normal(); });
    made_.demand.resize(days, products);
    for (auto column : made_.demand.colwise()) {
      const double level = random_.chance(0.08) ? 0 : shape_.typical_demand * random_.uniform(0.1, 1.2);
      const double shared = random_.one_of({0.0, 0.5, -0.5});
      const double own = random_.one_of({0.0, 0.1, 0.4, 0.4, 1.0});
      const double step = random_.one_of({1.0, 1.0, 5.0});
      for (Eigen::Index day = 0; day < days; ++day) {
        const double units = level * std::exp(shared * busyness[day] + own * random_.normal());
        column[day] = whole_ ? step * std::round(units / step) : units;
      }
    }
    const double repeats = random_.one_of({0.0, 0.0, 0.5});
    for (int day = 1; day < days; ++day) {
      if (random_.chance(repeats)) {
        made_.demand.row(day) = made_.demand.row(random_.whole(0, day - 1));
      } else if (random_.chance(0.03)) {
        made_.demand.row(day).setZero();
      }
    }
  }

  void make_weights() {
    if (random_.chance(0.6)) {
      return;
    }
    const bool decaying = random_.chance(0.3);
    made_.weights.resize(made_.demand.rows());
    for (double age = 0; double& weight : made_.weights) {
      weight = decaying ? std::pow(0.75, age++) : sometimes(0.8, 0, 4);
    }
    made_.weights[0] += 1;
  }

  std::vector<nv::usage> make_uses(int first, int count) {
    const double density = random_.one_of({0.4, 1.0});
    const double lowest = random_.chance(0.2) ? -3 : 1;
    std::vector<nv::usage> uses;
    for (int index = first; index < first + count; ++index) {
      if (random_.chance(density)) {
        uses.push_back({.product = static_cast<std::size_t>(index), .amount = number(lowest, 4)});
      }
    }
    if (!uses.empty() && random_.chance(0.05)) {
      uses.push_back(uses.front());
    }
    return uses;
  }

  /// The anchor keeps every limit, but for the few that are moved past it.
  void add_limit(int first, int count, double clashes) {
    std::vector<nv::limit>& limits = made_.shop.limits;
    using enum nv::relation;
    nv::limit rule{
        .name = "limit" + std::to_string(limits.size()),
        .relation = random_.one_of({at_most, at_most, at_most, at_least, equal}),
        .uses = !limits.empty() && random_.chance(0.2) ? limits.back().uses : make_uses(first, count)};
    for (const nv::usage& use : rule.uses) {
      rule.bound += use.amount * anchor_[static_cast<Eigen::Index>(use.product)];
    }
    const double room = rule.relation == equal ? 0 : sometimes(0.6, 0, shape_.typical_demand);
    const double clash = sometimes(clashes, 1, 4 * shape_.typical_demand);
    rule.bound += rule.relation == at_least ? clash - room : room - clash;
    limits.push_back(rule);
  }

  void make_objective() {
    using enum nv::loss;
    const double beta = random_.one_of({0.0, 0.3, 0.5, 0.75, 0.8, 0.9, 0.9, 0.95, 0.99, 0.9999});
    const nv::loss kind =
        random_.one_of({net_loss, net_loss, net_loss, total_cost, total_cost, excess_cost, opportunity_cost});
    const double lambda = random_.one_of({0.0, 0.01, 0.3, 1.0, 1.0, 3.0, 1000.0});
    made_.objective = nv::min_cvar{.beta = beta, .loss = kind};
    const true_figures at_anchor = figures_by_definition(made_, anchor_);
    const auto around = [&](wide figure) {
      return static_cast<double>(figure) +
             (1 + std::abs(static_cast<double>(figure))) * random_.uniform(-0.3, 0.3);
    };
    const double target = around(at_anchor.expected_profit);
    made_.objective = random_.one_of<any_objective>(
        {nv::max_expected_profit{.beta = beta, .loss = kind}, made_.objective, made_.objective,
         nv::mean_cvar{.beta = beta, .lambda = lambda, .loss = kind},
         nv::mean_cvar{.beta = beta, .lambda = lambda, .loss = kind},
         nv::min_shortfall{.target = target, .beta = beta, .loss = kind},
         nv::min_maximal_loss{.beta = beta, .loss = kind}});
    if (random_.chance(0.6)) {
      made_.set_condition(around(made_.has_ceiling() ? at_anchor.cvar : at_anchor.expected_profit));
    }
  }

  seeded_random random_;
  model_shape shape_;
  bool whole_;
  Eigen::VectorXd anchor_;  ///< Orders that the limits, floors and ceilings are placed around.
  model made_;
};

/// A well-scaled model, on which a simplex can be trusted.
inline model random_model(std::uint64_t seed, const model_shape& shape = {}) {
  return model_maker(seed, shape).make();
}

/// Multiplies a product's quantities, and divides its uses of the limits, by `factor`.
inline void scale_quantities(model& given, std::size_t index, double factor) {
  nv::product& item = given.shop.products[index];
  for (double* quantity :
       {&item.min_order, &item.max_order, &item.pack_size, &item.on_hand, &item.min_if_ordered}) {
    *quantity *= factor;
  }
  given.demand.col(static_cast<Eigen::Index>(index)) *= factor;
  for (nv::limit& rule : given.shop.limits) {
    for (nv::usage& use : rule.uses) {
      use.amount /= use.product == index ? factor : 1;
    }
  }
}

inline void scale_prices(nv::product& item, double factor) {
  for (double* money : {&item.price, &item.cost, &item.salvage, &item.shortage_penalty}) {
    *money *= factor;
  }
}

inline void scale_money_of_objective(model& given, double factor) {
  if (const std::optional<double> condition = given.condition()) {
    given.set_condition(*condition * factor);
  }
  if (auto* aim = std::get_if<nv::min_shortfall>(&given.objective)) {
    aim->target *= factor;
  }
}

/// The same model in other units, so that its optimum is `money` times the original's.
struct twin {
  model restated{};
  double money = 1;
};

/// Money, each product's quantity and each limit get a unit of their own, within twelve orders of magnitude.
inline twin rescaled_twin(const model& original, std::uint64_t seed) {
  seeded_random random(~seed);
  twin made{.restated = original, .money = random.magnitude(6)};
  for (std::size_t index = 0; index < original.shop.products.size(); ++index) {
    const double factor = random.magnitude(6);
    scale_quantities(made.restated, index, factor);
    scale_prices(made.restated.shop.products[index], made.money / factor);
    made.restated.shop.products[index].fixed_cost *= made.money;
  }
  for (nv::supplier& source : made.restated.shop.suppliers) {
    for (double* money : {&source.delivery_fee, &source.min_value, &source.free_from}) {
      *money *= made.money;
    }
  }
  for (nv::limit& rule : made.restated.shop.limits) {
    const double factor = random.magnitude(6);
    rule.bound *= factor;
    for (nv::usage& use : rule.uses) {
      use.amount *= factor;
    }
  }
  scale_money_of_objective(made.restated, made.money);
  return made;
}

/// The same model with each scenario repeated until there are at least `rows`, so with the same optimum. The
/// copies come in runs or in rounds: either would mislead a solver that trusted a sample.
inline model repeated_model(const model& original, Eigen::Index rows, bool in_runs) {
  const Eigen::Index days = original.demand.rows();
  const Eigen::Index copies = (rows + days - 1) / days;
  std::vector<Eigen::Index> sources;
  for (Eigen::Index row = 0; row < days * copies; ++row) {
    sources.push_back(in_runs ? row / copies : row % days);
  }
  model made = original;
  made.demand = original.demand(sources, Eigen::indexing::all);
  if (original.weights.size() > 0) {
    made.weights = original.weights(sources);
  }
  return made;
}

/// A chain of identical shops that share the limits, with at least so many products in all. By convexity it
/// does best to treat them alike, so its optimum is the original's times the number of shops.
inline twin chain_of_shops(const model& original, std::size_t products) {
  const std::size_t each = original.shop.products.size();
  const std::size_t shops = (products + each - 1) / each;
  twin made{.restated = original, .money = static_cast<double>(shops)};
  model& chain = made.restated;
  chain.demand = original.demand.replicate(1, static_cast<Eigen::Index>(shops));
  for (std::size_t index = each; index < shops * each; ++index) {
    chain.shop.products.push_back(original.shop.products[index % each]);
  }
  for (nv::limit& rule : chain.shop.limits) {
    rule.bound *= made.money;
    for (const nv::usage& use : std::vector(rule.uses)) {
      for (std::size_t shop = 1; shop < shops; ++shop) {
        rule.uses.push_back({.product = shop * each + use.product, .amount = use.amount});
      }
    }
  }
  scale_money_of_objective(chain, made.money);
  return made;
}

/// A model whose lambda, or the shortage penalty of one product or of all, is between 1e6 and 1e10.
inline model steep_model(const model& original, std::uint64_t seed) {
  seeded_random random(~seed);
  const double steepness = 1e8 * random.magnitude(2);
  const int choice = random.whole(0, 2);
  model made = original;
  if (choice == 0) {
    made.objective = nv::mean_cvar{.beta = made.beta(), .lambda = steepness, .loss = made.loss()};
  }
  for (nv::product& item : made.shop.products) {
    if (choice == 1 || (choice == 2 && &item == &made.shop.products.back())) {
      item.shortage_penalty = steepness;
    }
  }
  return made;
}

/// A model that no choice of units can mend: its products' turnovers span twelve orders of magnitude.
inline model lopsided_model(const model& original, std::uint64_t seed) {
  seeded_random random(~seed);
  model made = original;
  made.set_condition(std::nullopt);
  for (std::size_t index = 0; index < made.shop.products.size(); ++index) {
    scale_quantities(made, index, random.magnitude(3));
    scale_prices(made.shop.products[index], random.magnitude(3));
  }
  return made;
}

}  // namespace support
