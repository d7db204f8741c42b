"""The made-up files of fixtures/tables, and what is right for each. The command and the dialog are held to it."""

from dataclasses import dataclass, field
from decimal import Decimal

from tests.support import FIXTURES

TABLES = FIXTURES / "tables"
NAMES = ("Bridge", "Clinic", "Depot", "Library", "Park", "School")
COSTS = (1200, 3400, 560, 7800, 910, 2300)
JOBS, SAFETY = (5, 9, 2, 14, 3, 8), (7, 3, 6, 1, 9, 4)
_FOUR = {"names": ("Bridge", "Depot", "Clinic", "School"), "costs": (1200, 560, 3400, 2300)}
_FOUR_SCORES = ((5, 2, 9, 8), (7, 6, 3, 4))
_FIVE = {"names": ("Park", "Road", "School", "Pool", "Bridge"), "costs": (40, 55, 32, 61, 47)}
_SECTIONS = ("Transport", "Transport", "Social", "Social")
_VOTED = {"names": ("Oak", "Pond"), "costs": (60, 50)}


@dataclass(frozen=True)
class Right:
    names: tuple = NAMES
    costs: tuple = COSTS
    criteria: dict = field(default_factory=lambda: {"Jobs": JOBS, "Safety": SAFETY})
    texts: dict = field(default_factory=dict)  # the cells of other columns
    says: str = ""  # a pattern, in a notice
    fault: str = ""  # a pattern, in the message that stops it

    def check(self, table):
        assert tuple(table.names[row.id] for row in table.active_rows) == self.names
        assert tuple(table.values(table.cost_column)) == self.costs
        criteria = {table.column(c.column).name: tuple(table.values(c.column)) for c in table.criteria}
        assert criteria == self.criteria
        for header, texts in self.texts.items():
            assert tuple(table.texts(table.find_column(header))) == texts


def _decimals(text):
    return tuple(map(Decimal, text.split()))


def _four(*headers, **more):
    return Right(**_FOUR, criteria=dict(zip(headers or ("Jobs", "Safety"), _FOUR_SCORES, strict=True)), **more)


_RECALCULATE = r'Row 2 \(Bridge\), column "Cost".* must be recalculated and saved'
CASES = {
    "eur_dash.csv": Right(),
    "chf.csv": Right(costs=_decimals("1200 3400 560 7800 910.5 2300")),
    "suffix_all.csv": Right(costs=tuple(1000 * cost for cost in COSTS)),
    "euro_word.csv": Right(),
    "huf.csv": Right(),
    "acct_dash.csv": Right(criteria={"Jobs": (5, 0, -2, 14, 0, 8), "Safety": SAFETY}),
    "de_thousands_lat.csv": Right(fault=r'"1.200" could be 1.2 or 1200'),
    "pct_mixed.csv": Right(
        criteria={"Jobs": JOBS, "Safety": _decimals(".15 .2 25 .3 .05 .4")},
        says=r'Row 4 \(Depot\), column "Safety": "25" has no percent sign',
    ),
    "mixed_cur.csv": Right(says=r'Row 3 \(Clinic\), column "Cost": "€3400" is in another currency'),
    "total_avg.csv": Right(says=r"row 8 \(Total capital programme\)"),
    "total_stale.csv": Right(says=r"row 8 \(Programme total\)"),
    "total_top.csv": Right(says=r"row 2 \(All projects\)"),
    "subtotal_avg.csv": Right(**_FOUR, criteria={"Score": (7, 6, 3, 4)}),
    "subtotal_above.csv": _four("Sum of Jobs", "Sum of Safety", texts={"Section": _SECTIONS}),
    "subtotal_de.csv": Right(
        ("Brücke", "Depot", "Klinik", "Schule"),
        _FOUR["costs"],
        dict(zip(("Stellen", "Sicherheit"), _FOUR_SCORES, strict=True)),
    ),
    "subtotal_nested.csv": Right(
        ("Bridge", "Depot", "Tram", "Bus", "Clinic", "School", "Pool", "Park"),
        (1200, 560, 900, 300, 3400, 2300, 700, 200),
        {"Jobs": (5, 2, 4, 1, 9, 8, 3, 1), "Safety": (7, 6, 2, 3, 3, 4, 1, 2)},
    ),
    "named_count.csv": Right(
        ("#1 Pump station", "Total station survey kit", "None", "NA", "Count"),
        (100, 40, 30, 55, 70),
        {"Jobs": (1, 2, 4, 3, 2), "Safety": (2, 3, 1, 3, 9)},
    ),
    "colnum_row.csv": Right(),
    "units_row.csv": Right(),
    "budget_line.csv": Right(says="Available budget"),
    "section_heads.csv": _four(texts={"Section": tuple(map(str.upper, _SECTIONS))}),
    "fy_headers.csv": Right(criteria={"2026": JOBS, "2027": SAFETY}),
    "side_settings.xlsx": Right(says="columns G and H"),
    "ragged_header.csv": Right(fault=r'Row 2 \(Boiler\), column "Column 5": the number is missing'),
    "r_rownames.csv": Right(says="one cell short"),
    "pending_first.csv": Right(fault=r'Row 2 \(Airport\), column "Cost"'),
    "two_row_groups.xlsx": Right(
        criteria={
            "Emissions Low": SAFETY,
            "Emissions High": tuple(3 * value + 1 for value in SAFETY),
            "Jobs Low": JOBS,
            "Jobs High": tuple(2 * value + 1 for value in JOBS),
        },
        texts={"Cost Low": tuple(map(str, COSTS))},
    ),
    "page_heads.csv": _four(),
    "error_rows.xlsx": Right(fault=r'Row 3 \(Road\), column "Cost": "#REF!"'),
    "error_name.xlsx": Right(fault=r'Row 4 .*column "Cost": "#REF!"'),
    "uncached_xlsxwriter.xlsx": Right(fault=_RECALCULATE),
    "uncached_openpyxl.xlsx": Right(fault=_RECALCULATE),
    "hidden_rows.xlsx": Right(says=r"rows 3 \(Clinic\) and 5 \(Library\): hidden"),
    "durations.xlsx": Right(
        **_FIVE, criteria={"Jobs": (3, 8, 5, 2, 9), "Time saved": _decimals("9.6 19.2 28.8 38.4 48")}
    ),
    "merged.ods": Right(
        **_FIVE,
        criteria={"Jobs": (3, 8, 5, 2, 9), "Benefit": (17, 11, 23, 9, 14)},
        texts={"Region": ("North", "North", "North", "South", "South")},
    ),
    "filled_down.xlsx": Right(),
    "big_other_sheet.xlsx": Right(says='not "Ledger"'),
    "html.xls": Right(fault=r"web page \(HTML\).* save it as XLSX"),
    "xml2003.xls": Right(fault="Excel 2003 XML.* save it as XLSX"),
    "costcentre.csv": Right(criteria={"Jobs": JOBS}),
    "gis.csv": Right(
        ("Valve", "Pump", "Sewer", "Drain", "Main"), (4800, 600, 9300, 700, 650), {"Benefit": (5, 3, 9, 2, 4)}
    ),
    "id_names.csv": Right(("0071", "0072", "0085", "0100", "0113", "0150")),
    "pounds_1252.csv": Right(
        ("Škoda fleet", "Roof", "Yard", "Hall"), (1100, 2137, 3174, 4211), {"Jobs": (4, 7, 3, 10)}
    ),
    "czech_1250.csv": Right(
        ("Přístavba školy", "Dětské hřiště", "Oprava chodníků", "Veřejné osvětlení", "Nová knihovna"),
        (10, 11, 12, 13, 14),
        {"Jobs": (1, 2, 3, 4, 5)},
    ),
    "no_key_value.pb": Right(**_VOTED, criteria={"total votes": (2, 1)}),
    "null_sex.pb": Right(**_VOTED, criteria={"total votes": (2, 1)}),
    "threshold.pb": Right(("Oak", "Pond"), (60, 30), {"total votes": (2, 1)}, says="Locked out Pond"),
    "ordinal.pb": Right(("Oak", "Pond", "Path"), (60, 60, 60), {"total votes": (6, 4, 2)}, says="Borda"),
    "default_score.pb": Right(("a", "b"), (10, 10), {"total votes": (5, 6)}),
}
