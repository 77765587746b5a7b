"""Today's readers against what each release made of the same files. `corpus.py` says how to record one."""

from pathlib import Path

import pytest

from tests.core.readers.corpus import KINDS, REFUSED, SEEDS, digest, make_case, result

RECORDS = {path.stem: path.read_text().split() for path in Path(__file__).with_name("releases").glob("*.txt")}


@pytest.fixture(scope="module")
def today():
    """For each seed: the kind of file, what its author meant, and what is read."""
    return [(case.kind, digest(case.a, case.b), result(case)) for case in map(make_case, range(SEEDS))]


@pytest.mark.parametrize("release", sorted(RECORDS))
def test_what_a_release_read_correctly_is_read_the_same_way(release, today):
    kept = [
        (seed, *now) for seed, (now, then) in enumerate(zip(today, RECORDS[release], strict=True)) if then == now[1]
    ]
    assert len(kept) > SEEDS / 2, "the files are no longer those that were recorded"
    assert [(seed, kind) for seed, kind, meant, read in kept if read != meant] == []


def test_nothing_is_misread_in_a_new_way(today):
    assert {kind for kind, _, _ in today} == set(KINDS)
    for seed, (kind, meant, read) in enumerate(today):
        assert read in (meant, REFUSED, *(record[seed] for record in RECORDS.values())), (seed, kind)
