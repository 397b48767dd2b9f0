import os
import subprocess
import sys
import tempfile

import pytest

from gvrp_core.folders import cache_folder


@pytest.fixture
def unwritable(tmp_path, monkeypatch):
    """Beneath a file, since permissions do not stop root."""
    (tmp_path / "file").touch()
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("GVRP_CACHE", str(tmp_path / "file" / "cache"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return tmp_path / "temporary"


def test_an_unwritable_cache_gives_way_to_a_temporary_folder_and_says_so(unwritable):
    code = (
        "from dashboard.map.bundle import bundle; from gvrp_core.solvers.compiling import COMPILED_FOLDER as compiled; "
    )
    ended = subprocess.run([sys.executable, "-c", code + "print(bundle(), compiled)"], capture_output=True, text=True)
    assert [path.startswith(str(unwritable)) for path in ended.stdout.split()] == [True, True], ended.stderr
    assert ended.stderr.count("cannot be written") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows always gets a new folder")
def test_a_temporary_folder_that_others_can_write_is_not_trusted(unwritable):
    (planted := unwritable / f"gvrp-planner-{os.getuid()}").mkdir()
    planted.chmod(0o777)
    assert cache_folder().parent == unwritable and cache_folder() != planted
