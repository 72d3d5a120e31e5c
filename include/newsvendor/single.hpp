#pragma once

// Everything for one product, without Eigen.
//
//     #include <boost/math/distributions/normal.hpp>
//     #include <newsvendor/single.hpp>
//     namespace nv = newsvendor;
//
//     const nv::product cake{.price = 110, .cost = 60, .salvage = 30, .shortage_penalty = 10};
//     const nv::solution best = nv::solve(cake, boost::math::normal{100, 20}, nv::mean_cvar{.beta = 0.95});

#include <newsvendor/demand/any_demand.hpp>
#include <newsvendor/demand/clipped.hpp>
#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/demand_sample.hpp>
#include <newsvendor/demand/probability_table.hpp>
#include <newsvendor/demand/quantile_forecast.hpp>
#include <newsvendor/demand/quantile_function.hpp>
#include <newsvendor/demand/schmeiser_deutsch.hpp>
#include <newsvendor/demand/shifted.hpp>
#include <newsvendor/demand/truncated.hpp>
#include <newsvendor/single/evaluate.hpp>
#include <newsvendor/single/extension.hpp>
#include <newsvendor/single/frontier.hpp>
#include <newsvendor/single/random_yield.hpp>
#include <newsvendor/single/scarf.hpp>
#include <newsvendor/single/sensitivity.hpp>
#include <newsvendor/single/service_cost.hpp>
#include <newsvendor/single/solve.hpp>
