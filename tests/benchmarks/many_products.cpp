// The default solver is timed from the matrix in memory to the proven plan, and its peers for their solves
// alone.

#include <benchmark/benchmark.h>
#include <map>

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <functional>
#include <iostream>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/frontier.hpp>
#include <newsvendor/multi/solve.hpp>

#include "benchmarks/cases.hpp"
#include "benchmarks/machine.hpp"
#include "benchmarks/peers.hpp"
#include "benchmarks/scoreboard.hpp"

namespace bench {
namespace {

using benchmark::State;

constexpr model_size paper_size{3, 1'000, 1};
constexpr model_size tall{100, 1'000'000, 10};
constexpr model_size wide{30'000, 2'000, 100};

/// A smoke run keeps the proportions of a size, with about a thousandth of its cells.
model_size in_force(const model_size& size) {
  if (!board().settings.smoke || size.products * size.scenarios < 100'000) {
    return size;
  }
  return size.products > size.scenarios / 2
             ? model_size{size.products / 100, size.scenarios / 10, size.limits / 10}
             : model_size{size.products / 10, size.scenarios / 100, size.limits / 3};
}

bool agree(double ours, double theirs, double tolerance) {
  return std::abs(ours - theirs) <= tolerance * std::max(1.0, std::abs(theirs));
}

struct timed_plan {
  nv::plan plan{};
  double seconds = 0;
};

/// The plan must be proven, keep the limits, and have the objective that `evaluate` gives it.
timed_plan solve_timed(State& state, const shop_case& given, const nv::solve_options& options = {}) {
  timed_plan ours;
  ours.seconds =
      seconds_of([&] { ours.plan = nv::solve(given.shop, given.history, given.objective, options); });
  const bool out_of_time =
      ours.plan.status == nv::status::time_limit;  // A missed target, not a wrong answer.
  const bool proven =
      ours.plan.orders.size() > 0 && (out_of_time || ours.plan.gap <= options.gap.value_or(1e-8));
  check(state, proven, "a plan is not proven: " + std::string(to_string(ours.plan.status)));
  if (proven) {
    const nv::plan_figures figures =
        nv::evaluate(given.shop, given.history, ours.plan.orders, given.objective);
    check(state, agree(ours.plan.objective, figures.objective, 1e-9),
          "an objective is not that of its orders");
    for (Eigen::Index row = 0; const nv::limit& rule : given.shop.limits) {
      check(state, figures.limit_use[row++] <= rule.bound * (1 + 1e-9),
            "a plan breaks the limit " + rule.name);
    }
    state.counters["binding"] = static_cast<double>((ours.plan.shadow_prices.array() != 0).count());
  }
  return ours;
}

void score(State& state, const std::string& counter, const target& aim, double ratio) {
  state.counters[counter] = ratio;
  record(aim, ratio);
}

double whole_lp_seconds(State& state, const shop_case& given, const nv::plan& ours) {
  const std::optional<whole_lp_result> peer = fastest_on_whole_lp(given);
  check(state, peer && agree(ours.objective, peer->objective, 1e-7), "the whole LP has another optimum");
  state.SetLabel(peer ? peer->solver : "");
  return peer ? peer->seconds : 0;
}

/// A peer that takes minutes is timed on the first variant of a model alone, and the others reuse that time.
double reused_whole_lp_seconds(State& state, const std::string& model, const shop_case& given,
                               const nv::plan& ours) {
  constexpr double long_time = 20;
  static std::map<std::string, double> long_times;
  if (const auto known = long_times.find(model); known != long_times.end()) {
    state.SetLabel("the peer's time is another variant's");
    return known->second;
  }
  const double seconds = whole_lp_seconds(state, given, ours);
  if (seconds >= long_time) {
    long_times[model] = seconds;
  }
  return seconds;
}

/// A run that is stopped counts with the time that it had used, which understates the ratio.
std::pair<double, bool> cutting_plane_seconds(State& state, const shop_case& given, const nv::plan& ours) {
  const double time_limit = board().settings.smoke ? 0.5 : 20;
  cutting_plane_result peer;
  const double seconds = seconds_of([&] { peer = solve_by_cutting_planes(given, time_limit); });
  check(state, agree(ours.objective, std::min(std::max(ours.objective, peer.objective), peer.bound), 1e-7),
        "cutting planes have another optimum");
  state.counters["rounds"] = peer.rounds;
  state.SetLabel(peer.converged ? "" : "peer stopped");
  return {seconds, peer.converged};
}

std::optional<double> extra_bytes(const shop_case& given) {
  return extra_bytes_of(
      [&] { benchmark::DoNotOptimize(nv::solve(given.shop, given.history, given.objective)); });
}

double against_memory(State& state, const variant& kind) {
  const shop_case given = synthetic_case(in_force(tall), kind);
  const nv::scenarios::matrix_view demand = given.history.demand();
  const std::optional<double> bytes = extra_bytes(given);
  const double seconds = solve_timed(state, given).seconds;
  const double read = seconds_of([&] { benchmark::DoNotOptimize(plain_sum(demand.data(), demand.size())); });
  score(state, "reads", at_most(14, "100 x 1,000,000: time over one sum of the matrix"), seconds / read);
  if (bytes) {
    score(state, "memory", at_most(0.5, "100 x 1,000,000: extra memory over the matrix"),
          *bytes / (sizeof(double) * given.cells()));
  }
  return seconds;
}

double real_demand_against_its_matrix(State& state, variant kind) {
  kind.whole = false;
  const shop_case given = synthetic_case(in_force({1'000, 5'000, 10}), kind);
  if (const std::optional<double> bytes = extra_bytes(given)) {
    score(state, "memory", at_most(2, "1,000 x 5,000, real demand: extra memory over the matrix"),
          *bytes / (sizeof(double) * given.cells()));
  }
  return solve_timed(state, given).seconds;
}

using case_maker = std::function<shop_case(Eigen::Index)>;

/// `make` is called with `size`, and with a tenth of it.
double against_a_tenth(State& state, const case_maker& make, Eigen::Index size, const target& aim) {
  const auto measure = [&](Eigen::Index scale) {
    const shop_case given = make(scale);
    const std::optional<double> bytes = extra_bytes(given);
    return std::pair{solve_timed(state, given).seconds, bytes.value_or(0)};
  };
  const auto [small_seconds, small_bytes] = measure(size / 10);
  const auto [seconds, bytes] = measure(size);
  score(state, "time", at_most(aim.value, aim.name + ": time"), seconds / small_seconds);
  if (small_bytes > 0) {
    score(state, "memory", at_most(aim.value, aim.name + ": extra memory"), bytes / small_bytes);
  }
  return seconds;
}

double against_one_thread(State& state, const shop_case& given, const std::string& name) {
  const timed_plan one = solve_timed(state, given, {.threads = 1});
  const timed_plan two = solve_timed(state, given, {.threads = 2});
  check(state, one.plan.orders == two.plan.orders && one.plan.bound == two.plan.bound,
        "threads change the bits");
  score(state, "faster", at_least(1.6, name + ": two threads faster than one"), one.seconds / two.seconds);
  return two.seconds;
}

double frontier_against_one_solve(State& state, const variant& kind) {
  const shop_case given = shared_case("bakery", kind);
  const nv::frontier_options wanted{.beta = kind.objective.beta, .loss = kind.objective.loss, .points = 50};
  nv::frontier curve;
  const double seconds =
      seconds_of([&] { curve = nv::efficient_frontier(given.shop, given.history, wanted); });
  check(state, curve.status == nv::status::optimal && curve.points.size() == 50, "the frontier lacks points");
  const timed_plan one = solve_timed(state, given);
  for (const nv::plan& point : curve.points) {
    const double blend = point.expected_profit - given.objective.lambda * point.cvar;
    check(state, agree(std::min(blend, one.plan.bound), blend, 1e-9),
          "a point of the frontier beats the bound");
  }
  score(state, "solves", at_most(15, "bakery: a frontier of 50 points over one solve"),
        seconds / one.seconds);
  return seconds;
}

double packs_against_one_solve(State& state, const variant& kind) {
  shop_case given = shared_case("bakery", kind);
  const timed_plan loose = solve_timed(state, given);
  for (nv::product& item : given.shop.products) {
    item.pack_size = 6;
  }
  const std::chrono::duration<double> patience{1000 * loose.seconds};
  const timed_plan packed = solve_timed(state, given, {.gap = 1e-4, .time_limit = patience});
  state.counters["gap"] = packed.plan.gap;
  state.SetLabel(std::string(to_string(packed.plan.status)));
  check(state,
        packed.plan.objective <= loose.plan.bound &&
            (packed.plan.orders / 6).array().round().matrix() * 6 == packed.plan.orders,
        "the orders are not whole packs");
  score(state, "solves", at_most(200, "bakery: packs of 6 to a gap of 0.01% over one solve"),
        packed.seconds / loose.seconds);
  return packed.seconds;
}

double for_the_plot(State& state, const model_size& size) {
  constexpr double most_cells_for_whole_lp = 50'000;
  constexpr double most_cells_for_cutting_planes = 1'000'000;
  const shop_case given = synthetic_case(size, variants.front());
  const timed_plan ours = solve_timed(state, given);
  board().seconds_by_size["newsvendor"][given.cells()] = ours.seconds;
  if (given.cells() <= most_cells_for_cutting_planes) {
    if (const auto [seconds, converged] = cutting_plane_seconds(state, given, ours.plan); converged) {
      board().seconds_by_size["Cutting planes on Clp"][given.cells()] = seconds;
    }
  }
  if (given.cells() <= most_cells_for_whole_lp) {
    board().seconds_by_size["Whole LP, fastest of Clp and GLPK"][given.cells()] =
        whole_lp_seconds(state, given, ours.plan);
  }
  return ours.seconds;
}

void add_variants(const std::string& name, const std::function<double(State&, const variant&)>& comparison) {
  for (const variant& kind : variants) {
    add_comparison(name + '/' + std::string(kind.name),
                   [comparison, &kind](State& state) { return comparison(state, kind); });
  }
}

/// `whole_lp_target` is unset to leave that comparison out.
void add_peers(const std::string& name, const std::function<shop_case(const variant&)>& make,
               std::optional<double> whole_lp_target) {
  if (whole_lp_target) {
    add_variants(
        "whole_lp/" + name, [=, aim = at_least(*whole_lp_target, name + ": faster than the whole LP")](
                                State& state, const variant& kind) {
          const shop_case given = make(kind);
          const timed_plan ours = solve_timed(state, given);
          score(state, "faster", aim, reused_whole_lp_seconds(state, name, given, ours.plan) / ours.seconds);
          return ours.seconds;
        });
  }
  add_variants("cutting_planes/" + name, [=](State& state, const variant& kind) {
    const shop_case given = make(kind);
    const timed_plan ours = solve_timed(state, given);
    score(state, "faster", at_least(1, name + ": faster than cutting planes"),
          cutting_plane_seconds(state, given, ours.plan).first / ours.seconds);
    return ours.seconds;
  });
}

void add_real_shops() {
  if (!std::filesystem::exists(support::shared_folder() / "data")) {
    std::cerr << "The restaurant and the bakery are left out: their data is not in "
              << support::shared_folder() << '\n';
    return;
  }
  add_peers(
      "restaurant", [](const variant& kind) { return shared_case("restaurant", kind); }, 300);
  add_peers(
      "bakery", [](const variant& kind) { return shared_case("bakery", kind); },
      board().settings.slow ? std::optional(20'000.0) : std::nullopt);
  add_variants("frontier/bakery", frontier_against_one_solve);
  add_variants("packs/bakery", packs_against_one_solve);
}

void add_large_shops() {
  add_variants("memory/tall", against_memory);
  add_variants("growth/scenarios", [](State& state, const variant& kind) {
    return against_a_tenth(
        state,
        [&](Eigen::Index days) {
          return synthetic_case(in_force({tall.products, days, tall.limits}), kind);
        },
        tall.scenarios, at_most(12, "ten times the scenarios"));
  });
  add_variants("growth/products", [](State& state, const variant& kind) {
    return against_a_tenth(
        state,
        [&](Eigen::Index products) {
          return synthetic_case(in_force({products, wide.scenarios, wide.limits}), kind);
        },
        wide.products, at_most(15, "ten times the products"));
  });
  for (const Eigen::Index shops : {3'000, 30'000}) {
    add_variants("chain/" + std::to_string(shops), [shops](State& state, const variant& kind) {
      const bool smoke = board().settings.smoke;
      return against_a_tenth(
          state,
          [&](Eigen::Index count) { return chain_case(smoke ? count / 30 : count, smoke ? 20 : 365, kind); },
          shops, at_most(12, std::to_string(shops) + " shops over a tenth"));
    });
  }
  add_variants("memory/real", real_demand_against_its_matrix);
  add_variants("threads/tall", [](State& state, const variant& kind) {
    return against_one_thread(state, synthetic_case(in_force(tall), kind), "100 x 1,000,000");
  });
  add_variants("threads/wide", [](State& state, const variant& kind) {
    return against_one_thread(state, synthetic_case(in_force(wide), kind), "30,000 x 2,000");
  });
}

}  // namespace

void add_many_product_benchmarks() {
  add_peers(
      "paper", [](const variant& kind) { return synthetic_case(paper_size, kind); }, 200);
  add_real_shops();
  add_large_shops();
  const std::vector<model_size> sizes{{3, 100, 1},     {3, 1'000, 1},   {10, 1'000, 3},     {20, 2'000, 3},
                                      {30, 10'000, 5}, {50, 20'000, 5}, {100, 100'000, 10}, tall};
  for (const model_size& size : std::span(sizes).first(board().settings.smoke ? 3 : sizes.size())) {
    add_comparison("size/" + std::to_string(size.products) + 'x' + std::to_string(size.scenarios),
                   [size](State& state) { return for_the_plot(state, size); });
  }
}

}  // namespace bench
