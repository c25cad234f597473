"""The paper's Stage 1, the counts: a configuration's span, the enumerator, and all the spans."""
