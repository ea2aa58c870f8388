import pytest

from toolswitch_core.studies.class_round.database import FOLDER_VARIABLE


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return tmp_path
