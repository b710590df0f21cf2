"""Differential evolution on islands, all evaluated in one batch.

It uses comparisons and arithmetic on a seeded stream only, so the same input gives the same minimum.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dijkkans.stability.stresses import Array

# Takes rows of genes, which it may repair in place, and gives their costs.
Cost = Callable[[Array], Array]
CROSSOVER = 0.9
ELITE_SHARE = 0.3


class Islands(NamedTuple):
    """Genes by island and member, and their costs; after `ranked`, the best of each comes first."""

    genes: Array
    costs: Array

    def ranked(self) -> "Islands":
        members = np.argsort(self.costs, axis=1, kind="stable")
        islands = np.argsort(self.costs.min(axis=1), kind="stable")[:, None]
        members = members[islands[:, 0]]
        return Islands(self.genes[islands, members], self.costs[islands, members])

    def best(self, count: int) -> "Islands":
        genes, costs = self.ranked()
        return Islands(genes[:count], costs[:count])


def populate(cost: Cost, samples: Array, members: int) -> Islands:
    """Each island starts with the best of its own samples."""
    genes = samples.reshape(-1, samples.shape[-1])
    ranked = Islands(genes.reshape(samples.shape), cost(genes).reshape(samples.shape[:2])).ranked()
    return Islands(ranked.genes[:, :members], ranked.costs[:, :members])


def evolve(cost: Cost, islands: Islands, generations: int, random: np.random.Generator) -> Islands:
    """Current-to-p-best steps (Zhang and Sanderson's JADE, without its adaptation) on genes from 0 to 1."""
    count, members, size = islands.genes.shape
    island = np.arange(count)[:, None]
    for _ in range(generations):
        genes, costs = islands.ranked()
        picks = random.random((4, count, members))
        elite, first, second = (picks[:3] * [[[ELITE_SHARE * members]], [[members]], [[members]]]).astype(int)
        step = genes[island, elite] - genes + genes[island, first] - genes[island, second]
        trial = genes + (0.4 + 0.6 * picks[3, ..., None]) * step
        # Halfway to a bound that it crosses, so that the members do not all collapse onto it.
        trial = np.where(trial < 0, genes / 2, np.where(trial > 1, (genes + 1) / 2, trial))
        trial = np.where(random.random(genes.shape) < CROSSOVER, trial, genes).reshape(-1, size)
        trial_costs = cost(trial).reshape(count, members)
        better = trial_costs <= costs
        islands = Islands(
            np.where(better[..., None], trial.reshape(genes.shape), genes),
            np.where(better, trial_costs, costs),
        )
    return islands.ranked()
