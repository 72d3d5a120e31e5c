#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;

TEST_CASE("standard input serves only one file") {
  CHECK_THAT(workplace().run("plan --demand - --products -").err, contains("only one of"));
}

TEST_CASE("--help gives examples for the program and for each command") {
  const workplace place;
  const std::string command = GENERATE("", "order", "plan", "frontier", "backtest");
  const outcome help = place.run(command + " --help");
  CHECK(help.status == 0);
  CHECK_THAT(help.out, contains("Examples:\n  newsvendor " + command));
  if (!command.empty()) {
    CHECK_THAT(help.out, contains("forces a purchase"));
  }
}

TEST_CASE("--version names the program and its version") {
  CHECK_THAT(workplace().run("--version").out, Catch::Matchers::Matches(R"(newsvendor \d+\.\d+\.\d+\n)"));
}

TEST_CASE("a wrong command line is refused with its cause, and prints no answer") {
  const std::string order = "order --price 5 --cost 2 --demand normal:mean=9,sd=2 ";
  const std::string shop = " --demand demand.csv --products products.csv ";
  const std::string plan = "plan" + shop;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a command comes first"},
      {"paln" + shop, "did you mean \"plan\"?"},
      {"plan --demand demand.csv", "plan needs --products FILE"},
      {"backtest" + shop, "backtest needs --days N"},
      {plan + "--lamda 2", "did you mean \"--lambda\"?"},
      {plan + "stray", "\"stray\" follows no flag"},
      {plan + "--beta", "--beta lacks its value"},
      {plan + "--overlap both", "add or latest"},
      {plan + "--absent-days none", "closed or zero"},
      {plan + "--map Qty", "ROLE=HEADING"},
      {plan + "--skip-days 2024-01-02,soon", "--skip-days"},
      {order + "--demand demand.csv", "a distribution comes alone"},
      {"inspect --demand demand.csv --beta 0.9", "--beta does not apply to inspect"},
      {plan + "--json=false", "--json is a switch"},
      {plan + "--output --json", "--output lacks its value"},
      {plan + "--beta 0.9 --beta 0.8", "--beta is given 2 times"},
      {plan + "--beta 95", "--beta is 95, but must lie in [0, 1)"},
      {plan + "--beta nan", "--beta"},
      {plan + "--lambda -1", "--lambda is -1"},
      {plan + "--time-limit -1", "--time-limit is -1"},
      {plan + "--gap -1", "--gap is -1"},
      {plan + "--half-life 0", "--half-life is \"0\", but must be above 0"},
      {plan + "--objective best", "one of mean-cvar, expected-profit, cvar"},
      {plan + "--loss regret", "one of net-loss, total-cost"},
      {plan + "--objective shortfall", "needs --target"},
      {plan + "--for-date 2024-02-30", "--for-date"},
      {plan + "--for-date 2024-01-01", "no earlier day"},
      {plan + "--for-date 2024-01-03 --since 2024-01-03", "before --for-date"},
      {plan + "--same-weekday", "same weekday"},
      {plan + "--features warmth", "NAME=VALUE"},
      {plan + "--features warmth --for-date 2024-02-01", "no row for 2024-02-01"},
      {"frontier" + shop + "--points 1", "--points is \"1\", but must be a whole number from 2"},
      {"backtest" + shop + "--days 2.5", "whole number"},
      {"backtest" + shop + "--days 5", "--days is 5"},
      {"backtest" + shop + "--days 1 --same-weekday --since 2024-01-02",
       "plan 2024-01-05 from with --since 2024-01-02 and --same-weekday"},
      {"plan --demand absent.csv --products products.csv", "absent.csv"},
      {"order --price 2 --cost 5 --demand poisson:mean=3", "--price is 2, but must be above the cost, 5"},
      {order + "--shortage-penalty -1", "--shortage-penalty is -1"},
      {order + "--at -1", "--at"},
      // Flags that do not apply.
      {plan + "--pack-size 6", "--pack-size does not apply to plan, only to order"},
      {plan + "--objective cvar --lambda -2", "--lambda is -2"},
      {plan + "--objective mean-cvar --min-profit 1", "--min-profit belongs to --objective cvar"},
      {plan + "--objective cvar --max-cvar 1", "--max-cvar belongs to --objective expected-profit"},
      {plan + "--min-profit 1 --max-cvar 1", "cannot go with --max-cvar"},
      {plan + "--forecast --half-life 9", "--half-life cannot go with --forecast"},
      {plan + "--closed-loop", "only to backtest"},
      {order + "--forecast", "--forecast needs a file"},
      {plan + "--service-level 90", "--service-level is \"90\", but must be a share from 0 to 1"},
      {order + "--fill-rate -0.1", "--fill-rate is \"-0.1\""},
      {order + "--yield 0", "--yield is \"0\", but must be above 0 and at most 1"},
      {order + "--yield normal:mean=0.9,sd=0.2", "yield"},
      {plan + "--yield uniform:min=0.8,max=1", "a distribution is for one product"},
      {order + "--min-if-ordered 9 --max-order 8", "--min-if-ordered is 9, but must be at most max-order"},
      {plan + "--each-shop --at mine.csv", "cannot go with --each-shop"},
      {plan + "--neighbours 3", "--neighbours needs --features"},
      {plan + "--full-lp --gap 0.1", "--gap cannot go with --full-lp"},
      {"frontier" + shop + "--write-lp model.mps", "only to plan"},
      {"backtest" + shop + "--days 1 --features warmth=3", "names alone"},
      {order + "--same-weekday", "--same-weekday needs a file"},
      {order + "--decimal comma", "--decimal needs a file"},
      {order + "--at 3 --sensitivity", "cannot go with --at"},
      {order + "--objective maximal-loss", "for the command plan"},
      {"order --price 5 --cost 2 --demand moments:mean=9,sd=2 --beta 0.9", "--beta needs the shape"},
      {"order --price 5 --cost 2 --demand moments:mean=9,sd=2 --objective cvar", "expected-profit"}};
  const tiny_shop place;
  for (const auto& [line, cause] : cases) {
    CAPTURE(line);
    const outcome refused = place.run(line);
    CHECK(refused.status == 2);
    CHECK(refused.out.empty());
    CHECK_THAT(refused.err, contains(cause));
  }
}

TEST_CASE("--lambda beside another objective changes nothing, and a note says so") {
  const std::string goal =
      GENERATE("--objective cvar", "--objective expected-profit", "--min-profit 50", "--max-cvar 0");
  const tiny_shop place;
  const outcome answer = place.ask("plan", goal + " --lambda 3 --json");
  CHECK(answer.status == 0);
  CHECK(answer.json()["orders"] == place.ask("plan", goal + " --json").json()["orders"]);
  CHECK_THAT(answer.err, contains("--lambda has no effect"));
}

TEST_CASE("frontier --report writes the page of the chosen plan") {
  const tiny_shop place;
  CHECK(place.ask("frontier", "--points 3 --report page.html").status == 0);
  CHECK_THAT(place.read("page.html"), contains("Saturday 2024-01-06") && contains("<svg"));
}

TEST_CASE("the day to plan for follows the last with any demand, and its own row may give its features") {
  const tiny_shop place;
  place.write("demand.csv", place.read("demand.csv") + "2024-01-06,1,7,\n2024-01-07,2,,\n");
  CHECK(place.ask("plan", "--json").json()["for_date"] == "2024-01-07");
  const outcome alike = place.ask("plan", "--features warmth --neighbours 1 --for-date 2024-01-07 --json");
  CHECK_THAT(alike.json()["orders"]["rye"], support::near(20, 1e-9));
}

TEST_CASE("a ceiling that can be approached but not met is not offered as one that can") {
  const outcome answer = workplace().run(
      "order --price 10 --cost 6 --demand poisson:mean=6 --loss opportunity-cost --max-cvar 0");
  CHECK(answer.status == 3);
  CHECK_THAT(answer.err, contains("--max-cvar must be above 0.00"));
}

TEST_CASE("--solver glpk either solves or says how to get it") {
  const outcome answer = tiny_shop().ask("plan", "--solver glpk --objective expected-profit --json");
#ifdef NEWSVENDOR_WITH_GLPK
  CHECK_THAT(answer.json()["objective"], support::near(85, 1e-9));
#else
  CHECK(answer.status == 2);
  CHECK_THAT(answer.err, contains("-DNEWSVENDOR_WITH_GLPK=ON"));
#endif
}

TEST_CASE("the reading flags reach the reader") {
  const tiny_shop place;
  place.write("products.csv",
              "product;price;cost\nr\xF8"
              "d;5;1\n");
  place.write("demand.csv",
              "date;r\xF8"
              "d\n01/02/2024;1,500\n02/01/2024;1,500\n");
  const nlohmann::json plan =
      place
          .ask("plan",
               "--decimal comma --date-order dmy --separator semicolon --encoding windows-1250 --json")
          .json();
  CHECK_THAT(plan["orders"]["rřd"], support::near(1.5, 1e-9));
  CHECK(plan["for_date"] == "2024-02-02");
}

}  // namespace planner_tests
