#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "planner/cli/file_source.hpp"
#include "planner/cli/flags.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/forecast_file.hpp"
#include "planner/input/spec.hpp"

namespace planner {
namespace {

// In the order of `simplex_choice`.
constexpr auto simplex_names = std::to_array<std::string_view>({"builtin", "clp", "glpk"});

/// Each of these flags belongs to one objective, and implies it.
constexpr auto objective_parameters = std::to_array<std::array<std::string_view, 2>>(
    {{"--max-cvar", "expected-profit"}, {"--min-profit", "cvar"}, {"--target", "shortfall"}});

constexpr std::size_t most_points = 1000;
constexpr std::size_t longest_run = 366;
constexpr std::size_t most_days = 1'000'000'000;

#ifdef NEWSVENDOR_WITH_CLP
constexpr bool built_with_clp = true;
#else
constexpr bool built_with_clp = false;
#endif
#ifdef NEWSVENDOR_WITH_GLPK
constexpr bool built_with_glpk = true;
#else
constexpr bool built_with_glpk = false;
#endif

/// A file wins over a SPEC of the same name.
bool names_distribution(const std::string& value) {
  std::error_code ignored;
  return !std::filesystem::exists(value, ignored) && is_spec(value);
}

/// The name of the objective that the flags ask for, if they ask for one.
std::optional<std::string_view> objective_asked_for(const flag_values& given) {
  std::optional<std::string_view> name;
  std::string asked_by;
  if (const std::optional<std::size_t> index = given.choice("--objective", objective_names)) {
    name = objective_names[*index];
    asked_by = fmt::format("--objective {}", *name);
  }
  for (const auto& [flag, owner] : objective_parameters) {
    if (name && name != owner) {
      given.refuse(flag, fmt::format("belongs to --objective {}, so it cannot go with {}", owner, asked_by));
    } else if (given.has(flag)) {
      name = owner;
      asked_by = flag;
    }
  }
  return !name && given.has("--lambda") ? "mean-cvar" : name;
}

any_objective objective_named(std::string_view name, const flag_values& given) {
  if (name == "expected-profit") {
    return nv::max_expected_profit{.max_cvar = given.number("--max-cvar")};
  }
  if (name == "cvar") {
    return nv::min_cvar{.min_expected_profit = given.number("--min-profit")};
  }
  if (name == "maximal-loss") {
    return nv::min_maximal_loss{};
  }
  if (name == "shortfall") {
    if (!given.has("--target")) {
      throw input_error("--objective shortfall needs --target, the profit to reach each day");
    }
    return nv::min_shortfall{.target = *given.number("--target")};
  }
  return nv::mean_cvar{.lambda = given.number("--lambda").value_or(nv::mean_cvar{}.lambda)};
}

any_objective objective_from(const flag_values& given, std::string_view usual) {
  any_objective objective = objective_named(objective_asked_for(given).value_or(usual), given);
  std::visit(
      [&](auto& chosen) {
        chosen.beta = given.share("--beta").value_or(chosen.beta);
        chosen.loss = static_cast<nv::loss>(given.choice("--loss", loss_names).value_or(0));
        nv::validate(chosen);
      },
      objective);
  return objective;
}

void read_features(const flag_values& given, command asked, day_choice& days) {
  const std::string list = given.text("--features");
  for (const std::string_view entry : split(list, ',')) {
    const std::size_t equals = entry.rfind('=');
    const std::string name(entry.substr(0, equals));
    given.require(!name.empty() && std::ranges::count(days.features, name) == 0, "--features",
                  "a list of different columns, such as temperature=21,holiday=0");
    days.features.push_back(name);
    days.feature_values.push_back(
        equals == std::string::npos
            ? std::nullopt
            : std::optional(parse_number_argument("--features " + name, entry.substr(equals + 1))));
  }
  const auto unset =
      static_cast<std::size_t>(std::ranges::count(days.feature_values, std::optional<double>()));
  if (asked == command::backtest) {
    given.require(unset == days.features.size(), "--features",
                  "names alone: a backtest uses each day's own values");
  } else if (!days.forecast) {
    given.require(unset == 0 || (unset == days.features.size() && days.for_date), "--features",
                  "NAME=VALUE for each column, or names alone with a --for-date that is in the file");
  }
}

day_choice days_from(const flag_values& given, command asked) {
  day_choice days{.for_date = given.date("--for-date"),
                  .since = given.date("--since"),
                  .skip_closed_days = given.has("--skip-closed-days"),
                  .same_weekday = given.has("--same-weekday"),
                  .half_life = given.number("--half-life"),
                  .forecast = given.has("--forecast"),
                  .cover_days = static_cast<int>(given.count("--cover-days", 1, longest_run).value_or(1))};
  if (days.forecast) {
    for (const char* flag : {"--same-weekday", "--half-life", "--neighbours"}) {
      given.refuse(flag, "cannot go with --forecast, which learns for itself which days matter");
    }
  }
  given.require(days.half_life.value_or(1) > 0, "--half-life", "above 0");
  given.require(!days.since || !days.for_date || *days.since < *days.for_date, "--since",
                "before --for-date");
  for (const std::string& list : given.texts("--skip-days")) {
    for (const std::string_view day : split(list, ',')) {
      days.skipped.push_back(parse_date_argument("--skip-days", day));
    }
  }
  if (given.has("--features")) {
    read_features(given, asked, days);
  } else {
    given.refuse("--neighbours", "needs --features, the columns in which days are to be near");
  }
  days.neighbours = given.count("--neighbours", 1, most_days).value_or(days.neighbours);
  return days;
}

read_options reading_from(const flag_values& given) {
  read_options reading;
  for (const flag_entry& flag : flags) {
    for (const std::string& value :
         flag.group == "Reading" ? given.texts(flag.name) : std::vector<std::string>()) {
      set_read_option(reading, flag.name, value);
    }
  }
  return reading;
}

solver_choice solver_from(const flag_values& given) {
  solver_choice solver{.full_lp = given.has("--full-lp"), .options = {.gap = given.share("--gap")}};
  if (const std::optional<std::size_t> index = given.choice("--solver", simplex_names)) {
    solver.simplex = static_cast<simplex_choice>(*index);
  } else if (solver.full_lp && built_with_clp) {
    solver.simplex = simplex_choice::clp;
  }
  if (solver.simplex == simplex_choice::clp && !built_with_clp) {
    given.refuse("--solver",
                 "clp is not in this build; install Clp (Debian: coinor-libclp-dev) and build again");
  }
  if (solver.simplex == simplex_choice::glpk && !built_with_glpk) {
    given.refuse("--solver",
                 "glpk is not in this build, as GLPK would put the program under the GPL; install it "
                 "(Debian: libglpk-dev) and configure with -DNEWSVENDOR_WITH_GLPK=ON");
  }
  if (solver.full_lp) {
    given.refuse("--gap", "cannot go with --full-lp, which has no plan until it has the best one");
  }
  if (const std::optional<double> seconds = given.number("--time-limit")) {
    solver.options.time_limit = std::chrono::duration<double>(*seconds);
  }
  nv::validate(solver.options);
  return solver;
}

common_terms terms_from(const flag_values& given, command asked) {
  const auto floor = [&](std::string_view flag) {
    const double share = given.share(flag).value_or(0);
    given.require(share >= 0 && share <= 1, flag, "a share from 0 to 1, such as 0.9");
    return share;
  };
  const bool random_yield = names_distribution(given.text("--yield"));
  given.require(!random_yield || asked == command::order, "--yield",
                "a share: a distribution is for one product, with order");
  const common_terms terms{.whole_units = given.has("--whole-units"),
                           .min_service_level = floor("--service-level"),
                           .min_fill_rate = floor("--fill-rate"),
                           .yield = random_yield ? 1 : given.share("--yield").value_or(1)};
  given.require(terms.yield > 0 && terms.yield <= 1, "--yield", "above 0 and at most 1");
  return terms;
}

nv::product product_from(const flag_values& given, const common_terms& terms) {
  const nv::product usual;
  nv::product item{.price = given.number("--price").value(),
                   .cost = given.number("--cost").value(),
                   .salvage = given.number("--salvage").value_or(usual.salvage),
                   .shortage_penalty = given.number("--shortage-penalty").value_or(usual.shortage_penalty),
                   .min_order = given.number("--min-order").value_or(usual.min_order),
                   .max_order = given.number("--max-order").value_or(usual.max_order),
                   .pack_size = given.number("--pack-size").value_or(usual.pack_size),
                   .on_hand = given.number("--on-hand").value_or(usual.on_hand),
                   .fixed_cost = given.number("--fixed-cost").value_or(usual.fixed_cost),
                   .min_if_ordered = given.number("--min-if-ordered").value_or(usual.min_if_ordered)};
  terms.apply_to(item);
  nv::validate(item);
  return item;
}

source_list files_of(const flag_values& given, std::string_view flag) {
  source_list files;
  std::ranges::transform(given.texts(flag), std::back_inserter(files), file_at);
  return files;
}

void refuse_standard_input_twice(const command_line& line) {
  std::vector<std::string> readers;
  for (const auto& [flag, values] : line.flags) {
    if (has_word(input_flags, flag)) {
      readers.insert(readers.end(), static_cast<std::size_t>(std::ranges::count(values, "-")), flag);
    }
  }
  if (readers.size() > 1) {
    throw input_error(fmt::format("\"-\", standard input, can be read only once, so only one of {} can be it",
                                  listed(readers)));
  }
}

void complete_order(const flag_values& given, request& asked) {
  asked.product = product_from(given, asked.terms);
  if (names_distribution(given.text("--yield"))) {
    asked.yield_spec = given.text("--yield");
    given.refuse("--sensitivity", "needs --yield as a share, not a distribution");
  }
  given.require(asked.at.value_or(0) >= 0, "--at", "at least 0");
  if (asked.at) {
    given.refuse("--sensitivity", "is about the best order, so it cannot go with --at");
  }
  given.require(!std::holds_alternative<nv::min_shortfall>(asked.objective) &&
                    !std::holds_alternative<nv::min_maximal_loss>(asked.objective),
                "--objective", "mean-cvar, expected-profit or cvar; the others are for the command plan");
  if (std::ranges::none_of(given.texts("--demand"), names_distribution)) {
    return;
  }
  if (asked.demand.size() > 1) {
    throw input_error(fmt::format(
        "--demand has {} values, but a distribution comes alone, and has no spaces unless it is in quotes",
        asked.demand.size()));
  }
  asked.spec = given.text("--demand");
  asked.demand.clear();
  for (const flag_entry& flag : flags) {
    if (flag.group == "Forecast" || flag.group == "History" || flag.group == "Reading") {
      given.refuse(flag.name, "needs a file of past sales as --demand, not a distribution");
    }
  }
}

/// Either flag for joining says that --demand is a forecast, which a pipe cannot be asked in advance.
void take_forecast_file(const flag_values& given, request& asked) {
  const auto is_forecast = [&](const source& file) { return is_forecast_file(file, asked.reading); };
  if (!given.has("--history") && !given.has("--correlation") &&
      std::ranges::none_of(asked.demand, is_forecast)) {
    return;
  }
  if (asked.command == command::backtest) {
    throw input_error("--demand is another tool's forecast, but a backtest needs past sales");
  }
  if (asked.demand.size() > 1) {
    throw input_error("a forecast comes alone in --demand; give past sales as --history");
  }
  asked.forecast_file = asked.demand.front();
  asked.demand = files_of(given, "--history");
  asked.correlation = given.number("--correlation");
  given.require(std::abs(asked.correlation.value_or(0)) <= 1, "--correlation", "from -1 to 1");
  if (asked.correlation) {
    given.refuse("--history", "and --correlation are two ways to join quantiles; give one");
  }
  for (const flag_entry& flag : flags) {
    const bool weighs_days =
        flag.group == "History" && !has_word("--column --for-date --cover-days", flag.name);
    if (flag.group == "Forecast" || (weighs_days && asked.demand.empty())) {
      given.refuse(flag.name, fmt::format("needs past sales, but {} is another tool's forecast",
                                          asked.forecast_file.name));
    }
  }
}

/// Scarf's order, for a mean and a standard deviation alone, knows only the classical objective.
std::string_view usual_objective(const command_line& line, const flag_values& given) {
  const bool moments = line.command == command::order && names_distribution(given.text("--demand")) &&
                       std::holds_alternative<demand_moments>(parse_spec(given.text("--demand")).demand);
  if (!moments) {
    return "mean-cvar";
  }
  for (const char* flag : {"--beta", "--lambda", "--loss", "--min-profit", "--max-cvar", "--sensitivity"}) {
    given.refuse(flag, "needs the shape of demand, which moments: leaves open; try normal: or gamma:");
  }
  given.require(objective_asked_for(given).value_or("expected-profit") == "expected-profit", "--objective",
                "expected-profit with moments:, which leaves the shape of demand open");
  return "expected-profit";
}

request request_from(const command_line& line) {
  refuse_standard_input_twice(line);
  const flag_values given(line);
  request asked{.command = line.command,
                .demand = files_of(given, "--demand"),
                .sold_out = files_of(given, "--sold-out"),
                .in_stock = files_of(given, "--in-stock"),
                .delivered = files_of(given, "--delivered"),
                .products = file_at(given.text("--products")),
                .limits = file_at(given.text("--limits")),
                .suppliers = file_at(given.text("--suppliers")),
                .own_orders = file_at(line.command == command::plan ? given.text("--at") : ""),
                .reading = reading_from(given),
                .days = days_from(given, line.command),
                .objective = objective_from(given, usual_objective(line, given)),
                .objective_given = objective_asked_for(given).has_value(),
                .solver = solver_from(given),
                .terms = terms_from(given, line.command),
                .each_shop = given.has("--each-shop"),
                .column = given.text("--column"),
                .at = line.command == command::order ? given.number("--at") : std::nullopt,
                .sensitivity = given.has("--sensitivity"),
                .points = given.count("--points", 2, most_points).value_or(request{}.points),
                .backtest_days = given.count("--days", 1, most_days).value_or(0),
                .days_ahead = static_cast<int>(given.count("--days-ahead", 1, longest_run).value_or(1)),
                .closed_loop = given.has("--closed-loop"),
                .wants_report = given.has("--report"),
                .wants_lp = given.has("--write-lp")};
  if (const std::optional<double> lambda = given.number("--lambda");
      lambda && !std::holds_alternative<nv::mean_cvar>(asked.objective)) {
    nv::validate(nv::mean_cvar{.lambda = *lambda});
    asked.notes.push_back(fmt::format("--lambda has no effect on the objective {}, only on mean-cvar",
                                      name_of(asked.objective)));
  }
  if (line.command == command::order) {
    complete_order(given, asked);
  }
  if (line.command != command::inspect && asked.spec.empty()) {
    take_forecast_file(given, asked);
  }
  for (const char* flag : {"--at", "--full-lp", "--write-lp"}) {
    if (asked.each_shop) {
      given.refuse(flag, "is for one model, so it cannot go with --each-shop");
    }
  }
  return asked;
}

}  // namespace

request interpret(const command_line& line) {
  try {
    return request_from(line);
  } catch (const nv::invalid_argument& error) {
    throw flag_error(error);
  }
}

}  // namespace planner
