"""The reliability index β, the length effect, FORM and sampling."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

_STANDARD_NORMAL = NormalDist()


def probability_of(beta: float) -> float:
    """P = Φ(−β), accurate far into the tail."""
    return 0.5 * math.erfc(beta / math.sqrt(2))


def beta_of(probability: float) -> float:
    """β = −Φ⁻¹(P); infinite for a probability of 0 or 1."""
    if probability <= 0:
        return math.inf
    if probability >= 1:
        return -math.inf
    return -_STANDARD_NORMAL.inv_cdf(probability) + 0.0


def length_effect_factor(a: float, length: float, b: float) -> float:
    """N = 1 + a·L/b, with the sensitive fraction a and the lengths L and b in m."""
    return 1 + a * length / b


def cross_section_requirement(omega: float, norm: float, length_effect: float) -> float:
    """The yearly probability that one cross-section may have: ω·P_norm / N."""
    return omega * norm / length_effect


LimitState = Callable[[Sequence[float]], float]


@dataclass(frozen=True)
class DesignPoint:
    """Where FORM ended, in standard normal space. Only a converged point has a meaning: u = α·β."""

    beta: float
    u: tuple[float, ...]
    alphas: tuple[float, ...]
    iterations: int
    converged: bool


def form(limit_state: LimitState, start: Sequence[float], max_iterations: int = 100) -> DesignPoint:
    """FORM over independent standard normal variables; failure is `limit_state(u) < 0`.

    The Hasofer-Lind-Rackwitz-Fiessler step, halved until it lowers ½|u|² + c·|Z|. A positive α is a load.
    """
    u, alphas, beta, iteration = list(start), [0.0] * len(start), 0.0, 0
    z = limit_state(u)
    while iteration < max_iterations:
        iteration += 1
        gradient = _gradient(limit_state, u)
        size = math.hypot(*gradient)
        if not (0 < size < math.inf and math.isfinite(z)):
            break
        alphas = [-slope / size for slope in gradient]
        beta = sum(alpha * value for alpha, value in zip(alphas, u, strict=True)) + z / size
        target = [alpha * beta for alpha in alphas]
        if abs(z) / size < 1e-6 and math.dist(u, target) < 1e-3:
            return DesignPoint(beta, tuple(target), tuple(alphas), iteration, converged=True)
        penalty = (2 * max(math.hypot(*u), abs(beta)) + 1) / size
        merit = math.hypot(*u) ** 2 / 2 + penalty * abs(z)
        # A long first step could overflow a lognormal variable.
        longest = 3 / max(3, math.dist(u, target))
        for halvings in range(20):
            step = longest / 2**halvings
            trial = [old + step * (new - old) for old, new in zip(u, target, strict=True)]
            z_trial = limit_state(trial)
            if math.hypot(*trial) ** 2 / 2 + penalty * abs(z_trial) < merit:
                u, z = trial, z_trial
                break
        else:
            break
    return DesignPoint(beta, tuple(u), tuple(alphas), iteration, converged=False)


def _gradient(function: LimitState, u: list[float], step: float = 1e-6) -> list[float]:
    def moved(index: int, by: float) -> float:
        return function([*u[:index], u[index] + by, *u[index + 1 :]])

    return [(moved(index, step) - moved(index, -step)) / (2 * step) for index in range(len(u))]


def importance_sampling(
    fails: Callable[[Any], Any], centre: Sequence[float], samples: int, seed: int
) -> tuple[float, float]:
    """The failure probability and its standard error, from standard normal draws around `centre`.

    `fails` takes an array with a row per variable. Around the origin this is plain Monte Carlo.
    """
    import numpy as np

    draws = np.random.default_rng(seed).standard_normal((len(centre), samples))
    shift = np.array(centre)[:, None]
    density_ratio = np.exp(-(draws * shift).sum(axis=0) - math.hypot(*centre) ** 2 / 2)
    weights = np.where(fails(draws + shift), density_ratio, 0.0)
    return min(float(weights.mean()), 1.0), float(weights.std() / math.sqrt(samples))


def threshold(holds: Callable[[float], bool], low: float, high: float, tolerance: float) -> float:
    """The value from which `holds` is true, by bisection; it must hold at `high`, and does at the result."""
    for _ in range(math.ceil(math.log2(max((high - low) / tolerance, 1)))):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
