import errno
import io
import random
import signal
import subprocess
import sys
import time
import zipfile

import pytest
import systems

import egyptfrac as ef
from egyptfrac._driver import saved
from egyptfrac._study import pieces

# Small pieces and frequent files give a kill many moments to land in.
SCRIPT = """
import sys, egyptfrac as ef
from egyptfrac._driver import checkpoint
from egyptfrac._study import pieces
checkpoint._INTERVAL, pieces._PIECE_SECONDS, pieces._PIECE_ROWS = 0.01, 0.01, 50
print(flush=True)
ef.study(10_000, checkpoint=sys.argv[1], threads=1, progress=False)
"""


def start(folder):
    command = [sys.executable, "-W", "error", "-c", SCRIPT, folder]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    with process.stdout:
        process.stdout.readline()
    return process


@pytest.fixture
def computed(monkeypatch):
    """The rows that are really computed."""
    rows, compute = [], pieces.Piece.compute

    def spy(piece, *how):
        rows.extend((method, n) for method in piece.methods for n in piece.ns.tolist())
        return compute(piece, *how)

    monkeypatch.setattr(pieces.Piece, "compute", spy)
    return rows


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("how", ["kill", pytest.param("Ctrl-C", marks=systems.sends_sigint)])
def test_killed_at_random_moments(tmp_path, thesis, computed, how):
    rng = random.Random(how)
    for _ in range(4):
        before, process = len(list(tmp_path.glob("*.npz"))), start(tmp_path)
        while len(list(tmp_path.glob("*.npz"))) == before and process.poll() is None:
            time.sleep(0.002)
        time.sleep(rng.uniform(0, 0.04))
        if how == "kill":
            process.kill()
        else:
            process.send_signal(signal.SIGINT)
        process.wait()
    assert ef.study(10_000, checkpoint=tmp_path) == thesis
    assert len(computed) < 3 * 9998


@pytest.mark.filterwarnings("error")
def test_two_processes_share_a_folder(tmp_path, thesis, computed):
    (tmp_path / "egyptfrac-notes.npz").write_text("mine")
    assert [process.wait() for process in [start(tmp_path), start(tmp_path)]] == [0, 0]
    assert (ef.study(10_000, checkpoint=tmp_path), computed) == (thesis, [])
    assert (tmp_path / "egyptfrac-notes.npz").read_text() == "mine"


def test_only_what_is_missing_is_computed(tmp_path, computed):
    ef.study(20, ["greedy", "odd_greedy"], checkpoint=tmp_path)
    computed.clear()
    methods = ["farey", "odd_greedy"]
    wider = ef.study(22, methods, checkpoint=tmp_path)
    expected = [("farey", n) for n in range(3, 23)] + [("odd_greedy", 21), ("odd_greedy", 22)]
    assert sorted(computed) == expected
    assert wider == ef.study(22, methods)
    assert ef.study([7, 15], methods, checkpoint=tmp_path) == ef.study([7, 15], methods)


def test_other_options_are_not_mixed_in(tmp_path):
    for options in {}, {"include_unit": True}, {"min_denominator": 3}, {"min_denominator": 4}, {}:
        found = ef.study(20, "greedy", checkpoint=tmp_path, **options)
        assert found == ef.study(20, "greedy", **options)


def test_a_damaged_piece_is_recomputed(tmp_path):
    study = ef.study(50, checkpoint=tmp_path)
    (piece,) = tmp_path.iterdir()
    piece.write_bytes(piece.read_bytes()[:999])
    with pytest.warns(RuntimeWarning, match="damaged.*computed again"):
        assert ef.study(50, checkpoint=tmp_path) == study
    assert [ef.load(path) for path in tmp_path.iterdir()] == [study]


@systems.caps_files
def test_a_full_disk(python, tmp_path, computed):
    printed = python("""
        import resource
        ef.study(100, checkpoint="rows")
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
        try:
            ef.study(200, checkpoint="rows")
        except OSError as error:
            print(error)
    """)
    assert "rows" in printed
    study = ef.study(200, checkpoint=tmp_path / "rows")
    assert (len(computed), study) == (300, ef.study(200))


@pytest.mark.parametrize("failing", ["read", "readall", "seek"])
def test_a_passing_read_error_keeps_the_piece(tmp_path, monkeypatch, failing):
    study = ef.study(50, checkpoint=tmp_path)
    (piece,) = tmp_path.iterdir()

    def fail(*_):
        raise OSError(errno.EIO, "Input/output error")

    flaky = type("Flaky", (io.FileIO,), {failing: fail})
    with monkeypatch.context() as patch:
        patch.setattr(saved, "open", lambda name, *_, **__: flaky(name), raising=False)
        with pytest.warns(RuntimeWarning, match=f"Input/output error.*{piece.name}"):
            assert ef.study(50, checkpoint=tmp_path) == study
    assert ef.load(piece) == study


def test_a_piece_with_a_huge_shape_is_damaged(tmp_path):
    study = ef.study(50, checkpoint=tmp_path)
    (piece,) = tmp_path.iterdir()
    with zipfile.ZipFile(io.BytesIO(piece.read_bytes())) as old, zipfile.ZipFile(piece, "w") as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"(48,), }" + b" " * 12, b"(48%012d,), }" % 0)
            )
    with pytest.warns(RuntimeWarning, match="damaged.*declares the shape"):
        assert ef.study(50, checkpoint=tmp_path) == study
    assert not piece.exists()
