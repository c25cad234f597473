"""The paper's theorems again, with a range for the total, a spacing and a step."""
