"""Figures, drawn from runs alone."""
