#pragma once

#include <string>
#include <vector>

#include "planner/core/answers.hpp"

// Why there is no answer, and what would give one.

namespace planner {

std::string failure_sentence(const order_answer& answer);
std::string failure_sentence(const shop_answer& answer);

std::vector<named_rules_of_kind> named_rules(const nv::conflict& conflict, const nv::assortment& shop);

}  // namespace planner
