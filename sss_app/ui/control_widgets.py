"""Draw a view's controls as Streamlit widgets whose values are kept in the page's address."""

from typing import Any

import streamlit as st

from ..views import Button, Choice, Parameter, Slider, Values
from ..views.controls import Control, Widget
from . import address


def linked_value(control: Control, values: Values, lasting: bool = False) -> Any:
    """Return the control's value, which starts from the link. `values` are those of the controls before it."""
    if isinstance(control, Parameter):
        return address.linked(control.name, control.default, control.parse, control.is_lasting)
    if not control.shown_if(values):
        return address.hidden(control.name, control.default, control.parse)
    if isinstance(control, Slider) and control.limit:
        return _limited_value(control, control.limit(values))
    return address.linked(control.name, control.default, control.parse, lasting)


def draw(control: Widget, values: Values, **more: Any) -> None:
    """Draw the widget. Call `linked_value` first."""
    more |= {"key": control.name, "help": control.help}
    if isinstance(control, Slider):
        _slider(control, values, more)
    elif isinstance(control, Choice):
        widget = st.segmented_control if control.main else st.pills
        widget(control.label, list(control.options), format_func=control.describe, required=True, wrap=True, **more)
    else:
        st.toggle(control.label, **more)


def draw_button(button: Button, values: Values) -> None:
    def press() -> None:
        # Read the session again, since two quick presses may both arrive before the page is redrawn.
        now = {name: st.session_state.get(name, value) for name, value in values.items()}
        st.session_state.update(button.changes(now) or {})

    kind: Any = "primary" if button.is_primary else "secondary"
    st.button(button.label, icon=button.icon, type=kind, on_click=press, disabled=button.changes(values) is None)


def page_control(control: Widget, lasting: bool = False, **more: Any) -> Any:
    """Draw a control that belongs to a page and to none of its views, such as a row of tabs, and return its value.

    A `lasting` value survives a visit to another page.
    """
    value = linked_value(control, {}, lasting)
    draw(control, {}, **more, **({"persist_state": "session"} if lasting else {}))
    return value


def _limited_value(slider: Slider, most: float) -> Any:
    """A link's value above the limit counts as the limit. If another control lowers the value, the address follows."""
    name, default = slider.name, min(slider.default, most)
    value = address.linked(name, default, lambda text: min(slider.parse(text), most))
    if value <= most:
        return value
    st.session_state[name] = most
    return address.linked(name, default, slider.parse)


def _slider(slider: Slider, values: Values, more: dict[str, Any]) -> None:
    stops = slider.stops(values)
    more["disabled"] = not slider.enabled_if(values) or len(stops) < 2
    if slider.listed:
        st.select_slider(slider.label, stops, format_func=slider.describe, **more)
        return
    decimals = len(f"{slider.step:g}".partition(".")[2])
    number = f"%.{decimals}f" if decimals else "%d"
    most = max(stops[-1], slider.least + slider.step)  # Streamlit refuses a slider with one stop.
    st.slider(
        slider.label, slider.least, most, step=slider.step, format=number + slider.unit.replace("%", "%%"), **more
    )
