"""A row of sounds to compare."""

from collections.abc import Mapping

import streamlit as st

from sss_core.linalg.arrays import Array

from .own_files import as_wav


def play(sounds: Mapping[str, Array], rate: int) -> None:
    for column, (label, values) in zip(st.columns(len(sounds)), sounds.items(), strict=True):
        column.markdown(f"**{label}**")
        column.audio(as_wav(values, rate), alt=label)
