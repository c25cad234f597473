"""Machine-checked proofs of the paper's results and of the checker's rules: `python -m proofs`."""
