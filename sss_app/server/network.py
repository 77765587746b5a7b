"""Where others on the network find the app. Nothing is sent to work that out."""

import ipaddress
import socket
from contextlib import suppress
from urllib.parse import urlsplit

EVERY_ADDRESS = ("0.0.0.0", "::")


def url_of(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def own_names() -> list[str]:
    """This machine's addresses. Those of its containers and virtual machines, which nobody else reaches, come last."""
    import psutil

    states, inner = psutil.net_if_stats(), ("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vbox", "tun", "utun")
    found = [
        (name.lower().startswith(inner), entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and (name not in states or states[name].isup)
    ]
    addresses = [address for _, address in sorted(found, key=lambda pair: pair[0])]
    return [a for a in addresses if not a.startswith(("127.", "169.254."))] or [socket.gethostname()]


def address_for_others(page_url: str | None) -> str:
    """`page_url` is where this visitor has the playground. Empty if the app is for this machine alone."""
    import streamlit as st

    if page_url and not _is_local(urlsplit(page_url).hostname or "localhost"):
        return page_url.removesuffix("playground")
    host = st.get_option("server.address") or EVERY_ADDRESS[0]
    host = own_names()[0] if host in EVERY_ADDRESS else host
    folder = st.get_option("server.baseUrlPath").strip("/")
    return "" if _is_local(host) else f"{url_of(host, st.get_option('server.port'))}/{folder}".rstrip("/")


def _is_local(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback or host in EVERY_ADDRESS
    return host == "localhost"
