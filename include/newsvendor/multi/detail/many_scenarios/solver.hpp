#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include <newsvendor/multi/detail/many_scenarios/binned_model.hpp>
#include <newsvendor/multi/detail/problem/evaluation.hpp>
#include <newsvendor/multi/detail/relaxation/solver.hpp>

namespace newsvendor::detail {

/// Whether a sample of the scenarios can be small against the whole and still say where the optimum is.
inline bool has_very_many_scenarios(const scenarios& history) {
  constexpr Eigen::Index least = 50'000;
  constexpr Eigen::Index least_for_each_product = 100;
  return history.count() >= std::max(least, least_for_each_product * history.products());
}

/// Rows drawn evenly by probability. They come in short runs, which share cache lines, at scattered offsets,
/// which do not fall in step with a weekly pattern.
inline std::vector<Eigen::Index> sample_rows(const scenarios& history, Eigen::Index size) {
  constexpr Eigen::Index run = 8;
  const Eigen::Index runs = block_count(size, run);
  const double spacing = 1 / static_cast<double>(history.count());
  const double room = 1 / static_cast<double>(runs) - run * spacing;
  std::vector<Eigen::Index> rows;
  Eigen::Index row = 0;
  double before = 0;
  for (Eigen::Index number = 0; number < runs; ++number) {
    const auto place = static_cast<double>(number);
    double level = place / static_cast<double>(runs) + room * std::fmod(place * std::numbers::phi, 1.0);
    for (Eigen::Index member = 0; member < run; ++member, level += spacing) {
      for (; history.weighted() && row + 1 < history.count() && before + history.probability(row) <= level;
           ++row) {
        before += history.probability(row);
      }
      rows.push_back(history.weighted()
                         ? row
                         : std::min(static_cast<Eigen::Index>(level / spacing), history.count() - 1));
    }
  }
  return rows;
}

/// Solves a model of very many scenarios in a few passes over them. A sample says about where the optimum is;
/// a binned model that is accurate there gives orders and a bound; and a pass prices those orders truly. If
/// value and bound do not meet, the next binned model is focused on the new orders.
class binned_solver {
 public:
  /// The demand must have been checked.
  binned_solver(const assortment& shop, const scenarios& history, const risk_measure& risk,
                const any_simplex& simplex, const search_control& control)
      : shop_(&shop),
        history_(&history),
        risk_(risk),
        simplex_(&simplex),
        control_(&control),
        team_{control.options().threads},
        space_(continuous_space(shop)) {}

  struct result {
    proven_orders best;  ///< `stalled` if the scenarios resist pooling.
    money_scale scale;
    Eigen::VectorXd losses;  ///< Of the best orders, if the goal involves the risk.
  };

  result minimise(const goal& aim) {
    constexpr int most_attempts = 4;
    result found;
    const auto report = [&](const proven_orders& /*on_the_pooled_model*/) {
      control_->report(found.best.value, found.best.bound, aim.sense());
    };
    proven_orders next = solve_sample(aim);
    if (!next.found()) {
      found.best.status = next.status;
      return found;
    }
    price(aim, next.orders);
    Eigen::Index band = std::max(least_band, history_->count() / band_share);
    for (int attempt = 0; attempt < most_attempts; ++attempt, band *= 2) {
      refocus(aim, band);
      const scenario_model model = binned_model(*shop_, *history_, risk_, focus_, team_);
      found.scale = money_scale(model, aim);
      relaxation_solver solver(model, *simplex_, *control_);
      solver.start_from(point_.orders);
      keep_if_best(model, aim, found);
      const double gap = control_->options().gap.value_or(optimal_gap);
      next = solver.minimise(space_, aim, {.gap = gap / 10, .after_round = report});
      if (next.status == status::infeasible) {
        return {.best = std::move(next), .scale = found.scale, .losses = {}};
      }
      if (next.bound > found.best.bound) {
        found.best.bound = next.bound;
        found.best.limit_prices = next.limit_prices;
      }
      if (next.found()) {
        narrow_bins(next.orders);
        price(aim, next.orders);
        keep_if_best(model, aim, found);
      }
      report(next);
      const bool closed = found.scale.closes(found.best.value, found.best.bound, gap);
      if (const std::optional<status> end = closed ? status::optimal : control_->interruption()) {
        found.best.status = *end;
        break;
      }
    }
    return found;
  }

 private:
  // The sample and the band of open scenarios are each one scenario in so many, within a lower limit. That is
  // small enough to cost less than a pass over the matrix, and large enough that one attempt usually does.
  static constexpr Eigen::Index least_sample = 4096;
  static constexpr Eigen::Index sample_share = 64;
  static constexpr Eigen::Index least_band = 2048;
  static constexpr Eigen::Index band_share = 40;
  /// Of the profit. A larger total cost would drown the digits of their sum.
  static constexpr double largest_cost_share = 10;

  proven_orders solve_sample(const goal& aim) {
    constexpr double rough_gap = 1e-5;  // The sample's own error is larger.
    const std::vector<Eigen::Index> rows =
        sample_rows(*history_, std::max(least_sample, history_->count() / sample_share));
    const scenarios sample(
        gather_rows(history_->demand(), rows, Eigen::ArrayXd::Zero(history_->products()), team_));
    const scenario_model model = exact_model(*shop_, sample, risk_, team_, false);
    relaxation_solver solver(model, *simplex_, *control_);
    proven_orders rough = solver.minimise(space_, aim, {.gap = rough_gap});
    if (!rough.found() && aim.has_condition()) {
      rough = solver.minimise(space_, aim.condition(), {.gap = rough_gap});
    }
    focus_.width.resize(model.size());
    for (Eigen::Index index = 0; index < model.size() && rough.found(); ++index) {
      constexpr double share_of_spread = 0.2;
      const demand_curve& curve = model[index].demand;
      const double spread = curve.total_loss({.low = 1, .high = 1}, curve.quantile(0.5));
      focus_.width[index] = share_of_spread * (spread > 0 ? spread : std::max(model[index].scale, 1.0));
    }
    return rough;
  }

  [[nodiscard]] double mean_of(const Eigen::VectorXd& values) const {
    return history_->weighted() ? history_->probabilities().dot(values) : values.mean();
  }

  void price(const goal& aim, const Eigen::VectorXd& orders) {
    point_.orders = orders;
    point_.use = limit_use(space_, orders);
    const loss kind = aim.involves_risk() ? risk_.loss : loss::net_loss;
    point_.losses = scenario_losses(*shop_, *history_, orders, kind, team_);
    if (kind != loss::total_cost) {
      point_.profit = -mean_of(kind == loss::net_loss
                                   ? point_.losses
                                   : scenario_losses(*shop_, *history_, orders, loss::net_loss, team_));
    } else if (const double cost = mean_of(point_.losses);
               perfect_profit_ && cost <= largest_cost_share * *perfect_profit_) {
      point_.profit = *perfect_profit_ - cost;
    } else {
      point_.profit = -mean_of(scenario_losses(*shop_, *history_, orders, loss::net_loss, team_));
      perfect_profit_ = cost <= largest_cost_share * std::abs(point_.profit)
                            ? std::optional(point_.profit + cost)
                            : std::nullopt;
    }
    if (!aim.involves_risk()) {
      return;
    }
    if (capacity_.size() == 0) {
      capacity_ = history_->probabilities().unaryExpr(
          [&](double chance) { return chance > 0 ? risk_.capacity(chance) : 0; });
    }
    find_risk(capacity_, 0, risk_.threshold, finder_, point_);
  }

  void keep_if_best(const scenario_model& model, const goal& aim, result& found) const {
    if (feasibility_test(model, aim).passes(space_, point_) && found.best.offer(aim, point_) &&
        aim.involves_risk()) {
      found.losses = point_.losses;
    }
  }

  /// The next orders will differ from these by much less than these do from the last.
  void narrow_bins(const Eigen::VectorXd& orders) {
    constexpr double shrink = 0.125;
    focus_.width = shrink * focus_.width.max((orders - point_.orders).array().abs());
  }

  /// Opens about `band` scenarios nearest to α, and any that were on the wrong side of it.
  void refocus(const goal& aim, Eigen::Index band) {
    const Eigen::Index count = history_->count();
    focus_.stock = point_.orders.array() + stock_on_hand(*shop_);
    focus_.settled.setConstant(count, false);
    if (!aim.involves_risk()) {
      focus_.open.assign(1, 0);  // A model has at least one.
      return;
    }
    const Eigen::Index stride = 1 + band / least_band;
    Eigen::ArrayXd distances =
        (point_.losses(Eigen::seq(0, count - 1, stride)).array() - point_.threshold).abs();
    const auto nth = distances.begin() + std::min(band / stride, distances.size() - 1);
    std::ranges::nth_element(distances, nth);
    const double reach = *nth;
    const std::vector<Eigen::Index> was_open = std::exchange(focus_.open, {});
    auto earlier = was_open.begin();
    for (Eigen::Index row = 0; row < count; ++row) {
      const double margin = point_.losses[row] - point_.threshold;
      const bool stays = earlier != was_open.end() && *earlier == row;
      earlier += stays ? 1 : 0;
      if ((stays || std::abs(margin) <= reach) && capacity_[row] > 0) {
        focus_.open.push_back(row);
      } else {
        focus_.settled[row] = margin > 0;
      }
    }
    if (focus_.open.empty()) {  // A shortfall's target may lie among scenarios of weight 0.
      Eigen::Index row = 0;
      capacity_.maxCoeff(&row);
      focus_.open.push_back(row);
      focus_.settled[row] = false;
    }
  }

  const assortment* shop_;
  const scenarios* history_;
  risk_measure risk_;
  const any_simplex* simplex_;
  const search_control* control_;
  workers team_;
  feasible_set space_;
  Eigen::VectorXd capacity_;
  std::optional<double>
      perfect_profit_;  ///< The expected profit plus the total cost, which no order changes.
  var_threshold finder_;
  evaluated_orders point_;  ///< The latest orders, priced over all the scenarios.
  model_focus focus_;
};

}  // namespace newsvendor::detail
