import argparse
from types import SimpleNamespace

import pytest

from solver.cli import modelling, reading


@pytest.fixture
def command(capsys, tmp_path):
    """Reads a file, or a text as one, as `mokp solve` does."""

    def read(source, *flags, suffix=".csv"):
        if isinstance(source, str | bytes):
            content, source = source, tmp_path / f"table{suffix}"
            source.write_bytes(content.encode() if isinstance(content, str) else content)
        parser = argparse.ArgumentParser()
        reading.add_to(parser)
        modelling.add_to(parser)
        budget = () if source.suffix in (".pb", ".mokp") else ("--budget", "50")
        capsys.readouterr()
        decision, problem = reading.read(
            parser.parse_args([str(source), *budget, *map(str, flags)]), lambda saved: saved
        )
        return SimpleNamespace(decision=decision, table=decision.table, problem=problem, said=capsys.readouterr().err)

    return read
