"""The addresses at which the running app is found. Nothing is sent over the network to work them out."""

import ipaddress
import socket
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import streamlit as st

_EVERY_ADDRESS = ("0.0.0.0", "::")
_VIRTUAL_INTERFACES = ("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vbox", "tun", "utun")


def own_url() -> str:
    """Return the app's address for a browser on this machine."""
    return _url_on("localhost" if _host() in _EVERY_ADDRESS else _host())


def urls_on_the_network() -> list[str]:
    """Return the app's addresses for other machines, the likeliest first. There are none if it listens on loopback."""
    hosts = _own_addresses() if _host() in _EVERY_ADDRESS else [_host()]
    return [_url_on(host) for host in hosts if not _is_local(host)]


def address_for_others(page_url: str | None) -> str:
    """Return the address to give to an audience, or "". `page_url` is where this visitor has the playground open."""
    if page_url and not _is_local(urlsplit(page_url).hostname or "localhost"):
        return page_url.removesuffix("playground")
    return next(iter(urls_on_the_network()), "")


def _host() -> str:
    return st.get_option("server.address") or _EVERY_ADDRESS[0]


def _url_on(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{name}:{st.get_option('server.port')}/{base}".rstrip("/")


def _own_addresses() -> list[str]:
    """Return this machine's addresses. Those of its containers and virtual machines come last."""
    states = psutil.net_if_stats()
    found = [
        (name.lower().startswith(_VIRTUAL_INTERFACES), entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and (name not in states or states[name].isup)
    ]
    addresses = [address for _, address in sorted(found, key=lambda pair: pair[0])]
    return [a for a in addresses if not a.startswith(("127.", "169.254."))] or [socket.gethostname()]


def _is_local(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback or host in _EVERY_ADDRESS
    return host == "localhost"
