"""Cells that stand for the one above: ditto marks, and blanks where a group is written once."""

from collections.abc import Collection, Sequence

DITTOS = frozenset(('"', "''", "〃", "„", "”", "“", "″", '-"-', "-„-", "-//-"))


def filled_down(
    texts: Sequence[str], gaps: Collection[str], skipped: Collection[int], starts: Collection[int]
) -> list[str]:
    """Each of the `gaps` takes the text above. Those at `skipped` positions give none; each of `starts` is a top."""
    filled, above = [], ""
    for at, text in enumerate(texts):
        above = "" if at in starts else above
        if text in gaps:
            text = above or text
        elif at not in skipped:
            above = text
        filled.append(text)
    return filled
