"""axe-core, run on the elements that we draw ourselves. Streamlit's own widgets are left out."""

from axe_playwright_python.base import AXE_SCRIPT

OURS = ".ts, .ts-finding, .ts-note, .ts-heading, .ts-table"
STANDARDS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
RUN = """async (nodes, standards) => {
    const moving = nodes.flatMap(node => node.getAnimations({ subtree: true }));
    for (const animation of moving) animation.finish();
    const { violations } = await axe.run(nodes, { runOnly: standards });
    return violations.flatMap(({ id, nodes }) =>
        nodes.map(node => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`));
}"""


def violations(page, selector=OURS):
    """One line for each breach of WCAG 2.2 AA. The selector also reaches into components."""
    elements = page.locator(selector).filter(visible=True)
    assert elements.count(), f"nothing on the page matches {selector}"
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return elements.evaluate_all(RUN, STANDARDS)
