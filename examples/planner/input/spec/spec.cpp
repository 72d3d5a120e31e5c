#include "planner/input/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <system_error>

#include <newsvendor/demand/clipped.hpp>
#include <newsvendor/demand/shifted.hpp>
#include <newsvendor/demand/truncated.hpp>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/spec/families.hpp"
#include "planner/input/text/names.hpp"

namespace planner {
namespace reading {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

const name_index& family_names() {
  static const name_index index = [] {
    std::vector<std::string> names;
    for (const family& each : families()) {
      names.emplace_back(each.name());
    }
    return name_index(names);
  }();
  return index;
}

/// "normal(100, 20)" is no SPEC, but its family is known, and so is what to say about it.
std::string_view family_part(std::string_view text) { return text.substr(0, text.find_first_of(":(,")); }

const family& find_family(std::string_view name) {
  const name_index& known = family_names();
  if (const std::optional<name_index::match> found = known.find(name)) {
    return families()[found->index];
  }
  const std::string hint = suggestion(name, known.names());
  std::string all;
  for (const std::string& each : known.names()) {
    all += (all.empty() ? "" : ", ") + each;
  }
  throw input_error(found_but_expected(trimmed(name), fmt::format("a family of demand ({}){}", all, hint)));
}

void check_names(const spec_arguments& arguments, const family& kind) {
  std::vector<std::string> names;
  for (const std::string_view argument : split(kind.example.substr(kind.name().size() + 1), ',')) {
    if (is_letter(argument.front())) {
      names.emplace_back(argument.substr(0, argument.find('=')));
    }
  }
  const bool takes_pairs = names.empty();
  names.emplace_back("shift");
  // A mean and a standard deviation alone cannot be truncated.
  if (kind.name() != "moments" && std::ranges::find(names, "min") == names.end()) {
    names.insert(names.end(), {"min", "max"});
  }
  if (kind.name() != "moments") {
    names.insert(names.end(), {"clip", "cap"});
  }
  arguments.allow_only(names, takes_pairs);
}

void shift_by(double shift, demand_spec& spec) {
  if (auto* const moments = std::get_if<demand_moments>(&spec.demand)) {
    moments->mean += shift;
    if (!(moments->mean > 0 && moments->mean < unbounded)) {
      throw input_error(fmt::format("the shifted mean is {}, but must be finite and above 0", moments->mean));
    }
    return;
  }
  spec.demand = newsvendor::shifted(std::get<newsvendor::any_demand>(spec.demand), shift);
  if (spec.stated) {
    spec.stated = {spec.stated->low + shift, spec.stated->high + shift};
  }
}

/// An extension that is cut off is no longer a guess.
void narrow_stated_range(const newsvendor::demand_range& kept, demand_spec& spec) {
  if (spec.stated) {
    spec.stated = {kept.min >= spec.stated->low ? -unbounded : spec.stated->low,
                   kept.max <= spec.stated->high ? unbounded : spec.stated->high};
  }
}

void truncate_to(const newsvendor::demand_range& kept, demand_spec& spec) {
  spec.demand = newsvendor::truncated(std::get<newsvendor::any_demand>(spec.demand), kept);
  narrow_stated_range(kept, spec);
}

void clip_to(const newsvendor::demand_range& kept, demand_spec& spec) {
  if (kept.min >= kept.max) {
    throw input_error(fmt::format("cap is {}, but must be above clip, {}", kept.max, kept.min));
  }
  spec.demand = newsvendor::clipped(std::get<newsvendor::any_demand>(spec.demand), kept);
  narrow_stated_range(kept, spec);
}

/// Parameters can each be in range and together defeat the arithmetic. Asking for the median shows that here,
/// where the message can name the SPEC.
void check_computable(const demand_spec& spec) {
  const auto* const demand = std::get_if<newsvendor::any_demand>(&spec.demand);
  if (demand != nullptr && !std::isfinite(quantile(*demand, 0.5))) {
    throw std::overflow_error("the median is not finite");
  }
}

demand_spec build_spec(std::string_view text) {
  const std::string_view name = family_part(text);
  const family& kind = find_family(name);
  if (!text.substr(name.size()).starts_with(':')) {
    throw input_error(fmt::format("expected a colon and parameters; write it as in {}", kind.example));
  }
  spec_arguments arguments(text.substr(name.size() + 1), kind.example);
  check_names(arguments, kind);
  demand_spec spec = kind.make(arguments);
  if (const std::optional<double> shift = arguments.take("shift")) {
    shift_by(*shift, spec);
  }
  const std::optional<double> min = arguments.take("min");
  const std::optional<double> max = arguments.take("max");
  if (min || max) {
    truncate_to({.min = min.value_or(-unbounded), .max = max.value_or(unbounded)}, spec);
  }
  const std::optional<double> clip = arguments.take("clip");
  const std::optional<double> cap = arguments.take("cap");
  if (clip || cap) {
    clip_to({.min = clip.value_or(-unbounded), .max = cap.value_or(unbounded)}, spec);
  }
  if (spec.stated && std::isinf(spec.stated->low) && std::isinf(spec.stated->high)) {
    spec.stated.reset();
  }
  check_computable(spec);
  return spec;
}

demand_spec build_share(std::string_view text) {
  demand_spec spec = build_spec(text);
  const auto* const share = std::get_if<newsvendor::any_demand>(&spec.demand);
  if (share == nullptr) {
    throw input_error("a yield needs the shape of its distribution, which moments: leaves open");
  }
  const double least = quantile(*share, 0.0);
  const double most = quantile(*share, 1.0);
  if (least < 0 || most > 1) {
    throw input_error(
        fmt::format("a yield must lie in [0, 1], but this one runs from {:.6g} to {:.6g}; add "
                    "clip=0,cap=1 to move the rest to those ends",
                    least, most));
  }
  return spec;
}

demand_spec parse_flag(std::string_view flag, std::string_view text, demand_spec (*build)(std::string_view)) {
  const auto refusal = [&](std::string_view what) {
    return input_error(fmt::format("{} {}: {}", flag, in_quotes(text), what));
  };
  constexpr std::string_view out_of_range =
      "the parameters are too large, too small or too far apart to compute with; for a narrow spread about a "
      "large mean, use normal:mean=,sd=";
  try {
    return build(text);
  } catch (const input_error& fault) {
    throw refusal(fault.what());
  } catch (const newsvendor::invalid_argument& fault) {
    throw refusal(fault.what());
  } catch (const std::domain_error&) {  // Boost's messages speak of its own parameters.
    throw refusal(out_of_range);
  } catch (const std::runtime_error&) {
    throw refusal(out_of_range);
  }
}

}  // namespace
}  // namespace reading

bool is_spec(std::string_view text) {
  const std::string_view name = reading::family_part(text);
  const reading::name_index& known = reading::family_names();
  if (known.find(name)) {
    return true;
  }
  const bool could_be_a_family = name.size() > 1 && name.find_first_of("/\\.") == std::string_view::npos;
  return could_be_a_family &&
         (text.find('=') != std::string_view::npos ||
          (text.substr(name.size()).starts_with(':') && reading::nearest_name(name, known.names())));
}

demand_spec parse_spec(std::string_view text) {
  return reading::parse_flag("--demand", text, reading::build_spec);
}

newsvendor::any_demand parse_yield_spec(std::string_view text) {
  return std::get<newsvendor::any_demand>(reading::parse_flag("--yield", text, reading::build_share).demand);
}

demand_spec clipped_at(double least, demand_spec spec) {
  reading::clip_to({.min = least, .max = reading::unbounded}, spec);
  return spec;
}

}  // namespace planner
