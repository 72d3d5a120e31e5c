#include <fmt/format.h>

#include <newsvendor/history/copula.hpp>
#include <newsvendor/history/diagnostics.hpp>

#include "planner/commands/demand/demand.hpp"
#include "planner/core/numbers.hpp"

namespace planner {
namespace {

nv::scenarios joined_by_correlation(const std::vector<nv::any_demand>& marginals, background& about) {
  const std::optional<double> correlation = about.asked.correlation;
  if (!correlation && marginals.size() > 1) {
    throw input_error(fmt::format(
        "{} gives each product's quantiles, but not how the products move together, and that decides the "
        "worst days. Add --history with past sales, or --correlation R; 0 is independence, which "
        "understates a shop's risk",
        about.asked.forecast_file.name));
  }
  if (correlation) {
    about.given->method = "joined by a correlation of " + exact_text(*correlation);
  }
  try {
    return nv::scenarios(nv::copula_scenarios(marginals, correlation.value_or(0)));
  } catch (const nv::invalid_argument& error) {
    throw input_error(
        fmt::format("--correlation is {}, but {}", exact_text(correlation.value_or(0)), error.rule()));
  }
}

}  // namespace

std::optional<given_forecast> read_given_forecast(const request& asked,
                                                  const std::vector<std::string>& products) {
  if (asked.forecast_file.empty()) {
    return std::nullopt;
  }
  return read_forecast(asked.forecast_file, products,
                       {.for_date = asked.days.for_date, .cover_days = asked.days.cover_days}, asked.reading);
}

void describe_given_forecast(const given_forecast& given, background& about) {
  about.given = {.layout = given.layout};
  about.days = {.planned = given.date};
  about.notes.insert(about.notes.end(), given.notes.begin(), given.notes.end());
  about.warnings.insert(about.warnings.end(), given.warnings.begin(), given.warnings.end());
}

nv::scenarios joint_scenarios(const given_forecast& given, const std::optional<nv::scenarios>& past,
                              background& about) {
  describe_given_forecast(given, about);
  const double beta = beta_of(about.asked.objective);
  if (given.marginals.empty()) {
    if (past || about.asked.correlation) {
      throw input_error(fmt::format("{} is for quantiles, but {} holds sample paths, which are joint already",
                                    past ? "--history" : "--correlation", about.asked.forecast_file.name));
    }
    nv::scenarios paths(given.paths);
    warn_of_thin_tail(nv::days_in_tail(paths, beta), "among the samples", "draw more or use a lower --beta",
                      about);
    return paths;
  }
  std::vector<nv::any_demand> marginals;
  for (const demand_spec& spec : given.marginals) {
    marginals.push_back(std::get<nv::any_demand>(spec.demand));
  }
  if (!past) {
    return joined_by_correlation(marginals, about);
  }
  about.days->count = static_cast<std::size_t>((past->probabilities().array() > 0).count());
  about.given->method = "joined by the ranks of " + counted(about.days->count, "past day");
  warn_of_thin_tail(nv::days_in_tail(*past, beta), "in the history", "use more history or a lower --beta",
                    about);
  return past->with_demand(nv::rank_scenarios(marginals, *past));
}

}  // namespace planner
