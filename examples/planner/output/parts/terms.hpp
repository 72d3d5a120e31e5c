#pragma once

#include <string>
#include <string_view>

#include "planner/core/answers.hpp"
#include "planner/core/sentences.hpp"
#include "planner/output/table.hpp"

// Suppliers' terms, and floors on service.

namespace planner {

/// What a continuous relaxation of the shop ignores: "packs", or "packs, minimums and fees".
std::string_view indivisible_words(const nv::assortment& shop);

/// Each supplier's value and fee, beside its terms.
table suppliers_table(const nv::assortment& shop, const scored_plan& plan);

/// What the floors cost beside the answer without them.
std::string floors_sentence(const order_answer& answer);
std::string floors_sentence(const plan_answer& answer);

}  // namespace planner
