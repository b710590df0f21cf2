"""Where a case's files go: names that Windows accepts too, and names that would clash there."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

OUTDATED = "_outdated"
OVERVIEW_PAGE = "index.html"
OVERVIEW_WORKBOOK = "summary.xlsx"
OVERVIEW_MAP = "sections.geojson"

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]|^[. ]|[. ]$')
_DEVICE = re.compile(r"^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])(?= *(\.|$))", re.IGNORECASE)
# In bytes. It leaves room for the folders within the 260 characters of a Windows path.
_LONGEST = 100


def safe_name(name: str) -> str:
    """A section's name as a file name. A shortened name ends in a hash, so that it stays its own."""
    safe = _DEVICE.sub(r"\1_", _FORBIDDEN.sub("_", unicodedata.normalize("NFC", name))) or "_"
    if len(safe.encode()) <= _LONGEST:
        return safe
    start = safe.encode()[: _LONGEST - 9].decode(errors="ignore")
    return f"{start}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def clashes(cases: Sequence[tuple[str, str]]) -> list[str]:
    """For each (stem, label): why it cannot have that stem, or an empty text.

    Case is ignored on every system, because the folder may be sent to one that ignores it.
    """
    keys = [unicodedata.normalize("NFC", stem).casefold() for stem, _ in cases]
    users = defaultdict(list)
    for index, key in enumerate(keys):
        users[key].append(index)
    reasons = []
    for index, (key, (stem, label)) in enumerate(zip(keys, cases, strict=True)):
        if len(users[key]) > 1:
            other = min(cases[user][1] for user in users[key] if user != index)
            other = "its namesake in another folder" if other == label else other
            reasons.append(f"{label} and {other} would both write {stem}.json; rename one of them")
        elif f"{key}.html" == OVERVIEW_PAGE:
            reasons.append(f"{label} would write {OVERVIEW_PAGE}, which is the overview; rename it")
        elif (top := key.partition("/"))[1] and top[0] in (
            OUTDATED,
            OVERVIEW_PAGE,
            OVERVIEW_WORKBOOK,
            OVERVIEW_MAP,
        ):
            reasons.append(f"{label} would write in {top[0]}, a name that dijkkans uses itself; rename it")
        else:
            reasons.append("")
    return reasons
