"""Reads a finished report as its reviewer does, with nothing of the code that wrote it."""

import html
import io
import math
import re
from statistics import NormalDist
from xml.etree import ElementTree

from pypdf import PdfReader

import dijkkans
from dijkkans.render.documents import render_case

CALCULATOR = {
    "ln": math.log,
    "log10": math.log10,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "abs": abs,
    "Φ": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "Φ_inverse": NormalDist().inv_cdf,
    "sin": lambda x: math.sin(math.radians(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "tan": lambda x: math.tan(math.radians(x)),
    "arctan": lambda x: math.degrees(math.atan(x)),
    "π": math.pi,
}
SIGNS = {"−": "-", "⋅": "*", ";": ",", "≤": "<=", "≥": ">=", "=": "", "⇒": "", "°": "", "\u2061": ""}


def rendered(case, language="nl", formats=("html",), **options):
    """The files of a case, given as a path, a mapping or a Case."""
    loaded = dijkkans.load(case)
    return render_case(loaded, name="case", source="case.yaml", formats=formats, language=language, **options)


def page_text(page):
    """The words that a page shows, without its code and formulas."""
    body = page.decode().split("<main>")[1].split("</main>")[0]
    body = re.sub(r"<(details|style|math)\b.*?</\1>", " ", body, flags=re.DOTALL)
    body = re.sub(r"</?(strong|em|span|code)\b[^>]*>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


def pdf_pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def _python(element, dutch):
    parts = [_python(child, dutch) for child in element]
    text = element.text or ""
    match element.tag:
        case "mn":
            return text.replace(".", "").replace(",", ".") if dutch else text.replace(",", "")
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "msup":
            return "Φ_inverse" if parts[0] == "Φ" else f"({parts[0]})**({parts[1]})"
        case "mrow" if parts[:1] == ["|"]:
            return f"abs({''.join(parts[1:-1])})"
    return SIGNS.get(text, text) + "".join(parts)


def _part(step, role, dutch):
    pieces = re.findall(rf'<span class="{role}">(<math.*?</math>)</span>', step)
    trees = (ElementTree.fromstring(piece.replace("&ApplyFunction;", "\u2061")) for piece in pieces)
    return "".join(_python(tree, dutch) for tree in trees)


def check_formulas(page):
    """Work out every filled-in formula and find its printed result. Returns how many there were."""
    text = page.decode()
    dutch, count = '<html lang="nl">' in text, 0
    for doubt in ("geeft niet de berekende uitkomst", "does not give the calculated result"):
        assert doubt not in text, page_text(page).split(doubt)[0][-200:]
    for step in re.findall(r'<div class="step">.*?</div></div>', text, flags=re.DOTALL):
        filled, result = _part(step, "filled", dutch), _part(step, "result", dutch)
        if not filled:
            continue
        count += 1
        value = eval(filled, dict(CALCULATOR))
        if 'class="condition' in step:
            assert value == ('class="condition met"' in step), filled
            continue
        mantissa, exponent = re.fullmatch(r"(-?[\d.]+)(?:\*\(10\)\*\*\((-?\d+)\))?", result).groups()
        last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
        assert abs(value - eval(result)) <= 0.5001 * last_digit, (
            f"{filled} = {value}, but {result} is printed"
        )
    return count
