#include "planner/commands/shop_job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <newsvendor/multi/conflicts.hpp>

#include "planner/commands/demand/demand.hpp"
#include "planner/core/sentences.hpp"

namespace planner {
namespace {

/// A wait that nobody minds.
constexpr seconds a_moment{1.5};

/// In a hurry, what reading and explaining may take beyond the answer's own time. Writing takes less again.
constexpr seconds slack_in_a_hurry{1};

/// Explanations may overrun a time limit by this share of it, or a plan that used all of it would have none.
constexpr double overrun = 0.2;

/// Without the conflict, the user has no answer at all.
constexpr double conflict_patience = 10;

/// Shops that are planned apart order apart, so each gets its own SHOP/SUPPLIER.
void split_suppliers(nv::assortment& chain, const std::vector<std::string>& shop_of) {
  std::map<std::string, nv::supplier> shared;
  for (const nv::supplier& source : std::exchange(chain.suppliers, {})) {
    shared.emplace(source.name, source);
  }
  std::set<std::string> made;
  for (std::size_t index = 0; std::string & name : chain.supplier_of) {
    const std::string& shop = shop_of[index++];
    if (const auto found = shared.find(name); found != shared.end()) {
      name = shop + '/' + name;
      if (made.insert(name).second) {
        chain.suppliers.emplace_back(found->second).name = name;
      }
    }
  }
}

std::vector<named_rules_of_kind> named_rules(const nv::conflict& conflict, const nv::assortment& shop) {
  if (conflict.empty()) {
    return {};
  }
  using kind = nv::rule_kind;
  std::vector<named_rules_of_kind> rules;
  for (const auto& [its_kind, indices] : {std::pair{kind::limit, &conflict.limits},
                                          {kind::min_order, &conflict.min_orders},
                                          {kind::max_order, &conflict.max_orders},
                                          {kind::pack_size, &conflict.pack_sizes},
                                          {kind::min_if_ordered, &conflict.min_if_ordered},
                                          {kind::min_service_level, &conflict.min_service_levels},
                                          {kind::min_fill_rate, &conflict.min_fill_rates},
                                          {kind::min_value, &conflict.min_values}}) {
    named_rules_of_kind& group = rules.emplace_back(named_rules_of_kind{.kind = its_kind});
    for (const std::size_t index : *indices) {
      group.names.push_back(owner_of_rule(its_kind, index, shop));
    }
  }
  return rules;
}

}  // namespace

shop_input load_shop(const request& asked) {
  const auto started = std::chrono::steady_clock::now();
  shop_input loaded{read_shop({.demand = asked.demand,
                               .products = asked.products,
                               .limits = asked.limits,
                               .suppliers = asked.suppliers},
                              needs_of(asked), asked.reading)};
  refuse_products_as_features(asked.days, loaded.assortment.names);
  loaded.given = read_given_forecast(asked, loaded.assortment.names);
  leave_out_skipped_days(loaded.history, asked.days, loaded.notes);
  for (nv::product& item : loaded.assortment.products) {
    asked.terms.apply_to(item);
  }
  if (asked.each_shop && !loaded.shop_of.empty()) {
    split_suppliers(loaded.assortment, loaded.shop_of);
  }
  loaded.reading_time = std::chrono::steady_clock::now() - started;
  return loaded;
}

shop_answer blank_answer(const request& asked, const loaded_shop& loaded) {
  return {.about = {.asked = asked, .notes = loaded.notes, .warnings = loaded.warnings},
          .shop = loaded.assortment,
          .dialect = {.separator = loaded.separator, .decimal_comma = loaded.decimal == decimal_mark::comma},
          .notes_on_files = loaded.notes.size()};
}

solver_choice shop_job::for_answer(const std::string& activity) {
  show(activity);
  solver_choice solver = asked_.solver;
  solver.options.should_stop = hooks_.should_stop;
  if (solver.options.time_limit) {
    solver.options.time_limit = std::max(*solver.options.time_limit - elapsed(), seconds::zero());
  }
  if (asked_.command == command::plan) {
    solver.options.on_progress = [this, activity](const nv::progress& state) {
      if (state.objective && state.gap) {
        show(fmt::format("{}: objective {:.8g}, gap {:.1e}; Ctrl-C takes this plan", activity,
                         *state.objective, *state.gap));
      }
    };
  }
  return solver;
}

seconds shop_job::time_left(double patience) const {
  seconds deadline = answer_time_ + patience * std::max(a_moment, answer_time_);
  if (reading_time_) {
    deadline = std::min(deadline, 2 * answer_time_ + slack_in_a_hurry - *reading_time_);
  }
  if (const std::optional<seconds> limit = asked_.solver.options.time_limit) {
    deadline = std::min(deadline, *limit * (1 + overrun));
  }
  return std::max(deadline - elapsed(), seconds::zero());
}

bool shop_job::has_time(double patience) const {
  return !(hooks_.should_stop && hooks_.should_stop()) && time_left(patience) > seconds::zero();
}

solver_choice shop_job::for_explanation(const std::string& activity, double patience) {
  show(activity + "; Ctrl-C skips this");
  return {.simplex = asked_.solver.full_lp ? simplex_choice::builtin : asked_.solver.simplex,
          .options = {.gap = asked_.solver.options.gap,
                      .time_limit = time_left(patience),
                      .should_stop = hooks_.should_stop}};
}

solver_choice shop_job::for_limits() {
  solver_choice exact = for_explanation("Trying a little more of each limit");
  exact.options.gap.reset();
  return exact;
}

void shop_job::conclude(nv::status status, const plan_model& model, shop_answer& answer) {
  answer_time_ = elapsed();
  answer.status = status;
  answer.solve_seconds = answer_time_.count();
  if (status == nv::status::infeasible && !answer.best_attainable) {
    reading_time_.reset();  // The conflict is then the answer, and worth the wait.
    const solver_choice solver = for_explanation("Finding the rules that conflict", conflict_patience);
    const nv::conflict conflict =
        with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
          return nv::find_conflict<Simplex>(model.shop, model.history, solver.options);
        });
    answer.conflict = named_rules(conflict, model.shop);
  }
}

bool is_fair_yardstick(const nv::plan& rival) {
  constexpr double fair_gap = 1e-3;
  return rival.orders.size() > 0 && (rival.status == nv::status::within_gap || rival.gap <= fair_gap);
}

void warn_if_cut_short(nv::status status, const std::string& what_stands, background& about) {
  if (status == nv::status::stalled) {
    about.warnings.push_back("A search gave up early, so a plan is unproven or missing. " +
                             stall_advice(about.asked));
  } else if (status != nv::status::optimal && status != nv::status::within_gap) {
    about.warnings.push_back(fmt::format("{}, so this is {}.", early_end_words(status), what_stands));
  }
}

}  // namespace planner
