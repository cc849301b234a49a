"""Following route directions through a building."""

from .actions import ActionSet, Move
from .component import RouteSegmenter
from .drawing import to_svg
from .map_files import plan_from_dict, read_plan
from .models import RouteModel, fit_model, follow, load_model, save_model
from .plan import Plan, Pose
from .route import Route

__all__ = [
    "ActionSet",
    "Move",
    "Plan",
    "Pose",
    "Route",
    "RouteModel",
    "RouteSegmenter",
    "fit_model",
    "follow",
    "load_model",
    "plan_from_dict",
    "read_plan",
    "save_model",
    "to_svg",
]
