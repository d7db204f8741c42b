"""What a workbook knows about its cells, in each of its formats."""

import io
import random
import re
import zipfile
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

import solver
from solver.importing.formats.sources import open_source
from solver.text.units import Unit
from tests.support import FIXTURES

HEAD = ["Code", "Project", "Cost", "Share", "Time saved", "Secret"]


def xlsx(change=lambda book, sheet: None):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet("Plan")
        sheet.write_row(0, 0, HEAD)
        codes = ["0000", "@", "#,##0 [$€-407]", "0%", "[h]:mm", "0"]
        for at, row in enumerate(
            [(7, "Oak\r\nlane", 100, 0.25, 1.5, 1), (12, "Pond", 250.5, 0.5, 0.25, 2), (31, "Path", 70, 0.07, 2, 4)], 1
        ):
            for column, (value, code) in enumerate(zip(row, codes, strict=True)):
                sheet.write(at, column, value, book.add_format({"num_format": code}))
        sheet.set_row(2, None, None, {"hidden": True})
        sheet.set_column(5, 5, None, None, {"hidden": True})
        change(book, sheet)
    return buffer.getvalue()


def ods():
    def cell(kind, value, shown="", more=""):
        key = {"string": "string-value", "time": "time-value"}.get(kind, "value")
        return (
            f'<t:table-cell o:value-type="{kind}" o:{key}="{value}" {more}><x:p>{shown or value}</x:p></t:table-cell>'
        )

    def row(code, name, cost, share, hours, secret, more=""):
        cells = (
            cell("float", code, f"{code:04}") + cell("string", name) + cell("currency", cost, more='o:currency="€"'),
            cell("percentage", share) + cell("time", f"PT{hours}H00M00S") + cell("float", secret),
        )
        return f'<t:table-row {more}>{"".join(cells)}<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'

    spaces = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for short, name in (("o", "office"), ("t", "table"), ("x", "text"))
    )
    content = (
        f'<o:document-content {spaces}><t:table t:name="Plan">'
        '<t:table-column t:number-columns-repeated="5"/><t:table-column t:visibility="collapse"/>'
        f"<t:table-row>{''.join(cell('string', title) for title in HEAD)}</t:table-row>"
        + row(7, "Oak lane", 100, 0.25, 36, 1)
        + row(12, "Pond", 250.5, 0.5, 6, 2, 't:visibility="filter"')
        + row(31, "Path", 70, 0.07, 48, 4)
        + '<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row></t:table></o:document-content>'
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("content.xml", content)
    return buffer.getvalue()


@pytest.mark.parametrize("make", [xlsx, ods, (FIXTURES / "formatted.xls").read_bytes], ids=["xlsx", "ods", "xls"])
def test_formats_and_hidden_cells(command, make):
    read = command(make(), suffix=".xlsx")
    table = read.table
    assert (read.problem.items, read.problem.costs) == (("Oak lane", "Pond", "Path"), (100, Decimal("250.5"), 70))
    assert list(table.ids.values()) == ["0007", "0012", "0031"]
    shares = tuple(map(Decimal, ("0.25", "0.5", "0.07")))
    assert {each.name: each.values for each in read.problem.criteria} == {"Share": shares, "Time saved": (36, 6, 48)}
    assert [table.unit(column) for column in (2, 3, 4)] == [Unit(suffix=sign) for sign in "€%h"]
    assert "row 3 (Pond): hidden" in read.said and '"Secret" is hidden' in read.said


def test_a_header_is_as_high_as_its_merged_corner(command):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        for cells, title in (("A1:A3", "Project"), ("B1:C1", "Works"), ("B2:C2", "Cost"), ("D1:D3", "Jobs")):
            sheet.merge_range(cells, title)
        for at, row in enumerate([[None, "Low", "High"], ["a", 5, 6, 1], ["b", 7, 9, 4]], 2):
            sheet.write_row(at, 0, row)
    table = command(buffer.getvalue(), suffix=".xlsx").table
    assert [column.name for column in table.columns] == ["Project", "Works Cost Low", "Works Cost High", "Jobs"]


def test_currencies_that_only_the_formats_tell_apart(command):
    content = xlsx(lambda book, sheet: sheet.write(3, 2, 70, book.add_format({"num_format": '"$"#,##0'})))
    assert '"70 $" is in another currency' in command(content, suffix=".xlsx").said


def test_a_formula_that_gives_0_among_calculated_ones_is_a_number(command):
    def formulas(book, sheet):
        sheet.write_formula(1, 2, "=1-1", None, 0)
        sheet.write_formula(2, 2, "=2+3", None, 5)

    assert command(xlsx(formulas), suffix=".xlsx").problem.costs == (0, 5, 70)


def test_a_sheet_that_is_too_large_is_not_passed_over_when_it_is_the_one_meant(command):
    def large(book, _):
        sheet = book.add_worksheet("All")
        for at in range(20_002):
            sheet.write_row(at, 0, ["p", at] if at else ["Project", "Cost"])

    with pytest.raises(solver.InputError, match=r'Sheet "All".*5,000 projects.*--sheet'):
        command(xlsx(large), suffix=".xlsx")


def test_a_workbook_with_faulty_styles_is_read_for_its_values(command):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx())) as whole, zipfile.ZipFile(buffer, "w") as archive:
        for name in whole.namelist():
            archive.writestr(name, whole.read(name).replace(b'<xf numFmtId="0"', b'<xf numFmtId="none"'))
    read = command(buffer.getvalue(), suffix=".xlsx")
    assert (read.problem.items[0], read.problem.costs) == ("Oak lane", (100, Decimal("250.5"), 70))
    assert "Only the values" in read.said


@pytest.mark.parametrize("inline", [False, True])
def test_a_long_mixed_sheet_reads_as_another_library_reads_it(tmp_path, inline):
    r = random.Random(1)
    kinds = [
        lambda: r.randint(-9, 10**12),
        r.random,
        lambda: r.randint(1, 999) / 8,
        lambda: None,
        lambda: "R&D <1>",
        lambda: " é ",
    ]
    with xlsxwriter.Workbook(tmp_path / "mixed.xlsx", {"constant_memory": inline}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        for at in range(400):
            sheet.write_row(at, 0, [f"p{at}", at + 1])
            for column in (3, 4, 30):
                sheet.write(at, column, r.choice(kinds[:: r.choice([1, 2])])(), r.choice([None, None, bold]))
    (grid,) = open_source(tmp_path / "mixed.xlsx").grids
    for number, values in enumerate(openpyxl.load_workbook(tmp_path / "mixed.xlsx").active.values, 1):
        for column, value in enumerate(values):
            text, is_number = grid.cell(number, column), isinstance(value, int | float)
            assert float(text) == pytest.approx(value, rel=1e-14) if is_number else text == (value or "").strip()
            assert bool(grid.format(number, column)) == is_number


def test_a_sheet_with_prefixes_and_attributes_in_any_order(command):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx())) as whole, zipfile.ZipFile(buffer, "w") as archive:
        for name in whole.namelist():
            content = whole.read(name).decode()
            if "worksheets/sheet" in name:
                content = re.sub(r'<c r="(\w+)" s="(\d+)"', r"<c s='\2' r='\1'", content)
                content = re.sub(r"<(/?)(?=\w)", r"\n<\1x:", content).replace("xmlns=", "xmlns:x=") + "<!-- end -->"
            archive.writestr(name, content)
    read = command(buffer.getvalue(), suffix=".xlsx")
    assert read.problem.costs == (100, Decimal("250.5"), 70) and "row 3 (Pond): hidden" in read.said
