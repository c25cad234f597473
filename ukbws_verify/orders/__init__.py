"""Whole orders: so many of each part, from as many bars as it takes, for the least cost."""

from . import engines as engines  # which teaches `cross_check` orders
from .certificate import OrderCertificate, verify_order
from .order import Order, Part, Stock
from .order_json import order_from_json
from .plan import Pattern, Piece, Plan
from .reading.files import read_order
from .solver import solve_order

__all__ = [
    "Order",
    "OrderCertificate",
    "Part",
    "Pattern",
    "Piece",
    "Plan",
    "Stock",
    "order_from_json",
    "read_order",
    "solve_order",
    "verify_order",
]
