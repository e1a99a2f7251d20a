"""The inputs module (5): energy balance, power costs, and sales by tariff category."""
