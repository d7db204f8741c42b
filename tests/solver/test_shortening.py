from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.text.shortening import Shortener

WORKS = ["Energy retrofit and accessibility upgrade of", "Feasibility study and design for", "Repair of"]
PLACES = ["Old Town library and archive", "Riverside Community Centre", "North Harbour pumping station"]
LOTS = ["and adjacent public realm", "– lot B", "(north section)"]
NAMES = [" ".join(parts) for parts in product(WORKS, PLACES, LOTS)]


@pytest.mark.parametrize("room", [36, 45, 60, 80])
def test_names_that_differ_anywhere_stay_apart(room):
    shortener = Shortener(NAMES)
    assert len({shortener.shorten(name, room) for name in NAMES}) == len(NAMES)


def test_what_is_shared_goes_first():
    names = [f"{WORKS[0]} {place}" for place in PLACES]
    assert Shortener(names).shorten(names[1], 40) == "Energy retrofit… Riverside Community…"
    assert Shortener(names).shorten(names[1], 12) == "… Riverside…"


def test_an_id_is_kept_and_does_not_hide_the_difference():
    names = [f"CIP-10{at} {WORKS[0]} {place}" for at, place in enumerate(PLACES)]
    assert Shortener(names).shorten(names[0], 26) == "CIP-100 Energy… Old Town…"
    assert Shortener(names).shorten(names[0], 10).startswith("CIP-100")


def test_one_long_word_keeps_its_end():
    names = [f"stand_of_spruce_and_pine_{number}" for number in (17, 18)]
    assert [Shortener(names).shorten(name, 12) for name in names] == ["stand_…ne_17", "stand_…ne_18"]


@given(st.lists(st.text("ab1 -", max_size=30), min_size=1, max_size=6), st.integers(1, 30))
def test_any_name_fits_and_is_whole_or_marked(names, room):
    for name in names:
        short = Shortener(names).shorten(name, room)
        assert len(short) <= room
        assert short.split() == name.split() or "…" in short
