#pragma once

// Open bounds are infinities, and bad input is recognised by its NaNs. A compiler that may assume there are
// neither removes those tests, and the answers are then wrong without a sign.

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#error \
    "newsvendor needs infinities and NaNs: compile without -ffast-math, -Ofast, -ffinite-math-only or /fp:fast"
#endif
