"""Measurements beside the paper's big-O statements. docs/runtime-evidence.md gives the method."""
