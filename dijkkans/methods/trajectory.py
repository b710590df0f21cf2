"""A dike trajectory with its statutory norms."""

from collections.abc import Iterator
from typing import Annotated

from dijkkans.methods.result import Notice
from dijkkans.quantities import Name, Quantity
from dijkkans.schema import About, Model, Problem

Norm = Annotated[float, Quantity("1/year", ge=1e-7, le=0.1, probability=True)]
# Real trajectories run from 72 m to 47 km, so a length in kilometres falls below this range.
TrajectoryLength = Annotated[
    float, Quantity("m", ge=60, le=250_000, hint="The unit is metres: write 46700 or 46.7 km")
]


class Trajectory(Model):
    id: Annotated[Name | None, About("Trajectory", "dijktraject")] = None
    signal_value: Annotated[Norm | None, About("Signal value", "signaleringswaarde", "P_{sig}")] = None
    lower_limit: Annotated[Norm, About("Lower limit", "ondergrens", "P_{max}")]
    length: Annotated[TrajectoryLength, About("Length of the trajectory", "trajectlengte", "L")]

    def problems(self) -> Iterator[Problem]:
        if self.signal_value is not None and self.signal_value > self.lower_limit:
            yield Problem(
                ("signal_value",),
                "the signal value is a larger probability than lower_limit; check whether they are swapped",
            )

    def notices(self) -> Iterator[Notice]:
        """What a reader should know about these norms."""
        return iter(())
