"""Each "because", "only", "never" and "always" that a user can read is in sentences.toml, beside its test."""

import re
import tomllib

import pytest

from tests.sentences import ROOT, STRONG_WORD, all_strong_sentences, strong_sentences

LISTED = tomllib.loads((ROOT / "tests/sentences.toml").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def sentences():
    return all_strong_sentences()


def is_covered(sentence, phrases):
    spans = [found.span() for phrase in phrases for found in re.finditer(re.escape(phrase), sentence)]
    return all(any(start <= word.start() < end for start, end in spans) for word in STRONG_WORD.finditer(sentence))


def fail_on(faults, advice):
    if faults:
        pytest.fail("\n  ".join([advice, *faults]), pytrace=False)


def test_every_sentence_is_listed(sentences):
    fail_on(
        [f"{file}: {sentence}" for file, sentence in sentences if not is_covered(sentence, LISTED)],
        "Test each of these with a control, and add to tests/sentences.toml the line\n"
        '"a few words around its because, only, never or always" = "test_name". Or say less.',
    )


def test_every_phrase_is_still_said(sentences):
    fail_on(
        [phrase for phrase in LISTED if " " not in phrase or not any(phrase in sentence for _, sentence in sentences)],
        "These are not two or more words that a user can read. Mend or remove them in tests/sentences.toml.",
    )


def test_every_named_test_exists():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    defined = set(re.findall(r"^def (test_\w+)", source, flags=re.M))
    fail_on(
        [f"{phrase}: {name}" for phrase, names in LISTED.items() for name in names.split(" ") if name not in defined],
        "tests/sentences.toml names tests that do not exist.",
    )


@pytest.mark.parametrize(
    ("suffix", "source"),
    [
        (".py", '"""Never this."""\nf(mode="always", text=f"Yes. It fails " f"only at {k}.")  # never this'),
        (".js", '// Never "this".\nshow("http://x", "Yes. It fails only at {}."); /* "never this" */'),
        (".html", "<!-- Never this. -->\n<b>Yes</b>. It fails only at {}."),
        (".md", "# Read-only\n\n| Yes | It fails\nonly at {}. |"),
    ],
)
def test_text_is_found_and_comments_are_not(suffix, source):
    assert strong_sentences(source, suffix) == ["It fails only at {}."]


def test_each_strong_word_of_a_sentence_needs_its_phrase():
    sentence = "It fails only here, because of noise."
    assert not is_covered(sentence, ["fails only", "of noise"])
    assert is_covered(sentence, ["fails only", "because of noise"])
