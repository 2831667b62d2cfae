"""Vessels that went together. Run it with `streamlit run examples/python/app.py`."""

from pathlib import Path

import streamlit as st

import perdure

HARBOR = Path(__file__).parents[2] / "www/public/data/harbor.csv"


@st.cache_resource
def harbor() -> perdure.Graph:
    return perdure.read(HARBOR, max_gap="10min")


st.set_page_config(page_title="Vessels that went together", layout="wide")
knots: int = st.slider("Under way at, in knots", 0, 10, 2)
moving: perdure.Graph = harbor().restrict(min_speed=f"{knots}kn")
st.iframe(moving.to_html(pattern="edge", radius="300m", tau="5min"), height=640)
st.dataframe(moving.list(pattern="edge", radius="300m", tau="5min", with_names=True, describe=True))
