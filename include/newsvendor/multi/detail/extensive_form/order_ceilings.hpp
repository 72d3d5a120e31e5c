#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/terms.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/scenarios.hpp>

namespace newsvendor::detail {

/// For each product, an order that some optimal plan does not exceed: the big M that ties it to a binary.
///
/// Every loss rises beyond the largest demand. So the optimal plan with the smallest orders goes further only
/// where a minimum, free delivery or a limit would be lost with one pack less.
class order_ceilings {
 public:
  order_ceilings(const assortment& shop, const scenarios& history) : shop_(&shop) {
    const std::vector<std::size_t> sources = supplier_indices(shop);
    for (std::size_t index = 0; const product& item : shop.products) {
      double largest = 0;
      for (Eigen::Index scenario = 0; scenario < history.count(); ++scenario) {
        const double demand = history.demand()(scenario, static_cast<Eigen::Index>(index));
        largest = history.probability(scenario) > 0 ? std::max(largest, demand) : largest;
      }
      const std::size_t source = sources[index++];
      own_needs_.push_back(
          std::max(largest - item.on_hand,
                   most_asked_of(item, source == no_supplier ? supplier{} : shop.suppliers[source])));
      ceilings_.push_back(item.max_order);
    }
    constexpr int passes = 8;  // One for each link in a chain of limits that tie one product to the next.
    for (int pass = 0; pass < passes; ++pass) {
      tighten();
    }
  }

  /// Infinite if limits let two orders lift each other without end.
  [[nodiscard]] double operator[](std::size_t index) const { return ceilings_[index]; }

 private:
  void tighten() {
    std::vector<double> needs = own_needs_;
    for (const limit& rule : shop_->limits) {
      if (rule.relation != relation::at_most) {
        read_side(rule, 1, needs);
      }
      if (rule.relation != relation::at_least) {
        read_side(rule, -1, needs);
      }
    }
    for (std::size_t index = 0; index < needs.size(); ++index) {
      ceilings_[index] = std::min(ceilings_[index], needs[index] + shop_->products[index].pack_size);
    }
  }

  /// Reads  sign·use ≥ sign·bound.  An order that helps it need not do so alone by more than the others can
  /// hinder, and one that hinders cannot do so by more than the others can help.
  void read_side(const limit& rule, double sign, std::vector<double>& needs) {
    const std::vector<usage> uses = merged(rule.uses);
    double help = -sign * rule.bound;
    double hindrance = sign * rule.bound;
    for (const usage& use : uses) {
      (sign * use.amount > 0 ? help : hindrance) += std::abs(use.amount) * ceilings_[use.product];
    }
    for (const usage& use : uses) {
      if (sign * use.amount > 0) {
        needs[use.product] = std::max(needs[use.product], hindrance / std::abs(use.amount));
      } else {
        const double most = std::max(help, 0.0) / std::abs(use.amount) * (1 + whole_pack_tolerance);
        ceilings_[use.product] = std::min(ceilings_[use.product], most);
      }
    }
  }

  /// One entry for each product, and none of 0.
  static std::vector<usage> merged(std::vector<usage> uses) {
    std::sort(uses.begin(), uses.end(), [](const usage& a, const usage& b) { return a.product < b.product; });
    for (std::size_t at = 1; at < uses.size(); ++at) {
      if (uses[at].product == uses[at - 1].product) {
        uses[at].amount += uses[at - 1].amount;
        uses[at - 1].amount = 0;
      }
    }
    std::erase_if(uses, [](const usage& use) { return use.amount == 0; });
    return uses;
  }

  const assortment* shop_;
  std::vector<double> own_needs_;
  std::vector<double> ceilings_;
};

}  // namespace newsvendor::detail
