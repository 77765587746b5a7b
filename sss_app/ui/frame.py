"""The one frame around every view: its presets and controls, its result, and the Save menu."""

import html
from collections.abc import Sequence
from typing import Any

import streamlit as st

from ..views import Button, Download, Parameter, Request, Scene, View
from ..views.computing import scenes
from . import address, control_widgets, save_menu
from .progress_bar import ProgressBar
from .scene_numbers import numbers_csv
from .view_result import Upload, ViewResult
from .widgets import refuse


class ViewFrame:
    """Creating it draws the controls and reads their `values`. Then call `show`, once, to draw the result.

    Between the two, a page can add widgets of its own to the sidebar, to `bar` (the main controls) or to `notices`.
    `below[name]` is the place straight after one of the sidebar's controls.
    `page_parameters` are parts of the link that the page uses and the view does not. A preset resets them.
    """

    def __init__(self, view: View, has_title: bool = True, page_parameters: Sequence[Parameter] = ()) -> None:
        self.view = view
        self._page_defaults = {each.name: each.default for each in page_parameters}
        self.values: dict[str, Any] = {}
        self.below: dict[str, Any] = {}
        self.clicked: Any = None  # After `show`, the `customdata` of a point that was just clicked in a chart.
        with address.one_step():
            # A slider's limit may depend on any other control, so sliders with a limit are read last.
            for control in sorted(view.parameters.values(), key=lambda each: bool(getattr(each, "limit", None))):
                self.values[control.name] = control_widgets.linked_value(control, self.values)
            self.page_values = {each.name: control_widgets.linked_value(each, {}) for each in page_parameters}
        self._box = st.container(key="view", gap="xsmall")
        with self._box:
            self._draw_heading(has_title)
            self.bar = st.container(horizontal=True, vertical_alignment="bottom", key="main_controls")
            self.notices = st.container(key="notices")
            self._progress = ProgressBar()
        self._draw_controls()

    def show(self, upload: Upload | None = None, downloads: Sequence[Download] = ()) -> Scene:
        """Draw each scene as it is computed, and return the complete one. `downloads` join the Save menu."""
        with self._box:
            result = ViewResult(self.view, self.values, upload)
        try:
            data = upload.load(self._progress) if upload else None
            for computed in scenes(self.view, Request(self.values, self._progress, data, show=result.send_panel)):
                result.send(computed)
        except ValueError as error:
            with result.place():
                refuse(upload.refusal if upload else "That could not be computed.", error)
        self.clicked = result.clicked
        with result.place():
            save_menu.offer([self._numbers(computed.scene), *computed.scene.downloads, *downloads])
        return computed.scene

    def after_result(self) -> Any:
        """Return a container for words or sounds that depend on the values. It is dimmed while they are out of date."""
        return st.container(key="after_result")

    def _numbers(self, scene: Scene) -> Download:
        return Download("Numbers as CSV", f"sss-{self.view.name}-numbers.csv", "text/csv", lambda: numbers_csv(scene))

    def _draw_heading(self, has_title: bool) -> None:
        view = self.view
        current = next((p for p in view.presets if all(self._agrees(*item) for item in p.values.items())), None)
        if has_title or view.presets:
            with st.container(horizontal=True, vertical_alignment="center", gap="small", key="heading"):
                if has_title:
                    st.title(view.title, anchor=False, width="content")
                with st.container(horizontal=True, gap="xxsmall", key="presets"):
                    for preset in view.presets:
                        kind: Any = "primary" if preset is current else "secondary"
                        changes = {**preset.values, **self._page_defaults}
                        st.button(preset.title, type=kind, on_click=st.session_state.update, args=(changes,))
        if has_title and view.question:
            # Every question is laid out invisibly too, so that the result holds still when the question changes.
            questions = (view.question, *(preset.question for preset in view.presets))
            with st.container(key="question", gap=None):
                st.write(current.question if current else view.question)
                st.html("".join(f'<p data-room-for="{html.escape(text)}"></p>' for text in questions))

    def _agrees(self, name: str, value: Any) -> bool:
        control = self.view.parameters[name]
        return self.values[name] == value or (isinstance(control, Parameter) and not control.affects_result)

    def _draw_controls(self) -> None:
        for control in self.view.controls:
            if isinstance(control, Button):
                with self.bar:
                    control_widgets.draw_button(control, self.values)
            elif not isinstance(control, Parameter) and control.shown_if(self.values):
                with self.bar if control.main else self.below.setdefault(control.name, st.sidebar.container()):
                    control_widgets.draw(control, self.values)
