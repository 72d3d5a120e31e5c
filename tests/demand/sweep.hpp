#pragma once

#include <algorithm>
#include <boost/math/distributions.hpp>
#include <cmath>
#include <cstdint>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/single.hpp>

#include "support/seeded_random.hpp"

// Each family at random parameters, many decades apart, through every public function and into its far tails.

namespace sweep {

namespace nv = newsvendor;
namespace math = boost::math;

/// Draws parameters, and notes them for the message of a failure.
class parameters {
 public:
  explicit parameters(std::uint64_t seed) : random_(seed) { text_.precision(17); }

  double decades(double least, double greatest) {
    return noted(std::pow(10.0, random_.uniform(least, greatest)));
  }
  double scale() { return decades(-6, 9); }
  double count(double most_decades) {
    return noted(std::floor(std::pow(10, random_.uniform(0, most_decades))));
  }
  double share() { return noted(random_.one_of({0.0, 1.0, 0.3, 0.8})); }
  double chance() {
    const double thin = std::pow(10.0, random_.uniform(-9, 0));
    return noted(random_.chance(0.5) ? thin : 1 - thin);
  }
  [[nodiscard]] std::string text() const { return text_.str(); }

 private:
  double noted(double value) {
    text_ << ' ' << value;
    return value;
  }

  support::seeded_random random_;
  std::ostringstream text_;
};

struct family {
  const char* name;
  nv::any_demand (*make)(parameters&);
  bool is_slow = false;  ///< Its figures need quadrature over a cdf that is a long series.
};

// Braces fix the order in which the arguments are drawn.
inline std::vector<family> families() {
  using any = nv::any_demand;
  using draw = parameters&;
  std::vector<family> all{
      {"normal",
       [](draw d) -> any {
         return math::normal{d.scale(), d.scale()};
       }},
      {"lognormal",
       [](draw d) -> any {
         return math::lognormal{std::log(d.scale()), d.decades(-7, 0.7)};
       }},
      {"gamma",
       [](draw d) -> any {
         return math::gamma_distribution<>{d.decades(-5, 13), d.scale()};
       }},
      {"middling gamma",
       [](draw d) -> any {
         return math::gamma_distribution<>{d.decades(2, 6), d.scale()};
       }},
      {"exponential", [](draw d) -> any { return math::exponential{d.scale()}; }},
      {"uniform",
       [](draw d) -> any {
         return math::uniform{1, 1 + d.scale()};
       }},
      {"triangular",
       [](draw d) -> any {
         const double width = d.scale();
         return math::triangular{1, 1 + width * d.share(), 1 + width};
       }},
      {"Weibull",
       [](draw d) -> any {
         return math::weibull{d.decades(-1.5, 5), d.scale()};
       }},
      {"Poisson", [](draw d) -> any { return math::poisson{d.decades(-12, 15)}; }},
      {"binomial",
       [](draw d) -> any {
         return math::binomial{d.count(15), d.chance()};
       }},
      {"negative binomial",
       [](draw d) -> any {
         return math::negative_binomial{d.decades(-6, 12), d.chance()};
       }},
      {"geometric", [](draw d) -> any { return math::geometric{d.chance()}; }},
      {"Bernoulli", [](draw d) -> any { return math::bernoulli{d.chance()}; }},
      {"hypergeometric",
       [](draw d) -> any {
         const auto marked = static_cast<unsigned>(d.count(3));
         const auto drawn = static_cast<unsigned>(d.count(3));
         return math::hypergeometric(marked, drawn,
                                     std::max(marked, drawn) + static_cast<unsigned>(d.count(3)));
       }},
      {"S-D",
       [](draw d) -> any {
         return nv::schmeiser_deutsch{d.scale(), d.scale(), d.share(), d.decades(-2, 2)};
       }},
      {"beta",
       [](draw d) -> any {
         return math::beta_distribution<>{d.decades(-2, 6), d.decades(-2, 6)};
       }},
      {"chi-squared", [](draw d) -> any { return math::chi_squared{d.decades(-3, 12)}; }},
      {"Pareto",
       [](draw d) -> any {
         return math::pareto{d.scale(), d.decades(-1, 4)};
       }},
      {"Laplace",
       [](draw d) -> any {
         return math::laplace{d.scale(), d.scale()};
       }},
      {"logistic",
       [](draw d) -> any {
         return math::logistic{d.scale(), d.scale()};
       }},
      {"Cauchy",
       [](draw d) -> any {
         return math::cauchy{d.scale(), d.scale()};
       }},
      {"Student's t", [](draw d) -> any { return math::students_t{d.decades(-0.5, 9)}; }},
      {"inverse Gaussian",
       [](draw d) -> any {
         return math::inverse_gaussian{d.decades(-2, 6), d.decades(-2, 9)};
       }},
      {"Rayleigh", [](draw d) -> any { return math::rayleigh{d.scale()}; }},
      {"arcsine",
       [](draw d) -> any {
         return math::arcsine{1, 1 + d.scale()};
       }},
      {"extreme value",
       [](draw d) -> any {
         return math::extreme_value{d.scale(), d.scale()};
       }},
      {"inverse gamma",
       [](draw d) -> any {
         return math::inverse_gamma{d.decades(-0.5, 8), d.scale()};
       },
       true},
      {"inverse chi-squared",
       [](draw d) -> any {
         return math::inverse_chi_squared{d.decades(0, 8), d.scale()};
       },
       true},
      {"Fisher F",
       [](draw d) -> any {
         return math::fisher_f{d.decades(-0.5, 5), d.decades(-0.5, 5)};
       },
       true},
      {"hyperexponential",
       [](draw d) -> any {
         return math::hyperexponential({0.7, 0.3}, {d.decades(-3, 3), d.decades(-3, 3)});
       },
       true},
      {"skew normal",
       [](draw d) -> any {
         return math::skew_normal{d.decades(0, 4), d.decades(-2, 4), d.decades(-2, 2)};
       },
       true},
      {"non-central chi-squared",
       [](draw d) -> any {
         return math::non_central_chi_squared{d.decades(-0.5, 4), d.decades(-2, 3)};
       },
       true},
      {"non-central beta",
       [](draw d) -> any {
         return math::non_central_beta{d.decades(-0.5, 3), d.decades(-0.5, 3), d.decades(-2, 2)};
       },
       true},
      {"non-central F",
       [](draw d) -> any {
         return math::non_central_f{d.decades(0, 3), d.decades(0, 3), d.decades(-2, 2)};
       },
       true},
      {"non-central t",
       [](draw d) -> any {
         return math::non_central_t{d.decades(0, 3), d.decades(-2, 1.3)};
       },
       true},
  };
#if __has_include(<boost/math/distributions/kolmogorov_smirnov.hpp>)
  all.push_back({"Kolmogorov-Smirnov",
                 [](draw d) -> any { return math::kolmogorov_smirnov_distribution<>{d.count(6)}; }, true});
#endif
  return all;
}

/// Collects what goes wrong with one demand.
class trial {
 public:
  trial(nv::any_demand demand, std::uint64_t seed) : demand_(std::move(demand)), random_(seed) {}

  std::string faults() {
    attempt("tails", [&] { check_tails(); });
    attempt("orders", [&] { check_orders(); });
    attempt("cut", [&] { check_cuts(); });
    return faults_.str();
  }

 private:
  /// The one refusal that is right here is that of a figure of demand with no finite mean.
  template <class Work>
  void attempt(const char* what, const Work& work) {
    try {
      work();
    } catch (const std::exception& error) {
      const std::string message = error.what();
      const bool lacks_mean = message.find("no finite mean") != std::string::npos && !has_mean();
      if (!lacks_mean && message.find("has no sensitivities") == std::string::npos) {
        faults_ << what << " at " << at_ << ": " << message << '\n';
      }
    }
  }

  [[nodiscard]] bool has_mean() const {
    return std::isfinite(expected_shortage(demand_, quantile(demand_, 0.5)));
  }

  void expect(bool holds, const char* what, double found) {
    if (!holds) {
      faults_ << what << " at " << at_ << ": " << found << '\n';
    }
  }

  void check_point(double x) {
    at_ = x;
    const double below = cdf(demand_, x);
    const double above = cdf(math::complement(demand_, x));
    expect(below >= 0 && above >= 0 && std::abs(below + above - 1) < 1e-8, "the two tails sum to 1",
           below + above);
    const double median = quantile(demand_, 0.5);
    expect(x == median || (x < median ? below : above) <= 0.5 + 1e-3, "the median halves the mass", below);
    const double leftovers = expected_leftovers(demand_, x);
    const double shortage = expected_shortage(demand_, x);
    expect(leftovers >= 0 && shortage >= 0, "expectations are not negative", leftovers + shortage);
    if (has_mean()) {
      const double spread = expected_shortage(demand_, median);
      const double mean = median + spread - expected_leftovers(demand_, median);
      const double miss = leftovers - shortage - (x - mean);
      expect(std::abs(miss) <= 1e-7 * (std::abs(x) + std::abs(mean) + spread), "leftovers less shortage",
             miss);
    }
  }

  void check_tails() {
    double low = quantile(demand_, 0.5);
    double high = low;
    for (const double mass : {0.1, 1e-5, 1e-17, 1e-40, 1e-290}) {
      attempt("quantile", [&] {
        at_ = mass;
        const double lower = quantile(demand_, mass);
        const double higher = quantile(math::complement(demand_, mass));
        const double rounding = 1e-12;
        expect(lower <= low + rounding * std::abs(low) || lower == low, "lower quantiles fall", lower);
        expect(higher >= high - rounding * std::abs(high) || higher == high, "upper quantiles rise", higher);
        low = lower;
        high = higher;
      });
      for (const double x : {low, high}) {
        if (std::abs(x) < 1e100) {
          attempt("point", [&] { check_point(x); });
        }
      }
    }
    for (const double x :
         {-1e100, 0.0, std::numeric_limits<double>::min(), 1e-12, 1.0, 5000.0, 1e18, 1e100}) {
      attempt("point", [&] { check_point(x); });
    }
  }

  void check_figures(const nv::product& item, const nv::any_demand& demand, double order,
                     const nv::mean_cvar& goal) {
    at_ = order;
    const nv::evaluation found = nv::evaluate(item, demand, order, goal);
    const double sum = found.objective + found.value_at_risk + found.expected_sales + found.chance_of_loss +
                       found.shortfall + found.tail_profit + found.tail_shortage_penalty;
    expect(std::isfinite(sum) && found.cvar >= found.value_at_risk, "figures are finite", sum);
  }

  void check_orders() {
    const double median = std::abs(quantile(demand_, 0.5));
    const nv::product item{.price = 10,
                           .cost = random_.one_of({6.0, 6.0, 1e-6, 10 - 1e-6}),
                           .shortage_penalty = random_.one_of({0.0, 3.0}),
                           .pack_size = random_.one_of({0.0, 0.0, 1.0}),
                           .fixed_cost = random_.one_of({0.0, 5.0})};
    const nv::mean_cvar goal{.beta = random_.one_of({0.0, 0.9, 0.999999}),
                             .loss = random_.one_of({nv::loss::net_loss, nv::loss::total_cost})};
    const nv::min_cvar safest{.beta = goal.beta, .loss = goal.loss};
    at_ = goal.beta;
    attempt("solve", [&] { check_figures(item, demand_, nv::solve(item, demand_, goal).order, goal); });
    attempt("floors", [&] {
      nv::product held = item;
      held.min_service_level = held.min_fill_rate = 0.9;
      if (const nv::solution best = nv::solve(held, demand_, goal); best.status == nv::status::optimal) {
        const nv::evaluation found = nv::evaluate(held, demand_, best.order, goal);
        expect(std::min<double>(found.service_level, found.fill_rate) > 0.9 - 1e-3, "floors hold",
               best.order);
      }
    });
    attempt("sensitivity", [&] {
      expect(std::isfinite(nv::order_sensitivity(item, demand_, goal).price), "sensitivity", 0);
    });
    attempt("frontier", [&] {
      expect(!nv::efficient_frontier(item, demand_, {goal.beta, goal.loss, 3}).points.empty(), "frontier", 0);
    });
    attempt("ceiling", [&] {
      const double ceiling = nv::cvar(item, demand_, std::ceil(median), safest);
      const nv::solution capped =
          nv::solve(item, demand_, nv::max_expected_profit{goal.beta, goal.loss, ceiling});
      expect(capped.status == nv::status::optimal, "a ceiling that an order meets is feasible", ceiling);
    });
    for (const double order : {0.0, 1e-12, 1e6 * (median + 1)}) {
      attempt("evaluate", [&] { check_figures(item, demand_, order, goal); });
    }
  }

  void check_cuts() {
    const nv::product item{.price = 10, .cost = 6, .shortage_penalty = 1, .fixed_cost = 5};
    const double least = quantile(demand_, random_.one_of({1e-9, 0.3}));
    if (cdf(math::complement(demand_, least)) == 0) {  // All the rest lies within a rounding of the end.
      return;
    }
    const nv::any_demand cut = nv::shifted<nv::any_demand>(nv::truncated(demand_, {.min = least}), 2);
    check_figures(item, cut, nv::optimal_order(item, cut, nv::mean_cvar{}), {});
    const nv::any_demand sales = nv::clipped(demand_, {.min = least});
    check_figures(item, sales, nv::optimal_order(item, sales, nv::mean_cvar{}), {});
  }

  nv::any_demand demand_;
  support::seeded_random random_;
  std::ostringstream faults_;
  double at_ = 0;
};

}  // namespace sweep
