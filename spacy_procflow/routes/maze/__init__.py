"""Mazes with landmarks and no doors, learnt from paths alone."""
