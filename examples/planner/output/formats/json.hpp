#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <utility>

#include "planner/core/answers.hpp"

namespace planner {

using json = nlohmann::ordered_json;

/// 0 for −0, and null for a number that is not finite.
inline json figure_json(double value, bool exists = true) { return exists ? json(value + 0.0) : json(); }

/// Names are known to differ, so this skips the search for the key, which would take quadratic time.
inline void append(json& object, const std::string& name, json value) {
  object.get_ref<json::object_t&>().emplace_back(name, std::move(value));
}

/// The text of the object, with its notes and warnings.
inline std::string with_remarks(json object, const background& about) {
  object["notes"] = about.notes;
  object["warnings"] = about.warnings;
  return object.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

}  // namespace planner
