import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor

import brotli
import pytest
from starlette.datastructures import Headers
from starlette.responses import Response

from sss_app.server.static_files import CompressOnce

BUNDLE = "/static/js/index.B9VuHhD9.js"
CODE = b"let x = 1;\n" * 500


def completed(coroutine):
    """In a thread of its own, since Playwright may be running a loop in this one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()


class Site:
    """The middleware, before an app that notes what it is asked for."""

    def __init__(self, status=200, kind="text/javascript", **options):
        self.asked = []

        async def app(scope, receive, send):
            self.asked.append(scope["path"])
            await Response(CODE, status, {"set-cookie": "mine=1"}, kind)(scope, receive, send)

        self.app = CompressOnce(app, **options)

    async def ask(self, path=BUNDLE, method="GET", **headers):
        headers = {
            name.replace("_", "-"): value for name, value in ({"accept_encoding": "gzip, deflate"} | headers).items()
        }
        sent = asyncio.Queue()
        await self.app(
            {"type": "http", "path": path, "method": method, "headers": Headers(headers).raw}, None, sent.put
        )
        start, end = sent.get_nowait(), sent.get_nowait()
        return start["status"], Headers(raw=start["headers"]), end["body"]

    def get(self, *arguments, **headers):
        return completed(self.ask(*arguments, **headers))


@pytest.mark.parametrize("path", [BUNDLE, f"/class{BUNDLE}", "/component/a.plotly_3b6e15d45dbb/plotly.min.js"])
def test_a_class_shares_one_compression_though_the_first_to_ask_leaves(path):
    site = Site()

    async def arrive():
        first, *others = (asyncio.create_task(site.ask(path)) for _ in range(60))
        await asyncio.sleep(0)
        first.cancel()
        return await asyncio.gather(*others)

    for status, headers, body in [*completed(arrive()), site.get(path)]:
        assert (status, gzip.decompress(body), int(headers["content-length"])) == (200, CODE, len(body))
        assert (headers["content-encoding"], headers["vary"]) == ("gzip", "Accept-Encoding")
        assert "immutable" in headers["cache-control"] and "javascript" in headers["content-type"]
        assert "set-cookie" not in headers
    assert site.asked == [path]


def test_a_browser_that_has_the_file_is_not_sent_it():
    site = Site()
    status, _, body = site.get(if_none_match=f'"other", W/{site.get()[1]["etag"]}')
    assert (status, body) == (304, b"")
    assert site.get(if_none_match='"other"')[0] == 200


@pytest.mark.parametrize(
    "asked",
    [
        {"method": "HEAD"},
        {"range": "bytes=0-9"},
        {"accept_encoding": ""},
        {"accept_encoding": "zstd, br;q=0, gzip; q=0.0"},
    ],
)
def test_other_requests_for_a_kept_file_go_to_the_app(asked):
    site = Site()
    assert site.get(accept_encoding="gzip;q=0.5")[2] != CODE
    _, headers, body = site.get(**asked)
    assert (body, headers["vary"]) == (CODE, "Accept-Encoding")


@pytest.mark.parametrize(
    ("path", "answer"),
    [
        ("/component/a.plotly/plotly.min.js", {}),
        ("/media/a.js", {}),
        (BUNDLE, {"status": 404}),
        (BUNDLE, {"kind": "text/html"}),
    ],
)
def test_what_may_change_is_not_kept(path, answer):
    _, headers, body = Site(**answer).get(path)
    assert body == CODE and "cache-control" not in headers


@pytest.mark.parametrize("files", [0.5, 1.5])
def test_memory_is_bounded(files):
    site = Site(most_bytes=int(files * len(gzip.compress(CODE))))
    paths = [BUNDLE, "/static/js/other.js", BUNDLE]
    assert all(gzip.decompress(site.get(path)[2]) == CODE for path in paths)
    assert site.asked == paths


def test_each_browser_gets_the_best_coding_that_it_takes():
    site = Site()
    (_, better, smaller), (_, plain, body) = site.get(accept_encoding="gzip, br"), site.get()
    assert (better["content-encoding"], brotli.decompress(smaller), gzip.decompress(body)) == ("br", CODE, CODE)
    assert better["etag"] != plain["etag"]
