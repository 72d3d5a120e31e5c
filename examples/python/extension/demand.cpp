// Distributions of demand, as the opaque class `Law`.

#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/negative_binomial.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/poisson.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/demand/clipped.hpp>
#include <newsvendor/demand/demand_sample.hpp>
#include <newsvendor/demand/probability_table.hpp>
#include <newsvendor/demand/quantile_forecast.hpp>
#include <newsvendor/demand/shifted.hpp>
#include <newsvendor/demand/truncated.hpp>

#include "model.hpp"

namespace binding {
namespace {

/// The parameters are in the order of Boost's constructors.
nv::any_demand family_law(const std::string& name, const std::vector<double>& given) {
  namespace math = boost::math;
  const double first = given.at(0);
  if (name == "exponential") {
    return math::exponential(first);
  }
  if (name == "poisson") {
    return math::poisson(first);
  }
  const double second = given.at(1);
  if (name == "normal") {
    return math::normal(first, second);
  }
  if (name == "lognormal") {
    return math::lognormal(first, second);
  }
  if (name == "gamma") {
    return math::gamma_distribution<>(first, second);
  }
  if (name == "weibull") {
    return math::weibull(first, second);
  }
  if (name == "uniform") {
    return math::uniform(first, second);
  }
  if (name == "beta") {
    return math::beta_distribution<>(first, second);
  }
  if (name == "binomial") {
    return math::binomial(first, second);
  }
  if (name == "negative_binomial") {
    return math::negative_binomial(first, second);
  }
  if (name == "triangular") {
    return math::triangular(first, second, given.at(2));
  }
  throw nv::invalid_argument("the family", name, "must be a known one");
}

/// A Python object with a `ppf`. Its `Law` outlives every solve, so it is freed with the GIL held.
struct ppf_object {
  py::object source;
};

/// One that has SciPy's other functions of a continuous distribution too.
struct smooth_object {
  py::object source;
};

double call_method(const py::object& source, const char* name, double argument) {
  const py::gil_scoped_acquire gil;
  return py::float_(source.attr(name)(argument));
}

using upper_tail_of_object = boost::math::complemented2_type<smooth_object, double>;

double quantile(const ppf_object& demand, double p) { return call_method(demand.source, "ppf", p); }
double quantile(const smooth_object& demand, double p) { return call_method(demand.source, "ppf", p); }
double cdf(const smooth_object& demand, double x) { return call_method(demand.source, "cdf", x); }
double pdf(const smooth_object& demand, double x) { return call_method(demand.source, "pdf", x); }
double cdf(const upper_tail_of_object& upper) { return call_method(upper.dist.source, "sf", upper.param); }

using number_pairs = std::vector<std::pair<double, double>>;

template <class Row>
std::vector<Row> rows_of(const number_pairs& pairs) {
  std::vector<Row> rows;
  rows.reserve(pairs.size());
  for (const auto& [first, second] : pairs) {
    rows.push_back({first, second});
  }
  return rows;
}

nv::any_demand sample_law(const py::handle& values, const py::handle& weights) {
  const borrowed_array days(values);
  return weights.is_none() ? nv::demand_sample(days.contiguous())
                           : nv::demand_sample(days.contiguous(), borrowed_array(weights).contiguous());
}

}  // namespace

void bind_demand(py::module_& core) {
  using law = nv::any_demand;
  py::class_<law>(core, "Law").def("ppf", [](const law& demand, double p) { return quantile(demand, p); });
  core.def("family", &family_law);
  core.def("by_ppf", [](const py::object& source, bool is_smooth) {
    return is_smooth ? law(smooth_object{source}) : law(ppf_object{source});
  });
  core.def("sample", &sample_law);
  core.def("table", [](const number_pairs& rows) {
    return law(nv::probability_table(rows_of<nv::probability_table::row>(rows)));
  });
  core.def("quantiles", [](const number_pairs& points) {
    return law(nv::quantile_forecast(rows_of<nv::quantile_forecast::point>(points)));
  });
  core.def("stated_range", [](const number_pairs& points) {
    const nv::quantile_forecast demand(rows_of<nv::quantile_forecast::point>(points));
    return std::pair(demand.stated_range().min, demand.stated_range().max);
  });
  core.def("shifted", [](const law& demand, double shift) { return law(nv::shifted<law>(demand, shift)); });
  core.def("clipped", [](const law& demand, double least, double most) {
    return law(nv::clipped<law>(demand, {.min = least, .max = most}));
  });
  core.def("truncated", [](const law& demand, double least, double most) {
    return law(nv::truncated<law>(demand, {.min = least, .max = most}));
  });
}

}  // namespace binding
