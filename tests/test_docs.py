import re
from pathlib import Path

import pytest

from toolswitch_core.policies import POLICIES

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
}
# The guide to plugins has functions only; tests/test_plugins.py runs those.
EXAMPLES = [
    code
    for text in PAGES.values()
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    if "assert" in code
]


@pytest.mark.parametrize("code", sorted(EXAMPLES), ids=range(len(EXAMPLES)))
def test_an_example_gives_what_it_asserts(code):
    exec(code, {})


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / name).resolve() if name else page
        assert target.exists()
        headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
        anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
        assert not anchor or anchor in anchors


def test_every_policy_is_described():
    assert [
        name for name in POLICIES if f"`{name}`" not in PAGES[ROOT / "docs" / "policies.md"]
    ] == []
