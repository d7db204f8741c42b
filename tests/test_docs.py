"""The manual's commands, snippets, links and pictures."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", TEXT, re.DOTALL)


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("block", [each for each in blocks("sh") if re.search("^mokp ", each, re.MULTILINE)])
def test_commands(mokp, block):
    """A command may read what an earlier one of its block has written."""
    for command in re.findall(r"^mokp (.*)", block.replace("\\\n", ""), re.MULTILINE):
        assert mokp(*shlex.split(command)).status == 0, command


@pytest.mark.parametrize("snippet", blocks("python"), ids=lambda snippet: snippet.split()[1])
def test_snippets(snippet):
    names = {}
    exec(snippet, names)
    assert names["front"].status == "complete"


@pytest.mark.parametrize(
    "command", ["solve", "adjust", "explain", "sweep", "stress", "compare", "report", "generate", "experiment"]
)
def test_every_option_is_documented(mokp, command):
    options = set(re.findall(r"--[a-z-]+", mokp(command, "--help").out)) - {"--help", "--output"}
    assert options <= set(re.findall(r"--[a-z-]+", TEXT))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        content = (page.parent / path).read_bytes().lower()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n".encode() in content


def test_the_screenshot_script_makes_every_picture(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs" / "screenshots.py", tmp_path], check=True, capture_output=True)
    assert {path.name for path in tmp_path.glob("*.png")} == set(re.findall(r"images/(\w+\.png)", TEXT))
