"""Hashing, models, decoders and weight storage: arrays in, arrays out, no spaCy."""
