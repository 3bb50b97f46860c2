"""The evidence for a claim: its proof, Hypothesis's examples, and exact runtimes."""
