import json
import subprocess
import sys

import pytest


@pytest.fixture
def office():
    """end
        a2  -  0,0  - b2
               0,2  - b1
    w - -4,4 - -2,4 - 0,4      n lies north of -2,4
               0,6             the start, facing up
    """
    halls = [(0, 6), (0, 4), (0, 2), (0, 0), (-2, 4), (-4, 4)]
    rooms = {"b1": (1, 2), "b2": (1, 0), "a2": (-1, 0), "end": (0, -1), "n": (-2, 3), "w": (-5, 4)}
    nodes = [{"x": x, "y": y} for x, y in halls]
    nodes += [{"x": x, "y": y, "room": room} for room, (x, y) in rooms.items()]
    edges = [[0, 1], [1, 2], [2, 3], [1, 4], [4, 5]]
    return {"nodes": nodes, "edges": edges + [[2, 6], [3, 7], [3, 8], [3, 9], [4, 10], [5, 11]]}


@pytest.fixture
def office_file(office, tmp_path):
    path = tmp_path / "plans" / "office.json"
    path.parent.mkdir()
    path.write_text(json.dumps(office))
    return path


@pytest.fixture
def procflow(monkeypatch, capsys):
    """Runs the command in this process, and gives its exit code, stdout and stderr."""
    from spacy_procflow.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["procflow", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return subprocess.CompletedProcess(arguments, stop.value.code or 0, *capsys.readouterr())

    return run
