#pragma once

#include <string>
#include <string_view>

#include "planner/core/answers.hpp"

// Which days an answer is for, and which it rests on.

namespace planner {

/// "Order plan for Tuesday 2024-12-31"
std::string title_for(std::string_view subject, const background& about);

/// "730 days, 2023-01-02 to 2024-12-31"
std::string days_words(const days_used& days);

/// " (the same weekday only)", or nothing.
std::string method_words(const day_choice& choice);

/// Where the demand came from.
std::string history_sentence(const background& about);

/// What a day stands for under --cover-days, after a space; or nothing.
std::string cover_sentence(const background& about);

}  // namespace planner
