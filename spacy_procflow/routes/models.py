"""Fitting, saving and loading either kind of model, and following directions with one."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Protocol

from ..errors import ProcflowError
from ..formats.files import replacing
from ..learning.storage import State, pack, unpack
from .map_files import plan_from_dict, read_plan
from .maze.corpus import SENTENCES, read_walks
from .maze.model import MazeModel
from .office.corpus import read_directions
from .office.model import OfficeModel
from .plan import Plan, Pose, Start
from .route import Route

SHIPPED = Path(__file__).parent.parent / "data" / "en_routes"
_KINDS: dict[str, type[OfficeModel | MazeModel]] = {"office": OfficeModel, "maze": MazeModel}


class RouteModel(Protocol):
    def follow(self, text: str, plan: Plan, starts: Sequence[Pose], exact: bool = True) -> Route:
        """The best reading that the map allows, from any one of `starts`."""


def fit_model(corpus: str | Path, *, paper: bool = False) -> OfficeModel | MazeModel:
    """`paper` asks for Shimizu's features, and no varied copies of the texts."""
    corpus = Path(corpus)
    if (corpus / SENTENCES).is_file():
        if paper:
            raise ProcflowError("the paper's features are for offices only. Leave --paper out.")
        return MazeModel.fit(read_walks(corpus))
    labelled = [(each.text, each.segments) for each in read_directions(corpus)]
    if paper:
        return OfficeModel.fit(labelled, features="paper", copies=0)
    return OfficeModel.fit(labelled)


def model_state(model: OfficeModel | MazeModel) -> State:
    return {"kind": model.kind, "model": model.to_state()}


def model_from_state(state: State) -> OfficeModel | MazeModel:
    try:
        return _KINDS[state["kind"]].from_state(state["model"])
    except (KeyError, TypeError):
        raise ProcflowError(
            "the model is not one for routes. Make one with: procflow route fit CORPUS FOLDER"
        ) from None


def save_model(model: OfficeModel | MazeModel, folder: str | Path) -> None:
    with replacing(Path(folder) / "model.zip", "wb") as file:
        file.write(pack(model_state(model)))


def load_model(folder: str | Path | None = None) -> OfficeModel | MazeModel:
    """From `save_model`, or a spaCy pipeline's procflow_route. By default, the shipped model."""
    if folder is None:
        return _shipped()
    for file in (Path(folder) / "model.zip", Path(folder) / "procflow_route" / "model.zip"):
        if file.is_file():
            return model_from_state(unpack(file.read_bytes(), str(file)))
    raise ProcflowError(
        f"{folder} holds no route model. Make one with: procflow route fit CORPUS FOLDER"
    )


@cache
def _shipped() -> OfficeModel | MazeModel:
    return load_model(SHIPPED)


def follow(
    text: str,
    plan: Plan | Mapping[str, Any] | str | Path,
    start: Start,
    *,
    model: RouteModel | str | Path | None = None,
    exact: bool = True,
) -> Route:
    """Follow directions on a map: a Plan, its JSON as a dict, or a file."""
    if not isinstance(plan, Plan):
        plan = read_plan(plan) if isinstance(plan, str | Path) else plan_from_dict(plan)
    starts = plan.poses(start)
    if model is None or isinstance(model, str | Path):
        return load_model(model).follow(text, plan, starts, exact)
    return model.follow(text, plan, starts, exact)
