#pragma once

// One seed's model and its judgement. A simplex itself errs on a badly scaled LP, so Clp is asked only about
// well-scaled models, whose rescaled twins have the same optimum. A lopsided model has no such twin: there a
// plan is wrong if it breaks a rule, or if other orders that keep every rule beat its bound.

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "support/random_models.hpp"
#include "support/referee.hpp"
#include "support/solving.hpp"

namespace soak {

namespace nv = newsvendor;

enum class disguise { none, twin, lopsided, repeated, chain, steep };

struct trial_kind {
  std::string_view name;
  soak::disguise disguise;
  support::model_shape shape;
};

inline const trial_kind& kind_of(std::uint64_t seed) {
  static constexpr support::model_shape crowded{
      .most_products = 4, .most_scenarios = 15, .most_limits = 12, .typical_demand = 4};
  static constexpr trial_kind larger{
      "larger", disguise::twin, {.most_products = 15, .most_scenarios = 300, .most_limits = 8}};
  static constexpr std::array<trial_kind, 10> kinds{
      {{"well scaled", disguise::none, {}},
       {"rescaled", disguise::twin, {}},
       {"rescaled", disguise::twin, {}},
       {"rescaled", disguise::twin, {}},
       {"many ties and limits", disguise::none, crowded},
       {"many ties and limits, rescaled", disguise::twin, crowded},
       {"lopsided", disguise::lopsided, {}},
       {"lopsided", disguise::lopsided, {}},
       {"packs", disguise::none, support::small_with_packs},
       {"packs, rescaled", disguise::twin, support::small_with_packs}}};
  static constexpr trial_kind repeated{
      "repeated", disguise::repeated, {.most_products = 4, .most_scenarios = 600}};
  static constexpr trial_kind chain{"identical shops", disguise::chain, {}};
  static constexpr support::model_shape with_terms{.most_products = 5,
                                                   .most_scenarios = 12,
                                                   .chance_of_packs = 0.4,
                                                   .typical_demand = 10,
                                                   .with_terms = true};
  static constexpr trial_kind terms{"terms", disguise::none, with_terms};
  static constexpr trial_kind rescaled_terms{"terms, rescaled", disguise::twin, with_terms};
  if (seed % 20 == 11 || seed % 20 == 12) {
    return seed % 20 == 11 ? terms : rescaled_terms;
  }
  static constexpr support::model_shape seventy_shops{.most_products = 3, .most_scenarios = 8, .shops = 70};
  static constexpr trial_kind own_limits{"shops with limits of their own", disguise::none, seventy_shops};
  static constexpr trial_kind rescaled_own_limits{"shops with limits of their own, rescaled",
                                                  disguise::twin,
                                                  {.most_products = 6, .most_scenarios = 5, .shops = 100}};
  static constexpr trial_kind steep{"a huge lambda or penalty", disguise::steep, {}};
  if (seed % 250 == 4) {
    return seed % 500 == 4 ? own_limits : rescaled_own_limits;
  }
  if (seed % 20 == 13) {
    return steep;
  }
  if (seed % 500 == 3) {
    return chain;
  }
  if (seed % 500 == 2) {
    return repeated;
  }
  return seed % 100 == 1 ? larger : kinds.at(seed % kinds.size());
}

class trial {
 public:
  explicit trial(std::uint64_t seed)
      : kind_(&kind_of(seed)), original_(support::random_model(seed, kind_->shape)) {
    if (kind_->disguise == disguise::twin) {
      posed_ = support::rescaled_twin(original_, seed);
    } else if (kind_->disguise == disguise::lopsided) {
      original_.set_condition(std::nullopt);
      posed_.restated = support::lopsided_model(original_, seed);
    } else if (kind_->disguise == disguise::steep) {
      posed_.restated = support::steep_model(original_, seed);
    } else if (kind_->disguise == disguise::repeated) {
      posed_.restated = support::repeated_model(original_, many_scenarios, seed % 1000 == 2);
    } else if (kind_->disguise == disguise::chain) {
      posed_ = support::chain_of_shops(original_, many_products);
    } else {
      posed_.restated = original_;
    }
  }

  [[nodiscard]] std::string_view kind() const { return kind_->name; }
  [[nodiscard]] const support::model& posed() const { return posed_.restated; }
  [[nodiscard]] nv::plan solve() const { return support::solve_model(posed(), support::to_the_optimum); }

  [[nodiscard]] std::string faults_of(const nv::plan& found) const {
    if (kind_->disguise == disguise::steep) {
      return support::steep_faults(original_, posed(), found);
    }
    const support::verdict known = verdict_on(original_);
    return kind_->disguise == disguise::lopsided ? lopsided_faults(known.feasible, found)
                                                 : faults_against(known, posed(), found, posed_.money);
  }

 private:
  /// Enough that the solver starts from a sample of them.
  static constexpr Eigen::Index many_scenarios = 60'000;
  /// Enough that the solver starts with Newton's method.
  static constexpr std::size_t many_products = 400;
  [[nodiscard]] std::string lopsided_faults(bool feasible, const nv::plan& found) const {
    support::fault_list faults;
    faults.add(faults_within(posed(), found));
    faults.expect(found.status == (feasible ? nv::status::optimal : nv::status::infeasible),
                  "the status is " + std::string(to_string(found.status)));
    const Eigen::VectorXd rival = support::solve_whole_lp<nv::clp_simplex>(posed()).orders;
    if (found.orders.size() > 0 && rival.size() > 0 && !broken_rule(posed(), rival, support::rival_slack)) {
      const support::true_figures truth = figures_by_definition(posed(), rival);
      const support::wide noise =
          support::figure_rounding * (truth.turnover * leverage(posed()) + std::abs(truth.objective));
      faults.expect_between("the bound's lead over Clp's orders",
                            posed().sense() * (found.bound - truth.objective), -noise, support::unlimited);
    }
    return faults.text();
  }

  const trial_kind* kind_;
  support::model original_;
  support::twin posed_;
};

}  // namespace soak
