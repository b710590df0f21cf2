import math

import pytest
from pytest import approx

from dijkkans.reliability import form, importance_sampling, probability_of, threshold


@pytest.mark.parametrize("beta", [-2.5, 0, 6])
def test_form_is_exact_for_a_plane(beta):
    point = form(lambda u: 5 * beta + 3 * u[0] - 4 * u[1], (1, 1))
    assert point.converged
    assert (point.beta, *point.alphas) == approx((beta, -0.6, 0.8), abs=1e-7)


def test_form_converges_where_full_steps_would_circle():
    # The nearest point of u₀ = 3 + u₁² is its vertex.
    point = form(lambda u: 3 + u[1] ** 2 - u[0], (0, 1))
    assert point.converged and point.beta == approx(3, abs=1e-4)


@pytest.mark.parametrize("limit_state", [lambda u: 1.0, lambda u: 1 + u[0] ** 2, lambda u: math.nan])
def test_form_says_when_it_does_not_converge(limit_state):
    assert not form(limit_state, (0.5,)).converged


def test_importance_sampling_reaches_the_tail():
    probability, error = importance_sampling(lambda u: u[0] > 6, (6, 0), 50_000, seed=1)
    assert probability == approx(probability_of(6), abs=3 * error)
    assert error < 0.02 * probability


def test_threshold_ends_on_the_side_that_holds():
    assert math.pi <= threshold(lambda x: x >= math.pi, 0, 10, 1e-3) <= math.pi + 1e-3
