"""Finding recipes by what they do."""

from .index import Hit, RecipeIndex

__all__ = ["Hit", "RecipeIndex"]
