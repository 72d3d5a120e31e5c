#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <queue>
#include <vector>

#include <newsvendor/multi/detail/mip/branching.hpp>

namespace newsvendor::detail {

/// The nodes of a search, each one step from its parent, and the bound that they prove together.
class search_tree {
 public:
  struct open_node {
    double bound = 0;
    std::size_t number = 0;

    bool operator<(const open_node& other) const {
      return bound != other.bound ? bound > other.bound : number < other.number;
    }
  };

  /// `known_bound` holds for every plan.
  explicit search_tree(double known_bound) : known_bound_(known_bound), dive_(open_node{-infinity(), 0}) {}

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] bool is_exhausted() const { return !dive_ && open_.empty(); }
  [[nodiscard]] const branch& step_to(std::size_t number) const { return nodes_[number].step; }

  [[nodiscard]] double bound() const {
    return std::max(known_bound_, std::min({closed_bound_, dive_ ? dive_->bound : infinity(),
                                            open_.empty() ? infinity() : open_.top().bound}));
  }

  /// The child of the last node, which keeps the solvers warm and leads to plans; but the node with the least
  /// bound once the dive has used up much of the room below the cutoff.
  open_node take(double cutoff) {
    constexpr double dive_share = 0.3;
    if (dive_ && !open_.empty() &&
        dive_->bound - open_.top().bound > dive_share * (cutoff - open_.top().bound)) {
      open_.push(*dive_);
      dive_.reset();
    }
    const open_node next = dive_ ? *dive_ : open_.top();
    if (!dive_) {
      open_.pop();
    }
    dive_.reset();
    return next;
  }

  void split(const open_node& parent, const branch_pair& children) {
    open_.push({parent.bound, add(parent.number, children.second)});
    dive_ = {parent.bound, add(parent.number, children.first)};
  }

  /// Gives a node one child, with all these changes.
  void narrow(open_node node, const std::vector<bound_change>& changes) {
    for (const bound_change& change : changes) {
      node.number = add(node.number, {change});
    }
    dive_ = node;
  }

  /// Plans that are given up still count in the bound.
  void give_up(double bound) { closed_bound_ = std::min(closed_bound_, bound); }

  /// Gives `node` a node's choices. Returns false if they contradict each other.
  bool restrict_to(std::size_t number, const domain& root, domain& node) {
    const std::size_t applied = nodes_[number].parent == current_ ? current_ : 0;
    if (applied == 0) {
      node.reset_to(root);
    }
    for (current_ = number; number != applied; number = nodes_[number].parent) {
      node.apply(nodes_[number].step.change);
    }
    return node.propagate();
  }

 private:
  struct tree_node {
    std::size_t parent = 0;
    branch step{};
  };

  std::size_t add(std::size_t parent, const branch& step) {
    nodes_.push_back({parent, step});
    return nodes_.size() - 1;
  }

  std::vector<tree_node> nodes_ = std::vector<tree_node>(1);
  std::priority_queue<open_node> open_;
  double known_bound_;
  double closed_bound_ = infinity();
  std::optional<open_node> dive_;
  std::size_t current_ = 0;
};

}  // namespace newsvendor::detail
