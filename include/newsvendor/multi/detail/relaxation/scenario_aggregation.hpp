#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/problem/evaluation.hpp>

namespace newsvendor::detail {

/// Where the master puts a group's mean loss: under α, on it, or over it and so in the tail.
enum class tail_side : std::uint8_t { below, on, above };

struct group_member {
  Eigen::Index scenario = 0;
  double share = 0;  ///< Of its group's capacity.
};

/// Scenarios that share one row of the master, for their mean loss.
struct scenario_group {
  std::size_t first = 0;
  std::size_t size = 0;
  double capacity = 0;
  double mean_loss = 0;  ///< At the orders that it was formed for.
  tail_side side = tail_side::below;
};

/// The pooling of the open scenarios. Those in no group are taken to lie below α. Pooling can only understate
/// the risk, and does not where no group has losses on both sides of α.
class scenario_aggregation {
 public:
  [[nodiscard]] Eigen::Index size() const { return std::ssize(groups_); }
  [[nodiscard]] std::span<const scenario_group> all() const { return groups_; }
  [[nodiscard]] std::span<const group_member> members() const { return members_; }
  [[nodiscard]] std::span<const group_member> members(const scenario_group& group) const {
    return members().subspan(group.first, group.size);
  }
  [[nodiscard]] Eigen::Index tied() const {
    return std::ranges::count(groups_, tail_side::on, &scenario_group::side);
  }
  void set_side(Eigen::Index group, tail_side side) { groups_[static_cast<std::size_t>(group)].side = side; }

  void clear() {
    groups_.clear();
    members_.clear();
    last_margin_.resize(0);
  }

  /// Regroups so that the pooling is exact at these orders, and fine near α. With `may_merge`, scenarios that
  /// lie far from α, on the side where the master has them, lose their own groups. The last duals stay
  /// possible either way, so the master's value cannot fall.
  void refine(const scenario_model& model, const evaluated_orders& at, bool may_merge) {
    const bool fresh = last_margin_.size() == 0;
    margin_ = at.losses.array() - at.threshold;
    const auto singles = static_cast<std::size_t>(least_singles + tied());
    reach_ = fresh ? first_reach * (margin_.max(0) * model.capacity.array()).sum()
                   : std::max(next_movement * movement(), fastest_shrink * reach_);
    // The nearest scenarios keep their rows however little moves, or nothing would stop the next step.
    distances_.clear();
    for (const group_member& member : members_) {
      distances_.push_back(std::abs(margin_[member.scenario]));
    }
    guard_ = std::max(reach_, nth_least(singles + static_cast<std::size_t>(tied() / 2)));
    list_scenarios(fresh, may_merge);
    form_groups(model, at, singles);
    if (fresh) {
      choose_sides(model);
    }
    last_margin_.swap(margin_);
  }

 private:
  // These trade the size of the master against the number of rounds. They were tuned on the benchmarks, and
  // none affects the answer.
  static constexpr Eigen::Index least_singles =
      4;  ///< Scenarios next to α that get a row each, beyond the tied.
  static constexpr std::size_t least_pool = 4;  ///< A smaller one is broken up.
  static constexpr double first_reach = 0.2;    ///< Of the mean excess over α.
  static constexpr double next_movement = 0.5;  ///< Of the last round's.
  static constexpr double fastest_shrink = 0.15;

  struct listed {
    Eigen::Index scenario = 0;
    std::size_t origin = 0;  ///< Its old group, or one of the two numbers after the last.
    double distance = 0;
  };

  [[nodiscard]] tail_side side_of(Eigen::Index scenario) const {
    return static_cast<tail_side>(static_cast<int>(margin_[scenario] >= 0) +
                                  static_cast<int>(margin_[scenario] > 0));
  }

  /// How far the grouped scenarios have moved against α since the last round, on average.
  [[nodiscard]] double movement() const {
    double sum = 0;
    for (const group_member& member : members_) {
      sum += std::abs(margin_[member.scenario] - last_margin_[member.scenario]);
    }
    return sum / std::max(1.0, static_cast<double>(members_.size()));
  }

  /// Sorts the scenarios into `deep_`, which are safely in the tail, `doubtful_`, and the rest.
  void list_scenarios(bool fresh, bool may_merge) {
    deep_.clear();
    doubtful_.clear();
    grouped_.setConstant(margin_.size(), false);
    for (std::size_t origin = 0; origin < groups_.size(); ++origin) {
      const scenario_group& group = groups_[origin];
      for (const group_member& member : members(group)) {
        const double distance = std::abs(margin_[member.scenario]);
        const double reach = group.size == 1 ? guard_ : reach_;
        grouped_[member.scenario] = true;
        if (!may_merge || !(distance > reach) || side_of(member.scenario) != group.side) {
          doubtful_.push_back({member.scenario, origin, distance});
        } else if (group.side == tail_side::above) {
          deep_.push_back(member.scenario);
        }
      }
    }
    shortlist_.resize(margin_.size());
    Eigen::Index count = 0;
    for (Eigen::Index scenario = 0; scenario < margin_.size(); ++scenario) {
      shortlist_[count] = scenario;
      count += static_cast<Eigen::Index>(margin_[scenario] >= -reach_) &
               static_cast<Eigen::Index>(!grouped_[scenario]);
    }
    for (const Eigen::Index scenario : shortlist_.head(count)) {
      if (fresh && margin_[scenario] > reach_) {
        deep_.push_back(scenario);
      } else {
        doubtful_.push_back({scenario, groups_.size(), std::abs(margin_[scenario])});
      }
    }
  }

  /// The doubtful scenarios nearest to α get a group each. The others stay with those of their old group that
  /// lie on the same side.
  void form_groups(const scenario_model& model, const evaluated_orders& at, std::size_t singles) {
    old_groups_.swap(groups_);
    old_groups_.push_back({.side = tail_side::below});
    groups_.clear();
    members_.clear();
    distances_.resize(doubtful_.size());
    std::ranges::transform(doubtful_, distances_.begin(), &listed::distance);
    const double single_distance = nth_least(singles);
    for (auto first = doubtful_.begin(); first != doubtful_.end();) {
      const std::size_t origin = first->origin;
      const auto last =
          std::find_if(first, doubtful_.end(), [&](const listed& one) { return one.origin != origin; });
      const std::size_t first_group = groups_.size();
      for (std::vector<Eigen::Index>& pool : pools_) {
        pool.clear();
      }
      for (const listed& one : std::span(first, last)) {
        if (one.distance <= single_distance && singles > 0) {
          --singles;
          add_group(model, at, std::span(&one.scenario, 1), old_groups_[origin].side);
        } else {
          pools_.at(static_cast<std::size_t>(side_of(one.scenario))).push_back(one.scenario);
        }
      }
      for (const std::vector<Eigen::Index>& pool : pools_) {
        if (pool.size() < least_pool) {
          for (const Eigen::Index& scenario : pool) {
            add_group(model, at, std::span(&scenario, 1), old_groups_[origin].side);
          }
        } else {
          add_group(model, at, pool, old_groups_[origin].side);
        }
      }
      if (old_groups_[origin].side == tail_side::on) {
        leave_one_tied(std::span(groups_).subspan(first_group), at.threshold);
      }
      first = last;
    }
    add_group(model, at, deep_, tail_side::above);
  }

  double nth_least(std::size_t count) {
    if (distances_.size() <= count) {
      return infinity();
    }
    const auto nth = distances_.begin() + static_cast<std::ptrdiff_t>(count - 1);
    std::ranges::nth_element(distances_, nth);
    return *nth;
  }

  void add_group(const scenario_model& model, const evaluated_orders& at,
                 std::span<const Eigen::Index> scenarios, tail_side side) {
    scenario_group group{.first = members_.size(), .size = scenarios.size(), .side = side};
    for (const Eigen::Index scenario : scenarios) {
      group.capacity += model.capacity[scenario];
    }
    double mean_margin = 0;
    for (const Eigen::Index scenario : scenarios) {
      members_.push_back({scenario, model.capacity[scenario] / group.capacity});
      mean_margin += members_.back().share * margin_[scenario];
    }
    group.mean_loss = at.threshold + mean_margin;
    if (!scenarios.empty()) {
      groups_.push_back(group);
    }
  }

  /// A basis has room for only one of the parts of a tied group on α.
  static void leave_one_tied(std::span<scenario_group> parts, double threshold) {
    for (scenario_group& part : parts) {
      part.side = part.mean_loss > threshold ? tail_side::above : tail_side::below;
    }
    if (!parts.empty()) {
      std::ranges::min_element(parts, {}, [&](const scenario_group& part) {
        return std::abs(part.mean_loss - threshold);
      })->side = tail_side::on;
    }
  }

  /// Without a master yet: fills the tail with the worst groups.
  void choose_sides(const scenario_model& model) {
    std::ranges::sort(groups_, std::ranges::greater{}, &scenario_group::mean_loss);
    double room = model.open_weight();
    for (scenario_group& group : groups_) {
      if (model.threshold) {
        group.side = group.mean_loss > *model.threshold ? tail_side::above : tail_side::below;
      } else if (room > 0) {
        room -= group.capacity;
        group.side = room > 0 && &group != &groups_.back() ? tail_side::above : tail_side::on;
      } else {
        group.side = tail_side::below;
      }
    }
  }

  std::vector<scenario_group> groups_;
  std::vector<group_member> members_;
  Eigen::ArrayXd margin_;  ///< Each loss less α.
  Eigen::ArrayXd last_margin_;
  double reach_ = 0;  ///< A scenario this near α may cross it in the next round.
  double guard_ = 0;  ///< One this near keeps a row of its own.

  std::vector<scenario_group> old_groups_;
  std::vector<listed> doubtful_;
  std::vector<Eigen::Index> deep_;
  std::array<std::vector<Eigen::Index>, 3> pools_;
  std::vector<double> distances_;
  Eigen::ArrayX<bool> grouped_;
  Eigen::VectorX<Eigen::Index> shortlist_;
};

}  // namespace newsvendor::detail
