// Searches over packs and terms, each to a gap of 0.01%: against the same shop's continuous solve, and
// against Cbc.

#include <benchmark/benchmark.h>

#include <Eigen/Core>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <iostream>
#include <optional>
#include <string>

#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/review.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/multi/solve.hpp>

#include "benchmarks/cases.hpp"
#include "benchmarks/scoreboard.hpp"
#include "support/mps_programs.hpp"
#include "support/shops_with_terms.hpp"
#include "support/synthetic_chain.hpp"

namespace bench {
namespace {

using benchmark::State;

constexpr double search_gap = 1e-4;

/// Returns the seconds. The plan must keep every rule, and have the objective that `evaluate` gives it.
double search_timed(State& state, const shop_case& given, double time_limit, nv::plan& found) {
  const nv::solve_options options{.gap = search_gap, .time_limit = std::chrono::duration<double>(time_limit)};
  const double seconds =
      seconds_of([&] { found = nv::solve(given.shop, given.history, given.objective, options); });
  state.counters["gap"] = found.gap;
  state.counters["nodes"] = static_cast<double>(found.nodes);
  state.SetLabel(std::string(to_string(found.status)));
  check(state, found.orders.size() > 0, "a search found no plan");
  if (found.orders.size() > 0) {
    const nv::plan_review review = nv::review_plan(given.shop, given.history, given.objective, found.orders);
    check(state, review.breaches.empty(), "a plan breaks a rule");
    check(state, std::abs(review.own.objective - found.objective) <= 1e-9 * std::abs(found.objective),
          "an objective is not that of its orders");
  }
  return seconds;
}

double against_continuous(State& state, const shop_case& given, const target& aim) {
  const nv::assortment loose = nv::continuous_relaxation(given.shop);
  const double one =
      seconds_of([&] { benchmark::DoNotOptimize(nv::solve(loose, given.history, given.objective)); });
  nv::plan found;
  const double seconds = search_timed(state, given, 2 * aim.value * one, found);
  record(aim, state.counters["solves"] = seconds / one);
  return seconds;
}

/// A run of Cbc that is stopped counts with the time that it had used, which understates the ratio.
double against_cbc(State& state, const shop_case& given) {
  const int time_limit = board().settings.smoke ? 1 : 60;
  nv::plan found;
  const double seconds = search_timed(state, given, time_limit, found);
  const support::mps_file file(nv::scenario_lp(given.shop, given.history, given.objective));
  std::optional<double> peer;
  const double peer_seconds = seconds_once([&] { peer = file.minimum_by_cbc(search_gap, time_limit); });
  check(state, !peer || std::abs(*peer + found.objective) <= 2 * search_gap * std::abs(found.objective),
        "Cbc has another optimum");
  state.SetLabel(peer ? "" : "peer stopped");
  record(at_least(20, "restaurant with terms: faster than Cbc"),
         state.counters["faster"] = peer_seconds / seconds);
  return seconds;
}

shop_case real_shop(const std::string& name, const variant& kind, support::terms_recipe recipe) {
  shop_case given = shared_case(name, kind);
  recipe.seed = kind.seed;
  given.shop = support::with_terms(given.shop, given.history.demand(), recipe);
  return given;
}

/// Items take 1, 2 or 2.5 of a shelf. Where all take the same, the relaxation is nearly whole already.
shop_case chain_in_packs(const variant& kind) {
  constexpr std::array sizes{1.0, 2.0, 2.5};
  const Eigen::Index shops = board().settings.smoke ? 4 : 30;
  const support::synthetic_chain chain({.shops = shops,
                                        .items = shops,
                                        .scenarios = 730,
                                        .correlation = kind.correlation,
                                        .limit_score = kind.limit_score,
                                        .seed = kind.seed});
  shop_case given{chain.shop(), nv::scenarios{chain.demand()}, kind.objective};
  for (nv::product& item : given.shop.products) {
    item.pack_size = 6;
  }
  for (nv::limit& rule : given.shop.limits) {
    if (rule.name.starts_with("shelf")) {
      rule.bound = 10 * std::round(0.18 * rule.bound);
      for (nv::usage& use : rule.uses) {
        use.amount = sizes.at(use.product % sizes.size());
      }
    }
  }
  return given;
}

}  // namespace

void add_terms_benchmarks() {
  const bool has_data = std::filesystem::exists(support::shared_folder() / "data");
  const bool has_cbc = std::system("command -v cbc > /dev/null") == 0;
  if (!has_cbc) {
    std::cerr << "The comparison with Cbc is left out: there is no cbc command (Debian: coinor-cbc)\n";
  }
  for (const variant& kind : variants) {
    const auto add = [&](const std::string& name, const std::function<double(State&)>& comparison) {
      add_comparison(name + '/' + std::string(kind.name), comparison);
    };
    const auto add_bakery = [&](const std::string& name, const support::terms_recipe& recipe,
                                const target& aim) {
      add(name, [=, &kind](State& state) {
        return against_continuous(state, real_shop("bakery", kind, recipe), aim);
      });
    };
    add("packs/chain", [&kind](State& state) {
      return against_continuous(state, chain_in_packs(kind),
                                at_most(200, "30 shops x 30 items in packs of 6 over one solve"));
    });
    if (has_data) {
      add_bakery("terms/bakery", {}, at_most(500, "bakery: minimums and five suppliers over one solve"));
      add_bakery("terms/fixed_costs", {.suppliers = 0, .minimum = 0, .fixed_cost = 0.5},
                 at_most(500, "bakery: fixed costs over one solve"));
      add_bakery("packs/whole_units", {.suppliers = 0, .minimum = 0, .pack_size = 1},
                 at_most(200, "bakery: whole units over one solve"));
    }
    if (has_data && has_cbc) {
      add("terms/restaurant", [&kind](State& state) {
        return against_cbc(state, real_shop("restaurant", kind, {.suppliers = 3, .fixed_cost = 0.3}));
      });
    }
  }
}

}  // namespace bench
