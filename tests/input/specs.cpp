#include <cmath>
#include <limits>
#include <numbers>

#include "input/reading.hpp"

namespace input_test {
namespace {

newsvendor::any_demand demand_from(std::string_view spec) {
  return std::get<newsvendor::any_demand>(planner::parse_spec(spec).demand);
}

TEST_CASE("each family has the probabilities that its parameters define") {
  const double phi_of_1 = (1 + std::erf(1 / std::numbers::sqrt2)) / 2;
  const auto [spec, demand, probability] = GENERATE_COPY(table<std::string, double, double>(
      {{"normal:mean=100,sd=20", 120, phi_of_1},
       {"lognormal:mean=5,sd=3.75", 4, 0.5},  // The median is mean² / √(mean² + sd²).
       {"gamma:mean=8,sd=4", 2, 1 - (1 + 1 + 1.0 / 2 + 1.0 / 6) / std::numbers::e},  // Erlang: 4 stages of 2
       {"exponential:mean=50", 100, 1 - std::exp(-2)},
       {"uniform:min=10,max=50", 20, 0.25},
       {"triangular:min=0,mode=2,max=10", 2, 0.2},
       {"weibull:shape=2,scale=10", 20, 1 - std::exp(-4)},
       {"poisson:mean=2", 1, 3 * std::exp(-2)},
       {"negative-binomial:mean=3,sd=3", 0, std::pow(1.0 / 3, 1.5)},  // p = 1/3 and r = 1.5
       {"binomial:trials=3,p=0.1", 0, 0.729},
       {"schmeiser-deutsch:a=100,b=200,d=0.4,l=2", 150, 0.9},
       {"table:2=0.2,0=0.3,1=0.5", 1, 0.8},
       {"quantiles:0=20,0.1=60,0.5=95,0.9=140,1=220", 180, 0.95},
       {"uniform:min=0,max=10,shift=5", 6, 0.1},
       {"exponential:min=110,mean=50,shift=100", 160, 1 - std::exp(-1)},
       {"table:0=0.3,1=0.5,2=0.2,max=1", 0, 0.375},
       {" Negative_Binomial : STD = 3 , mean=+3e0, ", 0, std::pow(1.0 / 3, 1.5)}}));
  CAPTURE(spec);
  CHECK_THAT(cdf(demand_from(spec), demand), support::near(probability, 1e-12));
}

TEST_CASE("moments give a mean and a standard deviation, and no distribution") {
  const auto moments =
      std::get<planner::demand_moments>(planner::parse_spec("moments:mean=90,sd=20,shift=10").demand);
  CHECK(moments.mean == 100);
  CHECK(moments.sd == 20);
}

TEST_CASE("a forecast tells where it was extended") {
  const auto stated = [](const std::string& more) {
    const auto range = planner::parse_spec("quantiles:0.1=60,0.9=140" + more).stated;
    return range ? std::vector{range->low, range->high} : std::vector<double>();
  };
  constexpr double infinity = std::numeric_limits<double>::infinity();
  CHECK(stated("") == std::vector<double>{60, 140});
  CHECK(stated(",shift=5,min=64") == std::vector<double>{65, 145});
  CHECK(stated(",0=20") == std::vector<double>{-infinity, 140});
  CHECK(stated(",max=140") == std::vector<double>{60, infinity});
  CHECK(stated(",min=60,1=200").empty());
}

TEST_CASE("a wrong SPEC is refused with its cause") {
  const auto refusal = GENERATE(table<std::string, std::string>(
      {{"nromal:mean=1,sd=1", "did you mean \"normal\"?"},
       {"normal", "write it as in normal:mean=100,sd=20"},
       {"normal(100, 20)", "write it as in"},
       {"normal:mean=100", "\"sd\" is missing"},
       {"normal:maen=100,sd=1", "did you mean \"mean\"?"},
       {"normal:mean=1,sd=1,mean=2", "\"mean\" is given twice"},
       {"normal:mean=100,5,sd=20", "found \"5\""},
       {"normal:mean=nan,sd=1", "found \"nan\", but expected a finite number for \"mean\""},
       {"normal:mean=1,sd=0", "sd is 0, but must be above 0"},
       {"normal:mean=1,sd=1,min=5,max=4", "max is 4"},
       {"normal:mean=1,sd=1,3=4", "found 3=4"},
       {"uniform:min=2,max=2", "must be above min"},
       {"triangular:min=0,mode=3,max=2", "mode is 3"},
       {"negative-binomial:mean=9,sd=3", "square root of the mean"},
       {"binomial:trials=2.5,p=0.5", "whole number"},
       {"binomial:trials=2,p=1.5", "p is 1.5"},
       {"gamma:mean=1e300,sd=1e-300", "too large"},
       {"weibull:shape=1e-6,scale=1,min=2", "too small"},
       {"table:", "pairs of numbers"},
       {"table:0=0.5,1=0.4", "sum of the probabilities"},
       {"quantiles:0.1=60,0.5=50", "may not cross"},
       {"moments:mean=1,sd=1,min=0", "unknown parameter \"min\""}}));
  CHECK_REFUSED(planner::parse_spec(std::get<0>(refusal)), std::get<1>(refusal));
}

TEST_CASE("a SPEC is told from the path of a file, even when it is mistyped") {
  for (const char* const spec : {"poisson:mean=6", "poison:6", "cauchy:scale=1", "normal", "normal(1, 2)"}) {
    CHECK(planner::is_spec(spec));
  }
  for (const char* const path :
       {"sales.csv", "normal.csv", "-", "C:\\sales.csv", "shop=5/sales.csv", "export:May", ""}) {
    CHECK_FALSE(planner::is_spec(path));
  }
}

TEST_CASE("clip= and cap= move demand to their ends, and leave the quantiles between in place") {
  const planner::demand_spec spec = planner::parse_spec("quantiles:0.1=-0.4,0.5=2.1,0.9=6,clip=0,cap=5");
  const auto& demand = std::get<newsvendor::any_demand>(spec.demand);
  CHECK(quantile(demand, 0.15) == 0);
  CHECK_THAT(quantile(demand, 0.2), support::near(0.225, 1e-12));
  CHECK(quantile(demand, 0.9) == 5);
  CHECK_FALSE(spec.stated);
  CHECK_REFUSED(planner::parse_spec("normal:mean=1,sd=1,clip=2,cap=1"), "must be above clip");
  CHECK_REFUSED(planner::parse_spec("moments:mean=1,sd=1,clip=0"), "unknown parameter \"clip\"");
}

TEST_CASE("a yield is a distribution within 0 and 1") {
  CHECK_THAT(quantile(planner::parse_yield_spec("uniform:min=0.8,max=1"), 0.25), support::near(0.85, 1e-12));
  CHECK(quantile(planner::parse_yield_spec("normal:mean=0.95,sd=0.1,clip=0,cap=1"), 0.9) == 1);
  CHECK_REFUSED(planner::parse_yield_spec("normal:mean=0.9,sd=0.2"), "must lie in [0, 1]");
  CHECK_REFUSED(planner::parse_yield_spec("uniform:min=80,max=100"), "runs from 80 to 100");
  CHECK_REFUSED(planner::parse_yield_spec("moments:mean=0.9,sd=0.1"), "--yield \"moments:");
}

}  // namespace
}  // namespace input_test
