"""Use the Save menu as a visitor would."""

import base64


def choose(page, name):
    page.get_by_test_id("sss-save").click()
    page.get_by_role("menuitem", name=name).first.click()


def saved(page, name, timeout=None):
    """Choose the first item whose name holds `name`, and return its download."""
    with page.expect_download(timeout=timeout) as download:
        choose(page, name)
    return download.value


def played(page, download):
    """Play the video to its end in the browser's own player, and return its width, height and length in seconds."""
    return page.evaluate(
        """async (content) => {
          const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
          const video = Object.assign(document.createElement("video"), { muted: true });
          await new Promise((onended, onerror) => {
            Object.assign(video, { onended, onerror, src: URL.createObjectURL(new Blob([bytes])) });
            video.playbackRate = 16;
            video.play();
          });
          return [video.videoWidth, video.videoHeight, video.currentTime];
        }""",
        base64.b64encode(download.path().read_bytes()).decode(),
    )
