"""Offices with hallways and doors, after Shimizu (2006)."""
