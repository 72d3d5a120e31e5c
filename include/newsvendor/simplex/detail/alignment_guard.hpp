#pragma once

// Eigen allocates by the alignment of the instruction set. A caller and a `newsvendor::compiled` that
// disagree would free each other's memory wrongly, so they fail to link.

#include <Eigen/Core>

#ifdef NEWSVENDOR_COMPILED
namespace newsvendor::detail {

/// compiled.cpp defines this for its own alignment alone.
template <int EigenAlignment>
bool build_newsvendor_compiled_with_the_same_march_flags() noexcept;

template <>
bool build_newsvendor_compiled_with_the_same_march_flags<EIGEN_MAX_ALIGN_BYTES>() noexcept;

inline const bool alignment_agrees =
    build_newsvendor_compiled_with_the_same_march_flags<EIGEN_MAX_ALIGN_BYTES>();

}  // namespace newsvendor::detail
#endif
