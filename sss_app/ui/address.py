"""The page's address. Every write goes through here, so that no page's parameters reach another's history."""

import json
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from ..views.parsing import as_text

Value = TypeVar("Value")

_REPLACE = """<script>{{
  const query = new URLSearchParams({query});
  for (const [name, value] of new URLSearchParams(location.search)) if (/^embed/.test(name)) query.append(name, value);
  history.replaceState({{}}, "", location.pathname + (query.size ? `?${{query}}` : ""));
}}</script>"""


@dataclass
class _Address:
    query: dict[str, str]
    slot: Any  # an `st.empty`
    is_changing_page: bool
    linked: dict[str, Any] = field(default_factory=dict)  # what each linked control held
    is_batching: bool = False


def begin(parameters: Collection[str], is_changing_page: bool) -> None:
    """Start this run's record of the address, and drop any parameter that is not among this page's `parameters`."""
    own = {name: value for name, value in st.query_params.items() if name in parameters}
    before: _Address | None = st.session_state.get("address_kept")
    if before and is_changing_page:
        _forget(own)
    elif before and own != before.query and all(st.session_state.get(k, v) == v for k, v in before.linked.items()):
        _forget(before.linked)  # no control moved, so this is Back or Forward
    st.session_state.address_kept = _Address(own, st.container(key="address").empty(), is_changing_page)
    # Always write on a change of page, because the last page's address may have been on its way to the browser.
    if is_changing_page or len(own) < len(st.query_params):
        write(own)


def read() -> dict[str, str]:
    return dict(st.session_state.address_kept.query)


def write(query: Mapping[str, str]) -> None:
    address: _Address = st.session_state.address_kept
    address.query = dict(query)
    if address.is_batching:
        return
    if address.is_changing_page:
        # Replace the address with a script. `st.query_params` can take effect while the browser is still on the last
        # page, and it adds a history entry.
        text = json.dumps(address.query).replace("<", "\\u003c")
        address.slot.html(_REPLACE.format(query=text), unsafe_allow_javascript=True)
    else:
        st.query_params.from_dict(address.query)


@contextmanager
def one_step() -> Iterator[None]:
    """Batch the writes inside the block into one history entry, as when a preset changes several controls together."""
    address: _Address = st.session_state.address_kept
    before, address.is_batching = read(), True
    yield
    address.is_batching = False
    if address.query != before:
        write(address.query)


def reset(keys: Collection[str]) -> None:
    """Reset these controls to their defaults, and remove them from the address. Call this before their widgets."""
    _forget(keys)
    write({name: text for name, text in read().items() if name not in keys})


def linked(key: str, default: Value, parse: Callable[[str], Value], lasting: bool = False) -> Value:
    """Return `st.session_state[key]`, which starts from the link and is written back to it. Call this before its
    widget.

    `parse` raises a ValueError that says what the text must be. A `lasting` value survives a visit to another page.
    """
    address: _Address = st.session_state.address_kept
    if key not in st.session_state or (address.is_changing_page and not lasting):
        try:
            st.session_state[key] = parse(address.query[key]) if key in address.query else default
        except ValueError as error:
            st.session_state[key] = default
            st.warning(f"In this link, `{key}` must be {error}, so {as_text(default).lower() or 'none'} is used.")
    value = address.linked[key] = st.session_state[key]
    if not _stands_for(address.query.get(key, as_text(default)), value, parse):
        others = {name: text for name, text in address.query.items() if name != key}
        write(others if value == default else others | {key: as_text(value)})
    return value


def hidden(key: str, default: Value, parse: Callable[[str], Value]) -> Value:
    """Return the link's value for a control that is not on screen. The link keeps it for when the control returns."""
    _forget([key])
    try:
        return parse(read()[key])
    except (KeyError, ValueError):
        return default


def _stands_for(text: str, value: Value, parse: Callable[[str], Value]) -> bool:
    """Whether the text stands for this value, even in another spelling, such as 1 for 1.0.

    Rewriting such a spelling would add a history entry that Back cannot get past.
    """
    try:
        return text == as_text(value) or parse(text) == value
    except ValueError:
        return False


def _forget(keys: Collection[str]) -> None:
    for key in keys:
        st.session_state.pop(key, None)
