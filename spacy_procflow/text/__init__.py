"""Text as the models see it: folded characters, steps and sentences."""
