"""Run as a script: prints the sheets of a workbook as JSON.

A damaged workbook, or one cell far from the rest, can make the native reader abort or ask for all memory.
In a process of its own that costs the user nothing. It imports nothing of this package, to start quickly.
"""

import json
import sys
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_MEMORY = 2 * 1024**3


def _cell(value: Any) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    return value if isinstance(value, int | float) else str(value).strip()


def _read_sheet(workbook: CalamineWorkbook, name: str, most_rows: int, most_columns: int) -> dict[str, Any]:
    sheet = workbook.get_sheet_by_name(name)
    if sheet.width > most_columns:
        return {"refusal": "columns"}
    rows = {}
    if sheet.start is not None:
        for number, row in enumerate(sheet.iter_rows(), 1):
            if any(value != "" for value in row):
                rows[number] = [_cell(value) for value in row[-sheet.width :]]
            if len(rows) > most_rows:
                return {"refusal": "rows"}
    return {
        "rows": rows,
        "first_column": (sheet.start or (0, 0))[1],
        "merged": sheet.merged_cell_ranges or [],
    }


def main() -> None:
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY if hard < 0 else min(hard, _MOST_MEMORY), hard))
    request = json.load(sys.stdin)
    with open(request["path"], "rb") as file:
        workbook = CalamineWorkbook.from_filelike(file)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            content = (
                {"refusal": "rows"}
                if about.name in request["skip"]
                else _read_sheet(workbook, about.name, request["rows"], request["columns"])
            )
            sheets.append({"name": about.name, "hidden": about.visible != SheetVisibleEnum.Visible, **content})
    sys.stdout.write(json.dumps(sheets))


if __name__ == "__main__":
    main()
