"""Guesses what each column of a table is for."""

import re
from dataclasses import dataclass

import numpy as np

from solver.importing.totals import mentions_total
from solver.limits import MAX_CRITERIA
from solver.names import listing
from solver.project.cells import any_reading, has_currency, is_missing
from solver.project.table import Column, Project, Role


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


_NAME = _words(r"name|title|nimi|nom|nombre|nome|naam|nazwa|titel|bezeichnung|название")
_SUBJECT = _words(r"projects?|projekt|projet|proyecto|item|strategy|option|proposal|action|initiative")
_COST = _words(r"costs?|price|kosten|co[uû]ts?|cost[eo]|custo|koszt|hinta|preis|prix|precio|стоимость|capex")
_MONEY = _words(r"request\w*|amount|funding|invest\w*|budget|spend\w*|expen\w+|outlay|weight|constraint")
_LESS = _words(
    r"risks?|risiko|risque|emissions?|co2\w*|co₂\w*|carbon|pollution|noise|delay|duration|harm|damage|waste"
    r"|disruption|effort|costs?|upkeep|maintenance|loss\w*"
)
_RELIEF = _words(r"reduc\w+|sav\w+|avoid\w*|cut|benefit|removed|mitigat\w+")
_LABELS = {
    "an id": _words(
        r"id|ids|nr|nro|code|key|ref|zip|postcode|phone|row|#|no$|^num(ber)?$|^index$|(project|item) (no|number)"
    ),
    "a rank": _words(r"rank\w*|position|^order$"),
    "a year": _words(r"^year$|(start|end|fiscal|plan|completion) year|^fy$|date"),
    "a coordinate": _words(r"lat|lon|lng|latitude|longitude|^long$|easting|northing|coord\w*"),
}


@dataclass(frozen=True)
class Guess:
    role: Role
    remark: str = ""  # why a column of numbers is not taken as a criterion


class _Profile:
    def __init__(self, project: Project, column: Column) -> None:
        self.id, self.name = column.id, column.name
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.name).casefold()
        self.words = " ".join(re.sub(r"[\W_]+", " ", spaced.replace("#", " id ")).split())
        self.texts = [text for text in project.texts(column.id) if not is_missing(text)]
        numbers = [any_reading(text, column.decimal) for text in project.texts(column.id)]
        self.values = np.array([float(number or 0) for number in numbers])
        self.present = np.array([float(number) for number in numbers if number is not None])
        self.numeric = len(self.present) > len(self.texts) / 2
        self.variety = len(set(self.texts)) / len(project.rows)

    def label(self) -> str:
        """What the numbers are, if they are not amounts."""
        for what, pattern in _LABELS.items():
            if pattern.search(self.words):
                return what
        if not (self.present == np.round(self.present)).all():
            return ""
        counting = len(self.present) > 2 and self.present[0] in (0, 1) and (np.diff(self.present) == 1).all()
        if counting and (self.id == 0 or len(self.present) > 9) and not _COST.search(self.words):
            return "an id"
        in_era = self.present.min() >= 1900 and self.present.max() <= 2100 and not _COST.search(self.words)
        return "a year" if in_era and (len(self.present) > 2 or "year" in self.words) else ""


def guess_roles(project: Project, name: int | None = None, cost: int | None = None) -> dict[int, Guess]:
    """A guess for each column id. `name` and `cost` are taken as given."""
    profiles = [_Profile(project, column) for column in project.columns]
    guesses = {profile.id: Guess("info") for profile in profiles}
    name = _name_column(profiles) if name is None else name
    amounts = []
    for profile in profiles:
        if profile.numeric and profile.id not in (name, cost):
            if label := profile.label():
                guesses[profile.id] = Guess("info", f"looks like {label}")
            else:
                amounts.append(profile)
    if cost is None and amounts:
        cost = max(amounts, key=lambda profile: _cost_likeness(profile, amounts)).id
    amounts = [profile for profile in amounts if profile.id != cost]

    sums = _sums(amounts)
    criteria = 0
    for profile in amounts:
        remark = sums.get(profile.id) or _flaw(profile, alone=len(amounts) == 1)
        if criteria == MAX_CRITERIA:
            remark = remark or f"is past the limit of {MAX_CRITERIA} criteria"
        less = _LESS.search(profile.words) and not _RELIEF.search(profile.words)
        guesses[profile.id] = Guess("info", remark) if remark else Guess("min" if less else "max")
        criteria += not remark
    if name is not None:
        guesses[name] = Guess("name")
    if cost is not None:
        guesses[cost] = Guess("cost")
    return guesses


def _name_column(profiles: list[_Profile]) -> int | None:
    def likeness(profile: _Profile) -> float:
        length = sum(map(len, profile.texts)) / len(profile.texts)
        hints = 2 * bool(_NAME.search(profile.words)) + 0.5 * bool(_SUBJECT.search(profile.words))
        return hints + 2 * profile.variety - (length > 120) - bool(_LABELS["an id"].search(profile.words))

    texts = [profile for profile in profiles if profile.texts and not profile.numeric]
    numbered = (p.id for p in profiles if _NAME.fullmatch(p.words) or _SUBJECT.fullmatch(p.words))
    return max(texts, key=likeness).id if texts else next(numbered, None)


def _cost_likeness(profile: _Profile, amounts: list[_Profile]) -> tuple[bool, ...]:
    others = [np.abs(other.present).mean() for other in amounts if other is not profile]
    return (
        bool(_COST.fullmatch(profile.words)),
        bool(_COST.search(profile.words)) and not _RELIEF.search(profile.words),
        bool(_MONEY.search(profile.words)),
        any(map(has_currency, profile.texts[:5])),
        bool(np.abs(profile.present).mean() > 10 * max(others, default=0)),
    )


def _flaw(profile: _Profile, alone: bool) -> str:
    if alone or len(profile.values) < 5:
        return ""
    if len(profile.present) < 0.75 * len(profile.values):
        return "has many blanks"
    return "is the same for every project" if np.ptp(profile.values) == 0 else ""


def _sums(amounts: list[_Profile]) -> dict[int, str]:
    """Columns that equal the sum of a run of other columns, which would count those twice."""
    found: dict[int, str] = {}
    for profile in sorted(amounts, key=lambda profile: (not mentions_total(profile.words), profile.values.sum())):
        if len(profile.values) < 5 and not mentions_total(profile.words):
            continue
        parts = [other for other in amounts if other is not profile and other.id not in found and other.values.any()]
        running = np.cumsum([np.zeros(len(profile.values[:50])), *(part.values[:50] for part in parts)], axis=0)
        # Totals over the first rows pick out the few runs that are worth checking in full.
        grand = running.sum(axis=1)
        for last, first in np.argwhere(np.isclose(grand[:, None] - grand, profile.values[:50].sum())):
            run = parts[first:last]
            if len(run) > 1 and np.allclose(sum(part.values for part in run), profile.values):
                found[profile.id] = f"is the sum of {listing([part.name for part in run], most=8)}"
                break
    return found
