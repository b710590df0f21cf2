"""Step 3 of the detailed test: the probability that a slide cuts further back than is allowed (§3.3.3)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dijkkans.reliability import beta_of, form, importance_sampling, probability_of, threshold

# Table 3.3. The lognormal variables have the μ and σ of their logarithm.
COT_GAMMA = (2.82, 0.38)
COT_BETA = (1.05, 0.47)
MEAN_COT_BETA = 2.9
STEEP_SHARE = (0.43, 0.06)
AREA_RATIO, AREA_RATIO_DEVIATION = 1.4, 0.1
SLOPE_VARIATION = 0.05
VARIABLES = ("cot_gamma", "cot_beta", "steep_share", "area_ratio", "cot_alpha")

CORRECTION = 1.10  # §3.3.3.2
CLOSE_ENOUGH = 0.1  # m; the worked example stops here
MAX_STEPS = 50
# Beyond this β, cot γ is over 10⁷ and no probability is left to resolve.
LARGEST_BETA = 37.0
SAMPLES, SEED = 100_000, 2015


@dataclass(frozen=True)
class Step:
    """`ratio` and `next_beta` are None where the ratio does not exist."""

    beta: float
    cot_gamma: float
    length: float
    ratio: float | None
    next_beta: float | None


@dataclass(frozen=True, kw_only=True)
class Iteration:
    """The steps as one takes them by hand. `beta` is the exact root, whether or not they reach it."""

    steps: tuple[Step, ...]
    converged: bool
    logarithmic_steps: tuple[Step, ...]
    logarithmic_converged: bool
    beta: float
    cot_gamma: float
    corrected_beta: float
    probability: float


@dataclass(frozen=True)
class Variable:
    name: str
    design_value: float
    alpha: float
    influence: float


@dataclass(frozen=True, kw_only=True)
class Form:
    converged: bool
    iterations: int
    beta: float | None = None
    probability: float | None = None
    variables: tuple[Variable, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Sampling:
    samples: int
    seed: int
    around_design_point: bool
    probability: float
    standard_error: float
    beta: float


def flat_slope(beta: float) -> float:
    """cot γ = exp(μ + β·σ) (eq. 2.6)."""
    return math.exp(COT_GAMMA[0] + beta * COT_GAMMA[1])


def pivot_depth(depth: Any, steep_height: Any, a: Any, b: Any, c: Any) -> Any:
    """x of eq. 2.4 in m: the depth at which the old and the new slope cross, where the root is real.

    Numerator and denominator are multiplied by cH + √…, so that c = 1 gives footnote 5 without a 0/0.
    """
    q = steep_height**2 * b / a
    return (c * depth**2 + q) / (c * depth + abs(c * depth**2 + (1 - c) * q) ** 0.5)


def _signed_length(
    depth: float, cot_gamma: Any, cot_beta: Any, steep_share: Any, c: Any, cot_alpha: Any
) -> Any:
    """Eq. 2.4 for numbers or arrays. It stays negative where L = 0, which gives FORM a slope to follow."""
    a, b, steep_height = cot_gamma - cot_alpha, cot_gamma - cot_beta, steep_share * depth
    real = (a > 0) & (c * depth**2 * a + (1 - c) * steep_height**2 * b >= 0)
    otherwise = (a - abs(a)) / 2 * depth - abs(steep_height * b)
    # FORM calls this thousands of times with plain numbers, which NumPy would slow down.
    if isinstance(real, bool):
        return a * pivot_depth(depth, steep_height, a, b, c) - steep_height * b if real else otherwise
    x = pivot_depth(depth, steep_height, np.where(real, a, 1.0), b, c)
    return np.where(real, a * x - steep_height * b, otherwise)


def retrogression_length(
    depth: float,
    cot_alpha: float,
    cot_gamma: float,
    cot_beta: float = MEAN_COT_BETA,
    steep_share: float = STEEP_SHARE[0],
    area_ratio: float = AREA_RATIO,
) -> float:
    """L = a·x − D·b in m, with H in m and D = `steep_share`·H (eq. 2.4); 0 where that has no meaning."""
    return max(0.0, float(_signed_length(depth, cot_gamma, cot_beta, steep_share, area_ratio, cot_alpha)))


def beta_at(exceeds: Callable[[float], bool]) -> float:
    """The β of eq. 2.6 from which `exceeds(cot γ)` holds. It comes from above, where L rises with cot γ."""
    low, high = 8.0, LARGEST_BETA
    while low > -LARGEST_BETA and exceeds(flat_slope(low)):
        low, high = low - 0.5, low
    return threshold(lambda beta: exceeds(flat_slope(beta)), low, high, 1e-10)


@dataclass(frozen=True)
class LimitState:
    """Z = L_allowed − L (eq. 2.5) for one channel, with lengths in m, and the three ways to solve it."""

    depth: float
    slope: float
    allowed: float
    area_ratio: float = AREA_RATIO

    def length(self, cot_gamma: float) -> float:
        return retrogression_length(self.depth, self.slope, cot_gamma, area_ratio=self.area_ratio)

    def root(self) -> float:
        """The β that solves eq. 2.6, with the other four variables at their expected value."""
        return beta_at(lambda cot_gamma: self.length(cot_gamma) > self.allowed)

    def iteration(self) -> Iteration:
        """§3.3.3.2, with the plain ratio and with that of footnote 6."""
        allowed, beta = self.allowed, self.root()
        steps, converged = self._steps(lambda length: allowed / length if length > 0 else None)
        logarithmic, logarithmic_converged = self._steps(
            lambda length: math.log(allowed) / math.log(length) if min(allowed, length) > 1 else None
        )
        return Iteration(
            steps=steps,
            converged=converged,
            logarithmic_steps=logarithmic,
            logarithmic_converged=logarithmic_converged,
            beta=beta,
            cot_gamma=flat_slope(beta),
            corrected_beta=beta / CORRECTION,
            probability=probability_of(beta / CORRECTION),
        )

    def _steps(self, ratio_of: Callable[[float], float | None]) -> tuple[tuple[Step, ...], bool]:
        steps: list[Step] = []
        beta: float | None = 1.0
        while beta is not None and 1e-3 < beta < LARGEST_BETA and len(steps) < MAX_STEPS:
            length = self.length(flat_slope(beta))
            ratio = ratio_of(length)
            steps.append(Step(beta, flat_slope(beta), length, ratio, None if ratio is None else beta * ratio))
            if length > 0 and abs(length - self.allowed) < CLOSE_ENOUGH:
                return tuple(steps), True
            beta = steps[-1].next_beta
        return tuple(steps), False

    def values(self, u: Sequence[Any]) -> tuple[Any, ...]:
        """The five variables of table 3.3, in the order of `VARIABLES`, at standard normal values u."""
        return (
            math.e ** (COT_GAMMA[0] + COT_GAMMA[1] * u[0]),
            math.e ** (COT_BETA[0] + COT_BETA[1] * u[1]),
            STEEP_SHARE[0] + STEEP_SHARE[1] * u[2],
            self.area_ratio + AREA_RATIO_DEVIATION * u[3],
            self.slope * (1 + SLOPE_VARIATION * u[4]),
        )

    def z(self, u: Sequence[Any]) -> Any:
        return self.allowed - _signed_length(self.depth, *self.values(u))

    def form(self) -> Form:
        """Level II on five variables. It starts from the root of eq. 2.6, as L may be 0 at the mean."""
        point = form(lambda u: float(self.z(u)), (self.root(), 0, 0, 0, 0))
        if not point.converged:
            return Form(converged=False, iterations=point.iterations)
        variables = zip(VARIABLES, self.values(point.u), point.alphas, strict=True)
        return Form(
            converged=True,
            iterations=point.iterations,
            beta=point.beta,
            probability=probability_of(point.beta),
            variables=tuple(
                Variable(name, float(value), alpha, alpha**2) for name, value, alpha in variables
            ),
        )

    def sampling(self, design: Form) -> Sampling:
        """Level III. Drawing around a design point with β > 0 keeps a small probability accurate."""
        beta = max(design.beta or 0.0, 0.0)
        centre = [beta * variable.alpha for variable in design.variables] or [0.0] * len(VARIABLES)
        probability, error = importance_sampling(lambda u: self.z(u) < 0, centre, SAMPLES, SEED)
        return Sampling(
            samples=SAMPLES,
            seed=SEED,
            around_design_point=beta > 0,
            probability=probability,
            standard_error=error,
            beta=beta_of(probability),
        )
