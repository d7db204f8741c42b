"""Puts the report together: first the searches that it rests on, and then its content, for either format."""

from dataclasses import replace

from solver.exporting.blocks import Block, Picture, Report, Section, TableBlock, Text
from solver.exporting.charts import budget_chart, plans_chart
from solver.exporting.export import Export
from solver.exporting.report import SECTIONS, Contents, budget_curve, has_curve, report_sections
from solver.questions.sweep import Sweep
from solver.search.optimum import Effort

_APPENDICES = (SECTIONS["funded"], SECTIONS["unfunded"])


class Press:
    """It keeps what its searches found, so that a new title or note costs none. Any thread may use it."""

    def __init__(self, export: Export) -> None:
        self.export = export
        self._curve: Sweep | None = None

    def needs_search(self, contents: Contents) -> bool:
        return self._curve is None and "curve" not in contents.left_out and has_curve(self.export)

    def search(self, contents: Contents, effort: Effort) -> None:
        if self.needs_search(contents):
            curve = budget_curve(self.export, effort)
            if effort.stop is None or not effort.stop.is_set():
                self._curve = curve

    def report(self, contents: Contents, export: Export | None = None) -> Report:
        """What has not been searched for is left out. `export` may be this one with another note or watch."""
        export = export or self.export
        sections = [self._drawn(export, section) for section in report_sections(export, contents, self._curve)]
        warning = "Out of date: see page 1 · " if export.decision.out_of_date else ""
        footer = warning + " ".join(contents.heading.split())
        return Report(contents.heading, footer, sorted(sections, key=lambda section: section.appendix))

    def _drawn(self, export: Export, section: Section) -> Section:
        appendix = section.title in _APPENDICES
        blocks: list[Block] = []
        for block in section.blocks:
            if block == Picture("scatter"):
                current = {} if export.current is None else {"Current plan": export.current.steps}
                blocks.append(plans_chart(export, current))
            elif block == Picture("curve") and self._curve is not None:
                blocks.append(budget_chart(export, self._curve))
            elif block == Picture("parallel") and isinstance(blocks[-1], Text):
                blocks.pop()
            else:
                blocks.append(replace(block, of_projects=appendix) if isinstance(block, TableBlock) else block)
        return Section(section.title, blocks, appendix)
