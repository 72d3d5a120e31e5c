#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "planner/core/answers.hpp"

// What the JSON of several commands shares.

namespace planner {

using json = nlohmann::ordered_json;

/// 0 for −0, and null for a number that is not finite.
json figure_json(double value, bool exists = true);

/// Names are known to differ, so this skips the search for the key, which would take quadratic time.
void append(json& object, const std::string& name, json value);

json by_name(const std::vector<std::string>& names, const Eigen::VectorXd& values);

/// Without figures, each key is null.
void add_outlook(json& object, const outlook* figures);

json change_json(const nv::plan_change& change);
json forecast_json(const forecast_used& forecast, const std::vector<std::string>& names);

/// The text of the object, with its notes and warnings.
std::string with_remarks(json object, const background& about);

/// The same, with the keys that all such answers have.
std::string finished_json(json object, const background& about);
std::string finished_json(json object, const shop_answer& answer);

}  // namespace planner
