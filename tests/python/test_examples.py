"""The manual and the examples run."""

import doctest
import re
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["README.md", "docs/python.md"])
def test_the_docs_show_what_their_code_gives(name, data, monkeypatch):
    monkeypatch.chdir(data)
    text = "\n".join(re.findall("```pycon\n(.*?)```", (ROOT / name).read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0 and attempted > 0


def test_the_streamlit_example_follows_its_slider():
    app = AppTest.from_file(str(ROOT / "examples/python/app.py"), default_timeout=120).run()
    assert len(app.dataframe[0].value) == 16
    app.slider[0].set_value(0).run()
    assert len(app.dataframe[0].value) > 16 and not app.exception
