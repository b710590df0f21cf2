"""Replaces each key that names another program's file by the values in that file."""

import functools
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from dijkkans.methods.record import given_input
from dijkkans.reading import flox, hydra_nl, surface_lines
from dijkkans.reading.archive import Archive, ArchiveError
from dijkkans.reading.choosing import choose
from dijkkans.reading.errors import InputError
from dijkkans.reading.external_keys import EXTERNAL, StoredResult, SurfaceLine
from dijkkans.reading.keys import silenced
from dijkkans.reading.shapes import ModelType, shapes
from dijkkans.reading.tree import Node, Source
from dijkkans.reading.validation import data_for, validate

if TYPE_CHECKING:
    from dijkkans.reading.references import References


@functools.cache
def occurs_in(model: ModelType, outer: frozenset[ModelType] = frozenset()) -> bool:
    inner = {found for shape in shapes(model).values() if (found := shape.group or shape.records)} - outer
    return bool(EXTERNAL.keys() & shapes(model).keys()) or any(
        occurs_in(kind, outer | {model}) for kind in inner
    )


def resolve(node: Node, model: ModelType, case: "References") -> Node:
    for key in EXTERNAL.keys() & node.value.keys() & shapes(model).keys():
        reference = node.value[key]
        rest = node.holding({name: child for name, child in node.value.items() if name != key})
        if reference.is_blank():
            return rest
        read, provides = _READERS[key]
        use = _Use(rest, reference, model, case)
        try:
            options = validate(EXTERNAL[key][1], reference, data_for(reference, EXTERNAL[key][1]), (key,))
            node = read(use, options)
            case.external += use.sources
        except ValueError as error:
            # What the file should have given is not reported as missing too.
            unknown = {name: silenced(reference) for name in provides if name in shapes(model)}
            given = {name: child for name, child in rest.value.items() if not child.is_blank()}
            for name in unknown.keys() & given.keys():
                if isinstance(given[name].value, dict) and not given[name].fault:
                    given[name] = replace(given[name], fault=InputError())
            node = node.holding(unknown | given | {key: reference.refused(error)})
    return node


class _Use:
    """One place where a file is named: `node` has the keys beside `reference`."""

    def __init__(self, node: Node, reference: Node, model: ModelType, case: "References") -> None:
        self.node, self.reference, self.model, self.case = node, reference, model, case
        self.sources: list[Source] = []

    def parse(self, parser: Callable[[bytes, Source], Any], key: str = "file") -> tuple[Source, Any]:
        # One file of surface lines serves every section.
        bulky = parser is not surface_lines.Locations
        source, parsed = self.case.files.parse(self.reference.value[key], parser, bulky=bulky)
        self.sources.append(source)
        return source, parsed

    def given(self, *key: str) -> Any:
        return node.value if (node := self.node.get(*key)) and not node.is_blank() else None

    def refuse_given(self, *keys: str, group: tuple[str, ...] = ()) -> None:
        if twice := [".".join((*group, key)) for key in keys if self.given(*group, key) is not None]:
            raise ValueError(f"the file gives {', '.join(twice)} too; keep one of the two")


def _filled(node: Node | None, values: dict[str, Any], source: Source) -> Node:
    """`node` with those values that it does not give itself. They need no tree: they have no lines."""
    if node is None or (node.value is None and not node.fault):
        node = Node({}, source)
    if not isinstance(node.value, dict):
        return node
    given = {key: child for key, child in node.value.items() if not child.is_blank()}
    return node.holding(
        {key: Node(value, source) for key, value in values.items() if value is not None} | given
    )


def _hydra_nl(use: _Use, _: object) -> Node:
    use.refuse_given("frequency_line", "illustration_points", "overtopping_probability", "load_levels")
    source, values = use.parse(hydra_nl.parse)
    if values["crest_level"] is None and use.given("crest_level") is None:
        raise ValueError(f"{source.name} gives no crest level; add crest_level beside this key")
    return _filled(use.node, values, source)


def _stix_results(content: bytes, source: Source) -> list[Any]:
    from dijkkans.reading.stix import calculations  # brings in the solver's models

    return calculations(Archive(content, source.name))


def _stix(use: _Use, options: StoredResult) -> Node:
    from dijkkans.stability import SlipModel

    if "soils" in shapes(use.model):
        return _stix_section(use, options)
    use.refuse_given("safety_factor", "cross_section", "plane")
    source, calculations = use.parse(_stix_results)

    def outcome(found: Any) -> str | None:
        usable = found.model and found.safety_factor is not None
        return f"{found.model}, safety factor {found.safety_factor:.3f}" if usable else None

    chosen = choose(calculations, options, outcome, source.name, "safety factor")
    if (given := use.given("model")) is not None and SlipModel.parse(given) is not chosen.model:
        raise ValueError(
            f"the result in {source.name} is of {chosen.model}, not {given}; remove model, or choose another"
        )
    labels = [chosen.scenario_label or chosen.scenario, chosen.label or chosen.calculation]
    values = {
        "name": PurePosixPath(source.name).stem,
        "model": chosen.model.value,
        "safety_factor": chosen.safety_factor,
        "program": chosen.program + (f" ({labels[0]} / {labels[1]})" if len(calculations) > 1 else ""),
    }
    try:
        drawing = {"cross_section": chosen.section, "plane": chosen.plane}
    except ArchiveError:
        drawing = {}  # The stored factor stands without its drawing.
    values |= _whole({key: given_input(part) for key, part in drawing.items() if part})
    return _filled(use.node, values, source)


def _stix_section(use: _Use, options: StoredResult) -> Node:
    """The input of a calculation, whether or not it was ever run."""
    use.refuse_given("surface", "layers")
    source, calculations = use.parse(_stix_results)
    linked = [found for found in calculations if found.scenario]
    chosen = choose(
        linked, options, lambda found: str(found.model or "a model"), source.name, "cross-section"
    )
    values = given_input(chosen.section)
    if use.given("phreatic_level") is not None or use.given("phreatic_line") is not None:
        values.pop("phreatic_level", None)
        values.pop("phreatic_line", None)
    limits = _filled(use.node.get("limits"), _whole(values.pop("limits", {})), source)
    node = use.node.holding(use.node.value | ({"limits": limits} if limits.value != {} else {}))
    return _filled(node, _whole(values), source)


def _whole(values: dict[str, Any]) -> dict[str, Any]:
    """Plain data in a form that a tree takes for single values."""
    sealed: dict[type, Callable[[Any], Any]] = {dict: MappingProxyType, list: tuple}
    return {
        key: sealed[type(value)](value) if type(value) in sealed else value for key, value in values.items()
    }


def _flox(use: _Use, options: StoredResult) -> Node:
    use.refuse_given("critical_head", "critical_level")
    source, calculations = use.parse(flox.parse)
    chosen = choose(calculations, options, flox.Calculation.outcome, source.name, "critical head")
    return _filled(use.node, {"critical_level": chosen.usable_level(source)}, source)


def _surface_line(use: _Use, options: SurfaceLine) -> Node:
    source, lines = use.parse(surface_lines.Locations)
    location = lines.choose(options.location, use.case.section, use.case.sections)
    marks_source, marks = (
        use.parse(surface_lines.Locations, "characteristic_points")
        if options.characteristic_points
        else (source, None)
    )
    line = surface_lines.surface_line(lines, marks, location)
    groups = {}
    if "profile" in shapes(use.model):
        use.refuse_given("points", group=("profile",))
        points, profile, dike = line.foreshore()
        groups["profile"] = _filled(
            _filled(use.node.get("profile"), {"points": points}, source), profile, marks_source
        )
        if missing := [
            name for key, name in surface_lines.CHANNEL.items() if groups["profile"].get(key) is None
        ]:
            raise ValueError(
                f"'{location}' has no characteristic point {' or '.join(missing)}; mark it, or give "
                f"profile.channel_edge and channel_toe, with x from {points[0][0]:g} to {points[-1][0]:g} at the water"
            )
    else:
        dike = line.dike()
        # These lie on the file's own axis, which a typed one may not share.
        use.refuse_given(*surface_lines.DIKE_LINES, group=("dike",))
    if dike:
        groups["dike"] = _filled(use.node.get("dike"), dike, marks_source)
    return use.node.holding(use.node.value | groups)


_READERS: dict[str, tuple[Callable[[_Use, Any], Node], tuple[str, ...]]] = {
    "hydra_nl": (_hydra_nl, ()),
    "stix": (_stix, ("name", "model", "safety_factor", "soils")),
    "flox": (_flox, ("critical_level",)),
    "surface_line": (_surface_line, ("profile", "dike")),
}
