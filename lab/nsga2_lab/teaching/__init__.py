"""Walking through a step, the lessons, and the live view."""
