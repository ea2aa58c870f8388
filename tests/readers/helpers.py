"""Short ways to read made-up files and to look at the result."""

import io
from pathlib import Path

import openpyxl

from toolswitch_core.readers import ReadOptions, Source, read

SAMPLES = Path(__file__).parent / "samples"


def source(content, name="data"):
    if content is None or isinstance(content, Source):
        return content
    return Source(name, content if isinstance(content, bytes) else content.encode())


def reading(*contents, tools=None, job_tools=None, coming_jobs=False, **options):
    return read(
        [source(content, f"file{number}") for number, content in enumerate(contents, 1)],
        tool_list=source(tools, "list"),
        job_tools=source(job_tools, "types"),
        options=ReadOptions(**options),
        coming_jobs=coming_jobs,
    )


def jobs(result):
    return [[result.instance.names[tool] for tool in job] for job in result.instance.jobs()]


def requests(result):
    return [tool for job in jobs(result) for tool in job]


def sizes(result):
    return dict(zip(result.instance.names, result.instance.sizes.tolist(), strict=True))


def times(result):
    return result.instance.times.astype("datetime64[s]").astype(str).tolist()


def told(result, words):
    return any(words in note for note in result.notes)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
