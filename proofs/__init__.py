"""Machine-checked proofs of the paper's results and of the checker's rules: `ukbws prove`."""

import ukbws_verify.compatibility  # noqa: F401  (it keeps old names such as `proofs.terms`)
