#pragma once

#include <boost/math/distributions.hpp>
#include <functional>
#include <string>
#include <vector>

#include <newsvendor/single.hpp>

namespace families {

namespace nv = newsvendor;
namespace math = boost::math;

/// The tests have a namespace that hides the function `support`.
template <class Demand>
std::pair<double, double> ends_of(const Demand& demand) {
  using math::support;
  return support(demand);
}

/// A demand beside Boost's own functions for it, which the tests take as the truth.
struct family {
  std::string name;
  nv::any_demand demand;
  std::function<double(double)> below{};
  std::function<double(double)> above{};
};

template <class Distribution>
family from_boost(const char* name, const Distribution& given) {
  return {name, given, [given](double x) { return cdf(given, x); },
          [given](double x) { return cdf(complement(given, x)); }};
}

/// Every continuous distribution of Boost.Math that can have a mean.
inline const std::vector<family>& continuous() {
  static const std::vector<family> all {
    from_boost("arcsine", math::arcsine(10, 90)), from_boost("beta", math::beta_distribution<>(2, 5)),
        from_boost("chi-squared", math::chi_squared(7)), from_boost("exponential", math::exponential(0.02)),
        from_boost("extreme value", math::extreme_value(100, 15)),
        from_boost("Fisher F", math::fisher_f(8, 9)), from_boost("gamma", math::gamma_distribution<>(4, 25)),
        from_boost("gamma with a pole", math::gamma_distribution<>(0.6, 70)),
        from_boost("hyperexponential", math::hyperexponential({0.7, 0.3}, {0.1, 0.01})),
        from_boost("inverse chi-squared", math::inverse_chi_squared(9, 40)),
        from_boost("inverse gamma", math::inverse_gamma(3.5, 200)),
        from_boost("inverse Gaussian", math::inverse_gaussian(50, 200)),
#if __has_include(<boost/math/distributions/kolmogorov_smirnov.hpp>)
        from_boost("Kolmogorov-Smirnov", math::kolmogorov_smirnov_distribution<>(4)),
#endif
        from_boost("Laplace", math::laplace(100, 12)), from_boost("logistic", math::logistic(100, 9)),
        from_boost("lognormal", math::lognormal(4, 0.8)),
        from_boost("non-central beta", math::non_central_beta(3, 4, 2)),
        from_boost("non-central chi-squared", math::non_central_chi_squared(5, 12)),
        from_boost("non-central F", math::non_central_f(6, 12, 4)),
        from_boost("non-central t", math::non_central_t(9, 6)), from_boost("normal", math::normal(100, 20)),
        from_boost("Pareto", math::pareto(10, 2.5)), from_boost("Rayleigh", math::rayleigh(40)),
        from_boost("skew normal", math::skew_normal(80, 30, 4)),
        from_boost("Student's t", math::students_t(4)),
        from_boost("triangular", math::triangular(40, 80, 200)),
        from_boost("uniform", math::uniform(50, 150)), from_boost("Weibull", math::weibull(1.5, 40))
  };
  return all;
}

inline const std::vector<family>& discrete() {
  static const std::vector<family> all{from_boost("Bernoulli", math::bernoulli(0.6)),
                                       from_boost("binomial", math::binomial(60, 0.3)),
                                       from_boost("geometric", math::geometric(0.15)),
                                       from_boost("hypergeometric", math::hypergeometric(30, 40, 60)),
                                       from_boost("negative binomial", math::negative_binomial(5.5, 0.4)),
                                       from_boost("Poisson", math::poisson(17))};
  return all;
}

inline std::vector<family> all() {
  const nv::any_demand normal = math::normal(20, 20);
  const nv::any_demand counts = nv::truncated<nv::any_demand>(math::poisson(6), {.min = 2, .max = 11});
  std::vector<family> list{{"sample", nv::demand_sample({12, 15, 9, 22, 15, 30, 18}, {1, 2, 1, 3, 1, 1, 2})},
                           {"table", nv::probability_table({{0, 0.3}, {1, 0.5}, {2, 0.2}})},
                           {"forecast", nv::quantile_forecast({{0.3, 10}, {0.5, 40}, {0.7, 40}, {0.9, 140}})},
                           {"S-D", nv::schmeiser_deutsch(100, 200, 0.4, 2)},
                           {"truncated normal", nv::truncated(normal, {.min = 0, .max = 60})},
                           {"clipped normal", nv::clipped(normal)},
                           {"shifted truncated Poisson", nv::shifted(counts, 0.1)}};
  list.insert(list.end(), continuous().begin(), continuous().end());
  list.insert(list.end(), discrete().begin(), discrete().end());
  return list;
}

}  // namespace families
