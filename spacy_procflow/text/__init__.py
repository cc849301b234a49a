"""Text as the models see it: folded characters, steps, sentences and words."""
