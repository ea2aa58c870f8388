"""docs/api.md lists what is there, and the other pages use nothing else."""

import re

import pytest

import toolswitch_core
from tests.release import surface

ENTRIES = list(surface.documented_names())
LISTED = {(module, name.partition(".")[0]) for module, name, _ in ENTRIES}


@pytest.mark.parametrize(("module", "name", "shown"), ENTRIES, ids=[each[1] for each in ENTRIES])
def test_a_listed_name_exists_and_takes_the_arguments_shown(module, name, shown):
    thing = surface.find(module, name)
    if shown is not None:
        taken = [
            "**" * (kind == "VAR_KEYWORD") + argument
            for argument, kind, _ in surface.parameters(thing)
        ]
        assert taken[: shown.count(",") + 1] == shown.split(", ")


def test_all_that_the_package_exports_is_listed():
    assert {("toolswitch_core", name) for name in toolswitch_core.__all__} <= LISTED


def test_the_docs_import_listed_names_only():
    pages = [surface.ROOT / "README.md", *surface.ROOT.glob("docs/*.md")]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    imports = re.findall(r"^from (toolswitch_core\S*) import (.*)", text, re.MULTILINE)
    assert imports
    assert {(module, name) for module, names in imports for name in names.split(", ")} <= LISTED
