#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "planner/commands/commands.hpp"
#include "planner/commands/solving.hpp"
#include "planner/core/answers.hpp"
#include "planner/input/forecast_file.hpp"
#include "planner/input/shop.hpp"

namespace planner {

using seconds = std::chrono::duration<double>;

/// What the files of a command hold.
struct shop_input : loaded_shop {
  std::optional<given_forecast> given{};
  seconds reading_time{};
};

/// Reads the files and applies the flags that stand for their columns.
shop_input load_shop(const request& asked);

/// Fills in what is known of an answer before any solve.
shop_answer blank_answer(const request& asked, const loaded_shop& loaded);

/// The solves of one command: the main one, which is timed, and then those that only explain it. These share
/// one deadline, which is counted from the answer. It is as long again as the answer took, or a moment if
/// that is more, times a patience that is greater for a report or a conflict. A time limit may be overrun by
/// a fifth.
class shop_job {
 public:
  shop_job(const request& asked, const work_hooks& hooks) : asked_(asked), hooks_(hooks) { show(""); }

  /// The solver as the user chose it, with what is left of the time limit.
  solver_choice for_answer(const std::string& activity);

  /// The solver for an explanation, with the time that is left until the deadline.
  solver_choice for_explanation(const std::string& activity, double patience = 1);

  /// The same for the study of limits, whose small steps a loose --gap would drown.
  solver_choice for_limits();

  /// For a shop with very many limits. Its explanations share as long as the answer took, plus a second, less
  /// the time spent reading. So the whole command takes at most twice its solve and two seconds.
  void hurry(seconds reading_time) { reading_time_ = reading_time; }

  /// Whether such an explanation may still start. Even one that is cut short at once reads all the demand.
  [[nodiscard]] bool has_time(double patience = 1) const;

  /// Ends the main solve, and records its status and time. If the model's rules conflict, it finds which.
  void conclude(nv::status status, const plan_model& model, shop_answer& answer);

  /// Stands for a main solve that was made elsewhere, and took this long.
  void resume_after(seconds answer_time) {
    answer_time_ = answer_time;
    started_ -= std::chrono::duration_cast<std::chrono::steady_clock::duration>(answer_time);
  }

  void show(const std::string& activity) const {
    if (hooks_.on_progress) {
      hooks_.on_progress(activity);
    }
  }

 private:
  [[nodiscard]] seconds elapsed() const { return std::chrono::steady_clock::now() - started_; }
  [[nodiscard]] seconds time_left(double patience) const;

  const request& asked_;
  const work_hooks& hooks_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  seconds answer_time_{};
  std::optional<seconds> reading_time_;  ///< Set in a hurry.
};

/// `answer_plan` for files that have been read.
plan_answer plan_shop(const request& asked, const shop_input& loaded, const work_hooks& hooks);

/// Whether a plan that time may have cut short is near enough to the best to compare another with.
bool is_fair_yardstick(const nv::plan& rival);

/// Warns that a frontier or a backtest is not all that was asked for, if the status says so.
void warn_if_cut_short(nv::status status, const std::string& what_stands, background& about);

// `plan` for products that are in shops, in chain.cpp. `shop_of` is empty, or names each product's shop.

/// What each shop orders and earns under one plan for them all. It is empty unless there are several shops.
std::vector<shop_summary> summarise_chain(const plan_model& model, const std::vector<std::string>& shop_of,
                                          const Eigen::VectorXd& orders);

/// --each-shop. Throws `input_error` if there are no shops, or a limit spans several.
void plan_each_shop(const plan_model& model, const std::vector<std::string>& shop_of, shop_job& job,
                    plan_answer& answer);

}  // namespace planner
