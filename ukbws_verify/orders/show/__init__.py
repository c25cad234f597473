"""Showing an order and its plan: as text, as a report for the saw, and as CSV.

`lengths` writes a length, `bars` lays a pattern out along its bar, and `totals` adds the bars up.
Every output is made from those three, so that no two can disagree.
"""
