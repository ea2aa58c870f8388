"""Links and files as each version wrote them, with the results they gave. Never edit those."""

import json
from pathlib import Path
from urllib.parse import parse_qs, parse_qsl

import pytest

from toolswitch_core.demand import one_instance
from toolswitch_core.scenario.file import VERSION, load_path, save
from toolswitch_core.scenario.flat import build, to_text
from toolswitch_core.scenario.link import from_link
from toolswitch_core.studies.compare import compare

FOLDERS = {
    version: Path(__file__).parent / f"version_{version}" for version in range(1, VERSION + 1)
}
RESULTS = [
    (folder, source, then)
    for folder in FOLDERS.values()
    for source, then in json.loads((folder / "results.json").read_bytes()).items()
]
FILES = [folder / source for folder, source, _ in RESULTS if not source.startswith("?")]


@pytest.mark.parametrize(("folder", "source", "then"), RESULTS, ids=range(len(RESULTS)))
def test_the_requests_and_costs_are_as_they_were(folder, source, then):
    if source.startswith("?"):
        values, problems = from_link(parse_qs(source[1:]))
        assert problems == []
        scenario = build(values)
    else:
        scenario = load_path(folder / source)
    last = one_instance(scenario, scenario.run_count - 1)
    assert (last.sizes.tolist(), last.requests[:30].tolist()) == (
        then["sizes"],
        then["first_requests"],
    )
    table = compare(scenario.changed(benchmark="forward")).table
    assert dict(zip(table["policy"], table["cost"], strict=True)) == pytest.approx(then["costs"])


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_file_opens_whole(path):
    then, now = json.loads(path.read_bytes()), json.loads(save(load_path(path)))
    for part in then.keys() - {"format", "version"}:
        assert then[part].items() <= now[part].items()


@pytest.mark.parametrize("version", FOLDERS)
def test_what_a_link_leaves_out_means_what_it_did(version):
    now = json.loads(json.dumps(from_link({"v": [str(version)]})[0]))
    assert json.loads((FOLDERS[version] / "defaults.json").read_bytes()).items() <= now.items()


@pytest.mark.parametrize("link", [source for _, source, _ in RESULTS if source.startswith("?")])
def test_a_link_opens_whole(link):
    then = dict(parse_qsl(link[1:]))
    values, _ = from_link(parse_qs(link[1:]))
    assert all(to_text(name, values[name]) == then[name] for name in then.keys() - {"v"})
