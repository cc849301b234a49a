"""All that knows about Japanese recipes."""
