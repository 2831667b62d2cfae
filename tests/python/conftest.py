from pathlib import Path

import pandas as pd
import pytest

import perdure

DATA = Path(__file__).parents[2] / "www/public/data"


@pytest.fixture(scope="session")
def data():
    return DATA


@pytest.fixture(scope="session")
def fixes():
    return pd.read_csv(DATA / "harbor.csv", parse_dates=["time"])


@pytest.fixture(scope="session")
def harbor():
    return perdure.read(DATA / "harbor.csv", max_gap="10min")
