import itertools
import math

import numpy as np
import pytest
from flow_slide.helpers import bank, detailed, says
from pytest import approx

from dijkkans.methods.flow_slide import LimitState, retrogression_length

# Depth, slope and allowed retrogression.
CHANNELS = [
    (depth, slope, depth * ratio)
    for depth, slope, ratio in itertools.product((6, 35), (2, 4, 6, 10, 18, 30), (0.1, 0.5, 2, 6, 25))
]


def printed_length(depth, cot_gamma, cot_beta, share, c, cot_alpha):
    """Eq. 2.4 as the source prints it."""
    a, b, d = cot_gamma - cot_alpha, cot_gamma - cot_beta, share * depth
    x = (-c * depth + np.sqrt((c * depth) ** 2 + (1 - c) * (d * d * b / a + depth**2 * c))) / (1 - c)
    return a * x - d * b


def test_length_is_eq_2_4_and_footnote_5():
    assert retrogression_length(15, 6, 24.5) == approx(printed_length(15, 24.5, 2.9, 0.43, 1.4, 6))
    x = 15 / 2 + 6.45**2 / 15 * 21.6 / 18.5 / 2
    assert retrogression_length(15, 6, 24.5, area_ratio=1) == approx(18.5 * x - 6.45 * 21.6)


@pytest.mark.parametrize("cot_gamma", [4, 6, 6.01, 8])
def test_length_is_zero_where_the_formula_has_no_meaning(cot_gamma):
    assert retrogression_length(15, 6, cot_gamma) == 0


def openturns_form(depth, slope, allowed):
    ot = pytest.importorskip("openturns")
    marginals = [ot.LogNormal(2.82, 0.38), ot.LogNormal(1.05, 0.47), ot.Normal(0.43, 0.06)]
    joint = ot.JointDistribution([*marginals, ot.Normal(1.4, 0.1), ot.Normal(slope, 0.05 * slope)])

    def length(values):
        with np.errstate(all="ignore"):
            found = printed_length(depth, *values)
        return [found if values[0] > values[4] and math.isfinite(found) else -depth]

    output = ot.CompositeRandomVector(ot.PythonFunction(5, 1, length), ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint([2.5 * slope + 2 * allowed / depth, 2.9, 0.43, 1.4, slope])
    analysis = ot.FORM(solver, ot.ThresholdEvent(output, ot.Greater(), allowed))
    analysis.run()
    return analysis.getResult()


def test_form_agrees_with_openturns():
    betas = []
    for channel in CHANNELS:
        ours, theirs = LimitState(*channel).form(), openturns_form(*channel)
        assert ours.beta == approx(theirs.getGeneralisedReliabilityIndex(), abs=1e-3), channel
        influences = [variable.influence for variable in ours.variables]
        assert influences == approx(list(theirs.getImportanceFactors()), abs=5e-3), channel
        betas.append(ours.beta)
    assert min(betas) < -2.5 and max(betas) > 5


@pytest.mark.parametrize("channel", [(15, 6, 60), (15, 6, 0), (20, 3, 10), (10, 25, 5), (10, 5, 90)])
def test_sampling_agrees_with_plain_monte_carlo(channel):
    depth, slope, allowed = channel
    draw, n = np.random.default_rng(7), 400_000
    gamma, alpha = draw.lognormal(2.82, 0.38, n), draw.normal(slope, 0.05 * slope, n)
    others = draw.lognormal(1.05, 0.47, n), draw.normal(0.43, 0.06, n), draw.normal(1.4, 0.1, n)
    with np.errstate(invalid="ignore"):
        share = np.mean((gamma > alpha) & (printed_length(depth, gamma, *others, alpha) > allowed))
    state = LimitState(*channel)
    found = state.sampling(state.form())
    assert found.probability == approx(share, abs=4 * math.hypot(found.standard_error, (share / n) ** 0.5))
    assert found.standard_error < 0.01 * found.probability


def test_sampling_has_its_own_generator():
    np.random.seed(1)
    first, after = detailed().retrogression.sampling, np.random.random()
    assert detailed().retrogression.sampling == first
    assert after == np.random.RandomState(1).random_sample()


@pytest.mark.parametrize("channel", CHANNELS[:30])
def test_beta_of_the_iteration_is_the_exact_root(channel):
    depth, slope, allowed = channel
    found = LimitState(*channel).iteration()
    if slope > 2.9 or allowed > depth:
        assert printed_length(depth, found.cot_gamma, 2.9, 0.43, 1.4, slope) == approx(allowed)
    assert found.converged == (abs(found.steps[-1].length - allowed) < 0.1)


def test_footnote_6_converges_where_the_plain_ratio_overshoots():
    result = detailed(allowed_retrogression=300)
    found = result.retrogression.iteration
    assert not found.converged and says(result, "overshoot")
    assert found.logarithmic_converged and found.logarithmic_steps[-1].beta == approx(found.beta, abs=2e-3)
    assert found.logarithmic_steps[0].ratio == approx(math.log(300) / math.log(36.886), rel=1e-4)


@pytest.mark.parametrize("area_ratio", [1, 1.4, 2])
@pytest.mark.parametrize(("depth", "slope", "allowed"), [(15, 6, 60), (30, 3, 40), (8, 12, 90)])
def test_volume_balance_equals_eq_2_4_in_a_wide_channel(depth, slope, allowed, area_ratio):
    channel = {"depth": depth, "slope": slope, "bottom_width": 4000}
    found = detailed(channel=channel, allowed_retrogression=allowed, area_ratio=area_ratio).retrogression
    balance, slide = found.volume_balance, found.slide
    assert (balance.length, balance.beta) == approx((allowed, found.iteration.beta))
    assert (balance.area_lost, balance.area_gained) == approx((slide.area_lost, slide.area_gained))
    assert slide.area_lost == approx(area_ratio * slide.area_gained)


def test_narrow_channel_shortens_the_slide_but_does_not_decide():
    result = detailed(channel={"depth": 15, "slope": 6, "height_above_low_water": 2, "bottom_width": 10})
    balance = result.retrogression.volume_balance
    assert balance.length < 55 and balance.beta > result.retrogression.iteration.beta
    assert result.failure_probability == detailed().failure_probability
    x = np.linspace(-100, 190, 100_001)
    rise = np.interp(x, balance.surface.x, balance.surface.z) - np.interp(
        x, [0, 90, 100, 190], [0, -15, -15, 0]
    )
    lost, gained = np.trapezoid(np.maximum(-rise, 0) * (x < 90), x), np.trapezoid(np.maximum(rise, 0), x)
    assert (balance.area_lost, balance.area_gained) == approx((lost, gained), rel=1e-4)
    assert lost == approx(1.4 * gained, rel=1e-4)


def test_hollow_bank_lengthens_the_slide():
    profile = bank((10, 4.5), (5, 9), foreshore=60)
    assert detailed(channel=None, profile=profile).retrogression.volume_balance.length > 65
