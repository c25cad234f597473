"""The search for one material's cheapest plan, and for its proof. None of it is trusted.

`engine.py` has the outline. Importing it loads NumPy and HiGHS.
"""
