"""The public surface is exactly what `public_surface.txt` promises, and the manual names all of it."""

import re

import pytest

from tests.commands import surface
from tests.manual import PAGES

DOCS = "".join(page.read_text("utf-8") for page in PAGES)


@pytest.fixture(scope="module")
def found():
    return surface.found()


def test_every_promised_name_exists_with_its_default(found):
    assert surface.missing(surface.promised(), among=found) == []


def test_nothing_is_public_without_being_promised(found):
    """If this fails for a name that is meant to stay for good, run `python -m tests.commands.surface`."""
    assert surface.missing(found, among=surface.promised()) == []


def test_the_manual_names_it_all():
    code = set(re.findall(r"[\w-]+", " ".join(re.findall(r"(?s)```.*?```|`[^`]+`", DOCS))))
    names = {name.partition("=")[0] for names in surface.promised().values() for name in names}
    assert set(re.findall(r"-*[a-zA-Z][\w-]*", " ".join(names))) - code - {"is", "Exception"} == set()
