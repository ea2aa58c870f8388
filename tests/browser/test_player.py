from tests.browser.accessibility import violations


def test_axe_sees_into_a_component(open_offline):
    page = open_offline(
        b"""<button></button><div><template shadowrootmode="open">
        <div class="ts"><button></button><p style="color: #bbb">Faint</p></div></template></div>"""
    )
    found = sorted(line.partition(":")[0] for line in violations(page))
    assert [rule for rule in found if rule != "target-size"] == ["button-name", "color-contrast"]
