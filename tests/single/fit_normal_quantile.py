#!/usr/bin/env python3
"""Prints the coefficients of `normal_quantiles` in normal_lanes.hpp, and the error of the fit.

With depth = sqrt(-2 ln tail) - sqrt(2 ln 2), the quantile is z = depth * P(depth) / Q(depth).
The fit is least squares in the error over 1 + z, at Chebyshev points. Multiplying through by Q
makes it linear, and dividing each equation by the last round's Q takes that weight out again
(Sanathanan and Koerner's iteration). It needs mpmath (Debian: python3-mpmath).
"""

from collections.abc import Sequence

from mpmath import mp, mpf

DIGITS = 110
DEGREE = 9
POINTS = 90
ROUNDS = 8
THINNEST_TAIL = "1e-30"  # thinnest_fitted_tail in the header

Sample = tuple[mpf, mpf]  # A depth and its quantile.


def samples(count: int) -> list[Sample]:
    at_median = mp.sqrt(2 * mp.log(2))
    deepest = mp.sqrt(-2 * mp.log(mpf(THINNEST_TAIL))) - at_median
    depths = [deepest * (1 - mp.cospi((index + mpf(0.5)) / count)) / 2 for index in range(count)]
    tails = [mp.exp(-(depth + at_median) ** 2 / 2) for depth in depths]
    return [(depth, mp.sqrt(2) * mp.erfinv(1 - 2 * tail)) for depth, tail in zip(depths, tails)]


def polynomial(coefficients: Sequence[mpf], x: mpf) -> mpf:
    return mp.polyval(coefficients[::-1], x)


def fit(points: Sequence[Sample]) -> tuple[list[mpf], list[mpf]]:
    """Returns P and Q, the constant term first."""
    numerator: list[mpf] = []
    denominator = [mpf(1)]
    for _ in range(ROUNDS):
        rows, sides = [], []
        for depth, z in points:
            weight = 1 / ((1 + z) * polynomial(denominator, depth))
            powers = [weight * depth ** power for power in range(1, DEGREE + 2)]
            rows.append(powers + [-z * term for term in powers[:DEGREE]])
            sides.append(weight * z)
        unknowns = list(mp.qr_solve(mp.matrix(rows), mp.matrix(sides))[0])
        numerator, denominator = unknowns[:DEGREE + 1], [mpf(1)] + unknowns[DEGREE + 1:]
    return numerator, denominator


def main() -> None:
    mp.dps = DIGITS
    numerator, denominator = fit(samples(POINTS))
    for name, coefficients in (("numerator", numerator), ("denominator", denominator)):
        listed = ", ".join(repr(float(each)) for each in coefficients)
        print(f"static constexpr std::array {name}{{{listed}}};")
    error = max(
        abs(depth * polynomial(numerator, depth) / polynomial(denominator, depth) - z) / (1 + z)
        for depth, z in samples(7 * POINTS + 1)
    )
    print(f"// Before rounding to double, the error is at most {float(error):.1e} * (1 + z).")


if __name__ == "__main__":
    main()
