"""The known causes of a departure from the paper."""

from nsga2_properties.judging.departures import VARIANTS, checked_variants

__all__ = ["VARIANTS", "checked_variants"]
