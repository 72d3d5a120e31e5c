#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/problem/scenario_model.hpp>

// A small model of very many scenarios, exact only near some orders. Two things are pooled, and by Jensen's
// inequality both can only understate a loss, so any bound on the small model is one on the true model:
//
// - Each product's demand goes into bins, and a bin's demands are replaced by their mean.
// - Scenarios far inside the tail are settled, and those far outside it count towards the profit alone.

namespace newsvendor::detail {

/// Where the small model is to be accurate.
struct model_focus {
  Eigen::ArrayXd stock;            ///< The bins are finest here,
  Eigen::ArrayXd width;            ///< and half of them lie within this distance.
  std::vector<Eigen::Index> open;  ///< The scenarios that are listed one by one.
  Eigen::VectorX<bool> settled;    ///< For each scenario.
};

struct bin_sum {
  double weight = 0;
  double moment = 0;

  void operator+=(const bin_sum& more) {
    weight += more.weight;
    moment += more.moment;
  }
};

inline void prefetch([[maybe_unused]] const double* cell) {
#ifdef __GNUC__
  __builtin_prefetch(cell);
#endif
}

/// One pass that sums every product's demand by bin.
class demand_bins {
 public:
  demand_bins(const scenarios& history, const model_focus& focus, const workers& team)
      : history_(&history),
        focus_(&focus),
        bins_(std::clamp<Eigen::Index>(history.count() / scenarios_in_bin, 2, most_bins)),
        stretches_(block_count(history.count(), stretch_rows)),
        sums_(static_cast<std::size_t>(history.products() * stretches_)) {
    const demand_matrix demand = history.demand();
    // The bins of a strip stay in cache. By row, a strip must also be wide enough to use whole cache lines.
    const Eigen::Index strip_columns = has_contiguous_columns(demand) ? 2 : 24;
    const Eigen::Index strips = block_count(demand.cols(), strip_columns);
    team.for_blocks(strips * stretches_, 1, demand.size(), [&](const block& tile) {
      fill(block_at(tile.number / strips, demand.rows(), stretch_rows),
           block_at(tile.number % strips, demand.cols(), strip_columns));
    });
  }

  /// Sets a product's two curves. `tail` is 1 − beta.
  void make_curves(Eigen::Index index, double on_hand, double tail, product_model& item) const {
    std::vector<bin_sum> all(static_cast<std::size_t>(bins_));
    std::vector<bin_sum> settled = all;
    for (Eigen::Index stretch = 0; stretch < stretches_; ++stretch) {
      const std::vector<bin_sum>& sums = sums_[slot(index, stretch)];
      for (std::size_t bin = 0; bin < all.size(); ++bin) {
        all[bin] += sums[bin];
        all[bin] += sums[all.size() + bin];
        settled[bin] += sums[all.size() + bin];
      }
    }
    const double unit = history_->weighted() ? 1 : history_->probability(0);
    item.demand = curve(all, on_hand, unit);
    item.settled = curve(settled, on_hand, tail > 0 ? unit / tail : 0);
  }

 private:
  static constexpr Eigen::Index most_bins = 2048;
  static constexpr Eigen::Index scenarios_in_bin = 64;
  static constexpr Eigen::Index stretch_rows = 1 << 18;
  static constexpr int tile_rows = 512;
  static constexpr Eigen::Index cells_in_line = 8;  ///< Of the cache.

  [[nodiscard]] std::size_t slot(Eigen::Index index, Eigen::Index stretch) const {
    return static_cast<std::size_t>(index * stretches_ + stretch);
  }

  using tile_values = Eigen::Array<double, tile_rows, 1>;

  /// Copies a tile of a matrix that is not stored by column, or that ends within the tile. It reads along
  /// the rows, and asks for later ones early, as no processor foresees so long a stride.
  static void copy_tile(const demand_matrix& demand, const block& rows, const block& columns,
                        Eigen::ArrayXXd& tile) {
    constexpr Eigen::Index rows_ahead = 24;
    const Eigen::Index step = demand.outerStride();
    for (Eigen::Index row = 0; row < rows.size; ++row) {
      const double* const day =
          demand.data() + (rows.first + row) * demand.innerStride() + columns.first * step;
      for (Eigen::Index column = 0;
           rows.first + row + rows_ahead < demand.rows() && column < columns.size + cells_in_line - 1;
           column += cells_in_line) {
        prefetch(day + rows_ahead * demand.innerStride() + std::min(column, columns.size - 1) * step);
      }
      for (Eigen::Index column = 0; column < columns.size; ++column) {
        tile(row, column) = day[column * step];
      }
    }
  }

  [[gnu::flatten]] void fill(const block& stretch, const block& columns) {
    const demand_matrix demand = history_->demand();
    for (Eigen::Index index = columns.first; index < columns.end(); ++index) {
      sums_[slot(index, stretch.number)].resize(2 * static_cast<std::size_t>(bins_));
    }
    const double half = static_cast<double>(bins_ - 1) / 2;
    tile_values weights =
        tile_values::Ones();  // Equal weights are counted as 1, so that their sums are exact.
    tile_values middles = tile_values::Zero();  // The middle bin of the settled scenarios, or of the others.
    // The padding keeps the columns out of each other's places in the cache.
    Eigen::ArrayXXd copy = Eigen::ArrayXXd::Zero(tile_rows + cells_in_line, columns.size);
    for (Eigen::Index first = stretch.first; first < stretch.end(); first += tile_rows) {
      const block rows{.first = first, .size = std::min<Eigen::Index>(tile_rows, stretch.end() - first)};
      for (Eigen::Index row = 0; row < rows.size; ++row) {
        weights[row] = history_->weighted() ? history_->probability(first + row) : 1;
        middles[row] =
            half + 0.5 + static_cast<double>(static_cast<Eigen::Index>(focus_->settled[first + row]) * bins_);
      }
      const bool in_place =
          has_contiguous_columns(demand) && first + 2 * Eigen::Index{tile_rows} <= demand.rows();
      if (!in_place) {
        copy_tile(demand, rows, columns, copy);
      }
      for (Eigen::Index index = columns.first; index < columns.end(); ++index) {
        const double* const cell =
            in_place ? demand.data() + first + index * demand.outerStride() : &copy(0, index - columns.first);
        const auto offsets = Eigen::Map<const tile_values>(cell) - focus_->stock[index];
        const tile_values places = middles + half * (offsets / (offsets.abs() + focus_->width[index]));
        bin_sum* const sums = sums_[slot(index, stretch.number)].data();
        const double* const next = in_place ? cell + tile_rows : cell;
        for (Eigen::Index row = 0; row < rows.size; ++row) {
          prefetch(next + row);  // The next tile arrives while this one is summed.
          sums[static_cast<std::ptrdiff_t>(places[row])] += {weights[row], weights[row] * cell[row]};
        }
      }
    }
  }

  static demand_curve curve(const std::vector<bin_sum>& sums, double on_hand, double unit) {
    constexpr double mean_noise = 1e-13;  // The weighted mean of many 23s is 23.
    std::vector<weighted_value> means;
    for (const bin_sum& bin : sums) {
      if (bin.weight > 0) {
        const double mean = bin.moment / bin.weight;
        const double whole = std::round(mean);
        const double demand = (std::abs(mean - whole) <= mean_noise * whole ? whole : mean) - on_hand;
        means.push_back({means.empty() ? demand : std::max(demand, means.back().value), bin.weight});
      }
    }
    return {merge_equal_demands(means), unit};
  }

  const scenarios* history_;
  const model_focus* focus_;
  Eigen::Index bins_;
  Eigen::Index stretches_;
  /// For each product and stretch of rows: the weight and moment in each bin, of the scenarios that are not
  /// settled and then of those that are.
  std::vector<std::vector<bin_sum>> sums_;
};

inline scenario_model binned_model(const assortment& shop, const scenarios& history, const risk_measure& risk,
                                   const model_focus& focus, const workers& team) {
  scenario_model model = priced_model(shop, risk, team);
  const Eigen::ArrayXd on_hand = stock_on_hand(shop);
  model.exact = false;
  model.keep(gather_rows(history.demand(), focus.open, on_hand, team));
  model.capacity.resize(std::ssize(focus.open));
  std::ranges::transform(focus.open, model.capacity.begin(),
                         [&](Eigen::Index row) { return risk.capacity(history.probability(row)); });
  const demand_bins bins(history, focus, team);
  team.for_blocks(model.size(), 1, history.count(), [&](const block& part) {
    product_model& item = model.products[static_cast<std::size_t>(part.first)];
    bins.make_curves(part.first, on_hand[part.first], risk.tail, item);
    item.summarise(on_hand[part.first]);
    item.largest = std::max(item.largest, model.column(part.first).maxCoeff());
  });
  model.settled_capacity = model[0].settled.mass();
  return model;
}

}  // namespace newsvendor::detail
