"""Talk files and links, as commit cd36a87 released them."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from sss_app.talk import talks
from sss_app.talk.script import parse
from sss_app.views import registry
from sss_app.views.parsing import as_text

# Each sets its page's controls away from their defaults, most of them to the far end of their released ranges.
LINKS = [
    "/learn?step=start&share=50",
    "/learn?step=photograph&kept=100",
    "/learn?step=equations&m=30&spikes=3,-7,12",
    "/learn?step=geometry&a=2.0&circle=1.3&diamond=1.3",
    "/learn?step=sparsity&signal=paper&sigma=0.1&paper_sigma=0.1&sketch=500",
    "/learn?step=random&samples=1600&times=random",
    "/learn?step=isometry&matrix=blur&m=180&k=40",
    "/learn?step=fista&lam=50",
    "/learn?step=fista&fista_iteration=20&fista_phase=momentum",
    "/learn?step=cosamp&cosamp_k=20&cosamp_phase=prune",
    "/learn?step=adaptive&adaptive_iteration=2&adaptive_phase=scale",
    "/learn?step=exercises&guess_rho=3&guess_small_k=3&guess_large_k=2&guess_crowded=4&guess_mri=3",
    "/learn?step=sss&iteration=234&phase=scale",
    "/learn?step=sss&run=cost&entry=1.5",
    "/learn?step=sss&run=teeth&iteration=234",
    "/learn?step=sss&run=count&push=none",
    "/learn?step=sss&run=refit&answer=sss_refit",
    "/learn?step=sss&run=collapse&moment=30",
    "/mri?picture=head&pattern=none&faster=20&keep=10&method=tv&noise=20&seed=20&paint=a208080&zoom=8&x=100&y=100",
    "/ct?picture=phantom&views=181&span=30&zoom=8&x=100&y=100&look_x=1000&look_y=1000",
    "/images?side=512&sensor=random_points&share=90&adaptive=1&cosamp=1&bp=1&sss=1&left=original&right=sss&errors=1",
]

TALK = """# A title. And a second line

These words are notes.

- So is this list.

# A run
<http://localhost:8501/?n=300&k=12&m=120&lanes=sss,cosamp&plot=rho#mine>
More notes.

# Steps
[the tooth](/ct?views=12,20&zoom=2)

# Borrowed
/?slide=crack
"""


@pytest.mark.parametrize("link", LINKS)
def test_a_released_link_opens_whole_on_its_page_and_as_a_slide(link):
    parts = urlsplit(link)
    query = dict(parse_qsl(parts.query))
    view = registry.view_for(parts.path.strip("/"), query)
    values = view.parse(query)
    assert query.items() <= ({name: as_text(value) for name, value in values.items()} | dict(view.selector)).items()
    (slide,) = parse(f"# A\n{link}", "talk.md", {}).slides
    assert (slide.shown.view, slide.shown.steps) == (view, [values])


def test_a_released_talk_file_reads_as_it_did():
    title, run, steps, borrowed = parse(TALK, "talk.md", talks.our_pictures()).slides
    assert (title.headline, title.shown) == ("A title. And a second line", None)
    assert title.notes == "These words are notes.\n\n- So is this list."
    assert (run.name, run.notes, run.shown.lanes, run.shown.plot) == ("mine", "More notes.", ("sss", "cosamp"), "rho")
    assert [(values["views"], values["zoom"]) for values in steps.shown.steps] == [(12, 2), (20, 2)]
    assert borrowed.shown is talks.our_pictures()["crack"].shown
