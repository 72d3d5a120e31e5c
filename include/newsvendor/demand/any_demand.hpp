#pragma once

//     nv::any_demand demand = boost::math::poisson(6);
//     if (never_closed) demand = nv::truncated(demand, {.min = 1});

#include <concepts>
#include <memory>
#include <utility>

#include <newsvendor/demand/concepts.hpp>
#include <newsvendor/demand/detail/law_of.hpp>

namespace newsvendor {
namespace detail {

class erased_law {
 public:
  using value_type = double;
  using level = probability<double>;

  template <class Demand>
  erased_law(std::in_place_t /*tag*/, Demand demand)
      : held_(std::make_shared<const holder<Demand>>(std::move(demand))) {}

  [[nodiscard]] double value_at(const level& p) const { return held_->value_at(p); }
  [[nodiscard]] double slope_at(const level& p) const { return held_->slope_at(p); }
  [[nodiscard]] level at_most(double x) const { return held_->at_most(x); }
  [[nodiscard]] level less_than(double x) const { return held_->less_than(x); }
  [[nodiscard]] double leftovers(double x) const { return held_->leftovers(x); }
  [[nodiscard]] double shortage(double x) const { return held_->shortage(x); }
  [[nodiscard]] bool is_continuous() const { return held_->is_continuous(); }
  [[nodiscard]] bool has_closed_forms() const { return held_->has_closed_forms(); }

 private:
  struct any_holder {
    any_holder() = default;
    any_holder(const any_holder&) = delete;
    any_holder(any_holder&&) = delete;
    any_holder& operator=(const any_holder&) = delete;
    any_holder& operator=(any_holder&&) = delete;
    virtual ~any_holder() = default;

    [[nodiscard]] virtual double value_at(const level& p) const = 0;
    [[nodiscard]] virtual double slope_at(const level& p) const = 0;
    [[nodiscard]] virtual level at_most(double x) const = 0;
    [[nodiscard]] virtual level less_than(double x) const = 0;
    [[nodiscard]] virtual double leftovers(double x) const = 0;
    [[nodiscard]] virtual double shortage(double x) const = 0;
    [[nodiscard]] virtual bool is_continuous() const = 0;
    [[nodiscard]] virtual bool has_closed_forms() const = 0;
  };

  template <class Demand>
  class holder final : public any_holder {
   public:
    explicit holder(Demand demand) : demand_(std::move(demand)) {}

    [[nodiscard]] double value_at(const level& p) const override { return law().value_at(p); }
    [[nodiscard]] double slope_at(const level& p) const override { return law().slope_at(p); }
    [[nodiscard]] level at_most(double x) const override { return law().at_most(x); }
    [[nodiscard]] level less_than(double x) const override { return law().less_than(x); }
    [[nodiscard]] double leftovers(double x) const override { return law().leftovers(x); }
    [[nodiscard]] double shortage(double x) const override { return law().shortage(x); }
    [[nodiscard]] bool is_continuous() const override { return law().is_continuous(); }
    [[nodiscard]] bool has_closed_forms() const override { return is_closed_form(law()); }

   private:
    [[nodiscard]] decltype(auto) law() const { return law_of<double>(demand_); }

    Demand demand_;
  };

  std::shared_ptr<const any_holder> held_;
};

}  // namespace detail

/// Demand whose kind is chosen at run time. It gives the same answers as what it holds, and copies share it.
class any_demand : public detail::demand_with_law<any_demand, detail::erased_law> {
 public:
  template <class Demand>
    requires(!std::same_as<Demand, any_demand> && demand_distribution<Demand, double>)
  any_demand(Demand demand)  // NOLINT(google-explicit-constructor): converts as std::function does
      : demand_with_law(detail::erased_law(std::in_place, std::move(demand))) {}
};

}  // namespace newsvendor
