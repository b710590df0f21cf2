"""Keys as typed to the models' own keys, and a section's values laid over those of its file."""

from dijkkans.reading.errors import short
from dijkkans.reading.shapes import ModelType, Shape, find, shapes, suggestion, unknown_key
from dijkkans.reading.tree import Node
from dijkkans.reading.yaml_text import given_twice

# Groups that may be written as one word: `trajectory: 43-6` and `section: DD 77`.
SHORTHAND = {"trajectory": "id", "section": "name"}


def tidy(node: Node, model: ModelType) -> Node:
    """The tree with each key in its own spelling, dotted keys unfolded and unknown keys marked."""
    if not isinstance(node.value, dict):
        return node
    values: dict[str, Node] = {}
    for written, child in node.value.items():
        head, _, rest = written.partition(".")
        shape = find(model, head)
        if shape and rest and (shape.group or shape.is_mapping):
            child = child.holding({rest: child})
        else:
            shape = find(model, written)
        if shape is None:
            key, child = short(written), child.refused(_unknown(model, written, child))
        else:
            key, child = shape.key, _tidy_value(child, shape)
        values[key] = _joined(values[key], child) if key in values else child
    return node.holding(values)


def _unknown(model: ModelType, written: str, child: Node) -> str:
    if child.value is None and not suggestion(model, written):
        return "this is no known key and has no value; if it belongs to the text before it, use quotes"
    return f"this key is not known here; {unknown_key(model, written)}"


def _tidy_value(node: Node, shape: Shape) -> Node:
    if shape.records and isinstance(node.value, list):
        return node.holding([tidy(item, shape.records) for item in node.value])
    return tidy(node, shape.group) if shape.group else node


def _joined(first: Node, second: Node) -> Node:
    if not (isinstance(first.value, dict) and isinstance(second.value, dict)):
        return given_twice(first, second)
    values = dict(first.value)
    for key, child in second.value.items():
        values[key] = _joined(values[key], child) if key in values else child
    return first.holding(values)


def spelled_out(node: Node, key: str) -> Node:
    """A group that was written as one word, as the keys it stands for."""
    if key in SHORTHAND and isinstance(node.value, str | int | float):
        return node.holding({SHORTHAND[key]: node})
    return node


def overlay(base: Node, top: Node) -> Node:
    """`top` over `base`: groups merge key by key, and all else is replaced."""
    if not (isinstance(base.value, dict) and isinstance(top.value, dict)):
        return top
    values = dict(base.value)
    for key, child in top.value.items():
        values[key] = overlay(spelled_out(values[key], key), child) if key in values else child
    return top.holding(values)


def known(node: Node, model: ModelType | None) -> object:
    """Plain data for the model. A null is an absent key; unknown keys have been reported already."""
    if isinstance(node.value, list):
        return [known(item, model) for item in node.value]
    if model is None or not isinstance(node.value, dict):
        return node.plain()
    fields = shapes(model)
    data = {
        key: known(child, fields[key].group or fields[key].records)
        for key, child in node.value.items()
        if key in fields and (child.value is not None or child.fault)
    }
    # A misspelt key stands in for the right one, so that it is not reported as missing too.
    return data
