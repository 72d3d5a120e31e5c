#pragma once

#include <utf8proc.h>

#include <stdexcept>
#include <string>
#include <string_view>

#include "planner/core/input_error.hpp"

namespace fuzz {

inline void promise(bool is_kept, std::string_view what) {
  if (!is_kept) {
    throw std::logic_error("broken promise: " + std::string(what));
  }
}

inline void check_message(std::string_view message) {
  promise(!message.empty(), "a message says something");
  while (!message.empty()) {
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(message.data()),
                         static_cast<utf8proc_ssize_t>(message.size()), &code);
    promise(length > 0 && code >= ' ', "a message is one line of valid UTF-8");
    message.remove_prefix(static_cast<std::size_t>(length));
  }
}

/// Whether `attempt` ends without a refusal. Any exception but `input_error` passes through.
template <class Attempt>
bool succeeds(const Attempt& attempt) {
  try {
    attempt();
    return true;
  } catch (const planner::input_error& refusal) {
    check_message(refusal.what());
    return false;
  }
}

}  // namespace fuzz
