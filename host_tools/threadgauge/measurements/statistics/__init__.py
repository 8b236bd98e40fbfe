"""Capability and stability of a run of readings."""
