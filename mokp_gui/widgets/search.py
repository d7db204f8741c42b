"""The field that narrows a list of projects."""

import unicodedata

from PySide6.QtWidgets import QLineEdit

from solver.choice.result import Result


def _plain(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))


class SearchField(QLineEdit):
    """Connect to `textChanged`, and ask `matches` of each line."""

    def __init__(self, prompt: str = "Find a project") -> None:
        super().__init__(placeholderText=prompt, clearButtonEnabled=True)
        self.setAccessibleName(prompt)

    def matches(self, *texts: str) -> bool:
        """Whether every typed word is in the texts, in any order, letter case and accents aside."""
        words = _plain(self.text()).split()
        line = _plain(" ".join(texts)) if words else ""
        return all(word in line for word in words)

    def among(self, result: Result, items: list[int]) -> list[int]:
        """The items whose id, name or information matches."""
        if not self.text().strip():
            return items
        return [item for item in items if self.matches(result.labels[item], *result.information(item).values())]

    def begin(self) -> None:
        self.setFocus()
        self.selectAll()
