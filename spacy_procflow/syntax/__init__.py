"""Parts of speech, word dependencies, and predicate-argument structure."""
