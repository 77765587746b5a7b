"""Everything public has a docstring that passes numpydoc's checks, with an example that runs."""

import dataclasses
import doctest
import inspect
import pkgutil
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

ROOT = Path(__file__).parents[1]
PACKAGES = ["sss_app", "sss_core", "sss_core.imaging", "sss_core.readers", "sss_core.signals", "sss_core.trust"]

# The checks of numpydoc that do not apply. A summary may be enough (ES01), and not everything has a relative (SA01).
NEVER_REQUIRED = {"ES01", "SA01"}
# A property is described as a field is, in a sentence with no Returns (RT01) and no example of its own (EX01).
NOT_FOR_PROPERTIES = {"RT01", "EX01"}
# Users do not construct a result, so its fields are Attributes and not Parameters (PR01). They are checked below.
NOT_FOR_RESULTS = {"PR01"}


def names_in_the_docs():
    """Yield each dotted name that the manual or an example mentions or imports. development.md is about internals."""
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.*")]:
        text = "" if path.name == "development.md" else path.read_text(encoding="utf-8")
        yield from re.findall(r"\bsss_(?:core|app)(?:\.\w+)+", text)
        for module, names in re.findall(r"from (sss_[\w.]+) import ([\w, ]+)", text):
            yield from (f"{module}.{name.split()[0]}" for name in names.split(","))


def is_ours(thing):
    return (inspect.isclass(thing) or inspect.isroutine(thing)) and (thing.__module__ or "").startswith("sss_")


def public_api():
    """Map the full name of each public function, class, method and property to the object.

    Those are what the packages export and the docs name, the classes that these return, and the classes' members.
    """
    found, waiting = {}, [pkgutil.resolve_name(name) for name in {*PACKAGES, *names_in_the_docs()}]
    while waiting:
        thing = waiting.pop()
        if inspect.ismodule(thing):
            waiting += [getattr(thing, name) for name in getattr(thing, "__all__", ())]
        elif is_ours(thing) and (name := f"{thing.__module__}.{thing.__qualname__}") not in found:
            found[name] = thing
            if inspect.isclass(thing):
                members = {key: getattr(thing, key) for key in vars(thing) if not key.startswith("_")}
                found |= {f"{name}.{key}": each for key, each in members.items() if isinstance(each, property)}
                waiting += filter(inspect.isroutine, members.values())
            else:
                waiting.append(inspect.signature(thing).return_annotation)
    return dict(sorted(found.items()))


PUBLIC = public_api()


def documented_fields(thing):
    """Return the names under Attributes, if `thing` is a class of fields that lists no Parameters."""
    doc = NumpyDocString(inspect.getdoc(thing) or "")
    if doc["Parameters"] or not (dataclasses.is_dataclass(thing) or hasattr(thing, "_fields")):
        return None
    return [name for entry in doc["Attributes"] if entry.type and entry.desc for name in entry.name.split(", ")]


def test_the_search_finds_each_kind_of_public_name():
    assert {
        "sss_core.api.solve",
        "sss_core.result.Result.plot",
        "sss_core.result.Result.k_estimate",
        "sss_core.readers.source.Source.from_path",
        "sss_core.signals.samples.tooth",
        "sss_core.signals.samples.CtScan",
        "sss_core.imaging.baselines.sense",
    } <= set(PUBLIC)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_is_complete(name):
    thing, excused = PUBLIC[name], NEVER_REQUIRED
    if isinstance(thing, property):
        excused = excused | NOT_FOR_PROPERTIES
    elif (fields := documented_fields(thing)) is not None:
        excused = excused | NOT_FOR_RESULTS
        assert sorted(fields) == sorted(inspect.signature(thing).parameters)
    assert [f"{code}: {message}" for code, message in validate(name)["errors"] if code not in excused] == []


@pytest.mark.parametrize("name", [name for name, thing in PUBLIC.items() if not isinstance(thing, property)])
def test_the_example_runs_by_itself_in_an_empty_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__ or "", {"__name__": "__main__"}, name, None, 0)
    report = []
    outcome = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert outcome.attempted
    assert not outcome.failed, "".join(report)


@pytest.mark.slow
@pytest.mark.parametrize("package", PACKAGES)
def test_help_lists_every_export_before_any_is_loaded(package):
    text = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "pydoc", package], cwd=ROOT, capture_output=True, check=True
    ).stdout.decode()
    for name in pkgutil.resolve_name(package).__all__:
        assert re.search(rf"^    (class )?{name}(\(| = )", pydoc.plain(text), re.MULTILINE), name
