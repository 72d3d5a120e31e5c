#pragma once

#include <array>
#include <string_view>

#include "planner/cli/command_line.hpp"

// Every command and flag, as --help shows them.

namespace planner {

struct command_entry {
  planner::command command;
  std::string_view name;
  std::string_view summary;
  std::string_view examples;
};

inline constexpr std::string_view program_summary =
    "How much to order when leftovers are wasted and bad days matter.";

inline constexpr std::string_view program_examples = R"(Examples:
  newsvendor order --price 110 --cost 60 --demand normal:mean=100,sd=20
  newsvendor inspect --demand export-*.csv --output products.csv
  newsvendor plan --demand export-*.csv --products products.csv --forecast \
      --whole-units --report plan.html
  newsvendor backtest --demand sales.csv --products products.csv --forecast --days 90

"newsvendor COMMAND --help" lists the flags of a command.

Exit status: 0 a plan, 2 bad input, 3 infeasible or unbounded, 1 anything else.)";

inline constexpr std::array commands{
    command_entry{command::inspect, "inspect", "What a till's export holds, and a products file for it",
                  R"(Examples:
  newsvendor inspect --demand export-*.csv --output products.csv
  newsvendor inspect --demand sales.xlsx --sheet March --map quantity=Units

Fill in the costs in the products file, and give it to plan.)"},
    command_entry{command::order, "order", "The best order for one product",
                  R"(SPEC is a file of past sales, a file with another tool's forecast, or one of:
  normal:mean=100,sd=20       lognormal:mean=,sd=    gamma:mean=,sd=
  exponential:mean=           uniform:min=,max=      triangular:min=,mode=,max=
  weibull:shape=,scale=       poisson:mean=          negative-binomial:mean=,sd=
  binomial:trials=,p=         schmeiser-deutsch:a=,b=,d=,l=
  table:0=0.3,1=0.5,2=0.2     value=probability
  quantiles:0.1=60,0.9=140    probability=value, joined by straight lines
  moments:mean=,sd=           no shape assumed: Scarf's order
Add shift= to move a family, min= or max= to truncate it, and clip=0 to count
demand below zero as none.

Examples:
  newsvendor order --price 110 --cost 60 --demand normal:mean=100,sd=20
  newsvendor order --price 10 --cost 6 --demand poisson:mean=6 --pack-size 1
  newsvendor order --price 5 --cost 2 --demand sales.csv --column rye --at 40)"},
    command_entry{command::plan, "plan", "The best orders for many products under shared limits",
                  R"(Examples:
  newsvendor plan --demand sales.csv --products products.csv --limits limits.csv
  newsvendor plan --demand sales.csv --products products.csv --forecast \
      --whole-units --output orders.csv --report plan.html
  newsvendor plan --demand sales.csv --products products.csv --min-profit 400

Ctrl-C ends the search and gives the best plan so far.)"},
    command_entry{command::frontier, "frontier", "What each step of safety costs in average profit",
                  R"(Examples:
  newsvendor frontier --demand sales.csv --products products.csv --points 10
  newsvendor frontier --demand sales.csv --products products.csv --lambda 0.5

With an objective, the plan that it picks is shown beside the frontier.)"},
    command_entry{command::backtest, "backtest", "How the plans would have done on past days",
                  R"(Examples:
  newsvendor backtest --demand sales.csv --products products.csv --days 90
  newsvendor backtest --demand sales.csv --products products.csv --days 180 \
      --forecast --report backtest.html)"}};

/// A set of commands, with a bit for each.
using command_set = unsigned;

constexpr command_set only(command one) { return 1U << static_cast<unsigned>(one); }

inline constexpr command_set for_inspect = only(command::inspect);
inline constexpr command_set for_order = only(command::order);
inline constexpr command_set for_plan = only(command::plan);
inline constexpr command_set for_frontier = only(command::frontier);
inline constexpr command_set for_backtest = only(command::backtest);
inline constexpr command_set for_shops = for_plan | for_frontier | for_backtest;
inline constexpr command_set for_goals = for_order | for_shops;
inline constexpr command_set for_all = for_inspect | for_goals;

/// The flags whose values can be paths to read.
inline constexpr std::string_view input_flags =
    "--products --limits --suppliers --at --demand --history --sold-out --in-stock --delivered";

enum class value_count {
  one,
  repeated,  ///< The flag may be given again.
  list,      ///< That, or several values may follow it.
};

struct flag_entry {
  std::string_view group;
  command_set commands;
  std::string_view name;
  std::string_view value;  ///< Empty for a switch.
  std::string_view help;
  value_count values = value_count::one;
};

inline constexpr auto flags = std::to_array<flag_entry>({
    {"Required", for_order, "--price", "MONEY", "What a sale brings"},
    {"Required", for_order, "--cost", "MONEY", "What an ordered unit costs"},
    {"Required", for_order, "--demand", "SPEC", "What is known of demand; see below", value_count::list},
    {"Required", for_shops | for_inspect, "--demand", "FILE...",
     "Past sales, as CSV or .xlsx; - is standard input", value_count::list},
    {"Required", for_shops, "--products", "FILE",
     "product, price, cost; optional: salvage,\nshortage_penalty, max_order, pack_size, on_hand,\n"
     "min_order (above 0, it forces a purchase),\nmin_if_ordered, fixed_cost, supplier, "
     "yield,\nmin_service_level, min_fill_rate, shop"},
    {"Required", for_backtest, "--days", "N", "Plan and score each of the last N days"},

    {"Product", for_order, "--salvage", "MONEY", "What a leftover brings (0)"},
    {"Product", for_order, "--shortage-penalty", "MONEY", "Goodwill lost per unit of unmet demand (0)"},
    {"Product", for_order, "--min-order", "N", "The least order; above 0, it forces a purchase"},
    {"Product", for_order, "--max-order", "N", "The greatest order"},
    {"Product", for_order, "--pack-size", "N", "Order in multiples of N; 1 gives whole units"},
    {"Product", for_order, "--on-hand", "N", "Stock that is already paid for"},
    {"Product", for_order, "--fixed-cost", "MONEY", "Paid once if anything is ordered"},
    {"Product", for_order, "--min-if-ordered", "N", "Order nothing, or at least N"},
    {"Product", for_order, "--yield", "SHARE|SPEC",
     "The share of an order that can be sold (1), or\nits distribution, such as uniform:min=0.8,max=1"},
    {"Product", for_shops, "--yield", "SHARE",
     "The share of an order that can be sold, for each\nproduct without a yield of its own (1)"},
    {"Product", for_goals, "--whole-units", "", "Order whole units of whatever has no pack size"},
    {"Limits", for_shops, "--limits", "FILE",
     "limit, relation, bound, each product's use;\nor limit, relation, bound, use, where"},
    {"Limits", for_shops, "--suppliers", "FILE", "supplier, delivery_fee, min_value, free_from"},
    {"Limits", for_goals, "--service-level", "SHARE", "Each product lasts on at least this share of days"},
    {"Limits", for_goals, "--fill-rate", "SHARE", "Each product meets at least this share of demand"},
    {"Limits", for_plan, "--each-shop", "", "Give each shop a plan and a CVaR of its own"},

    {"Goal", for_order, "--objective", "NAME", "mean-cvar (default), expected-profit or cvar"},
    {"Goal", for_shops, "--objective", "NAME",
     "mean-cvar (default), expected-profit, cvar,\nshortfall or maximal-loss"},
    {"Goal", for_goals, "--beta", "B", "The worst days are the worst 1 - B of all (0.95)"},
    {"Goal", for_goals, "--lambda", "L", "Weight of the worst days, for mean-cvar (1)"},
    {"Goal", for_goals, "--loss", "NAME",
     "What makes a day bad: net-loss (default),\ntotal-cost, excess-cost or opportunity-cost"},
    {"Goal", for_goals, "--min-profit", "MONEY", "A floor on average profit; implies cvar"},
    {"Goal", for_goals, "--max-cvar", "MONEY",
     "A ceiling on the worst days' average loss; -100\nasks for a profit of 100; implies expected-profit"},
    {"Goal", for_shops, "--target", "MONEY", "The profit to reach each day; implies shortfall"},

    {"Forecast", for_goals, "--forecast", "",
     "Plan from a forecast, not from past days as they\nwere; it learns level, weekday, season, "
     "holidays\nand --features"},
    {"Forecast", for_goals, "--sold-out", "FILE...", "Shaped as the sales: 1 where a product ran out",
     value_count::list},
    {"Forecast", for_goals, "--in-stock", "FILE...", "The same, with 0 where it ran out", value_count::list},
    {"Forecast", for_goals, "--delivered", "FILE...", "The same, with what there was to sell",
     value_count::list},
    {"Forecast", for_backtest, "--closed-loop", "",
     "Take the file for true demand, and show a policy\nonly what its own orders let it sell"},
    {"Forecast", for_backtest, "--days-ahead", "N", "Plan each day N calendar days before it (1)"},

    {"Another tool's forecast as --demand", for_plan | for_frontier, "--history", "FILE...",
     "Join its quantiles by the ranks of these past sales", value_count::list},
    {"Another tool's forecast as --demand", for_plan | for_frontier, "--correlation", "R",
     "Or join them by this correlation of any two products"},

    {"History", for_order, "--column", "NAME", "The product, in a file that has several"},
    {"History", for_goals, "--for-date", "YYYY-MM-DD",
     "The day to plan for (the day after the last); only\nearlier days count; a forecast reaches 14 days"},
    {"History", for_goals, "--cover-days", "N", "One order serves N days from then (1)"},
    {"History", for_all, "--since", "YYYY-MM-DD", "Leave out the days before this one"},
    {"History", for_goals, "--skip-closed-days", "", "Leave out the days on which nothing sold"},
    {"History", for_goals, "--skip-days", "YYYY-MM-DD,...", "Leave out these days", value_count::repeated},
    {"History", for_goals, "--same-weekday", "", "Use only the weekday that is planned for"},
    {"History", for_goals, "--half-life", "DAYS", "Halve a day's weight for each DAYS of its age"},
    {"History", for_goals & ~for_backtest, "--features", "NAME=VALUE,...",
     "Use the days nearest to these values of other\ncolumns, such as temperature=21,holiday=0; "
     "with\n--forecast, learn their effects instead, and a\nname alone takes the planned day's own row"},
    {"History", for_backtest, "--features", "NAME,...",
     "Use the days nearest in these columns; with\n--forecast, learn their effects instead"},
    {"History", for_goals, "--neighbours", "N", "How many days --features keeps (100)"},

    {"Answer", for_order, "--at", "ORDER", "The figures of this order, beside the best one"},
    {"Answer", for_plan, "--at", "FILE", "Score your own orders (product, order) beside\nthe best plan"},
    {"Answer", for_inspect, "--each-shop", "", "Keep the shops apart, and do not add them up"},
    {"Answer", for_order, "--sensitivity", "", "How the order moves with each price and beta"},
    {"Answer", for_frontier, "--points", "N", "How many plans to find (20)"},
    {"Answer", for_all, "--json", "", "Print JSON instead of text"},
    {"Answer", for_inspect, "--output", "FILE",
     "Write a products file, with the till's prices,\nas CSV or .xlsx; an edited one is never replaced"},
    {"Answer", for_plan, "--output", "FILE", "Write the orders as CSV or .xlsx"},
    {"Answer", for_frontier, "--output", "FILE", "Write the plans as CSV or .xlsx"},
    {"Answer", for_backtest, "--output", "FILE", "Write each day's results as CSV or .xlsx"},
    {"Answer", for_shops, "--report", "FILE", "Write a self-contained HTML page"},
    {"Answer", for_plan, "--write-lp", "FILE", "Write the whole model as MPS"},

    {"Solver", for_shops, "--time-limit", "SECONDS", "Settle for the best answer by then"},
    {"Solver", for_shops, "--gap", "G",
     "Settle for a plan proven within this share of\nthe best, such as 0.001"},
    {"Solver", for_shops, "--solver", "NAME", "builtin (default), clp or glpk"},
    {"Solver", for_plan, "--full-lp", "",
     "Solve the whole LP at once, by Clp unless\n--solver is given; slow, for comparison"},

    {"Reading", for_all, "--map", "ROLE=HEADING",
     "Name a column outright: date, product, quantity,\nshop, void and so on; may be repeated",
     value_count::repeated},
    {"Reading", for_all, "--overlap", "RULE", "add or latest, for a day that two files hold"},
    {"Reading", for_all, "--absent-days", "RULE", "Days without a row: closed (default) or zero"},
    {"Reading", for_all, "--day-starts", "HH:MM", "Earlier sales belong to the day before"},
    {"Reading", for_all, "--time-zone", "ZONE",
     "The shop's, as +10:00 or Australia/Sydney, for\nstamps that carry a zone, and Unix times"},
    {"Reading", for_all, "--shop", "NAME", "Only this shop, of a file that has several"},
    {"Reading", for_all, "--sheet", "NAME", "The sheet of a workbook"},
    {"Reading", for_all, "--decimal", "MARK", "point or comma, where a file leaves it open"},
    {"Reading", for_all, "--date-order", "ORDER", "dmy, mdy or ymd, likewise"},
    {"Reading", for_all, "--separator", "NAME", "comma, semicolon, tab or pipe, likewise"},
    {"Reading", for_all, "--encoding", "NAME", "Such as windows-1250 or cp932"},
});

}  // namespace planner
