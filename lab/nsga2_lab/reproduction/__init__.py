"""The paper's experiments, and how our results compare with its own."""
