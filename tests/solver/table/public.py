"""The public tables with known answers."""

from tests.support import SHARED

LARGE = SHARED / "large"
_CAPS = {"Capital": (22.6, 36.7, 20.6, 23.6, 22.7), "O&M": (0.08, 0.17, 0.05, 0.15, 0.14)}
LOGOS_CAPS = {f"{kind} Y{year}": cap for kind, caps in _CAPS.items() for year, cap in enumerate(caps, 1)}


def first_stands(count, folder):
    """A file with the options of the forest's first stands."""
    header, *rows = (LARGE / "forest-500-stands.csv").read_text().splitlines()
    stands = set(list(dict.fromkeys(row.split(",")[1] for row in rows))[:count])
    path = folder / "forest.csv"
    path.write_text("\n".join([header, *(row for row in rows if row.split(",")[1] in stands)]))
    return path
