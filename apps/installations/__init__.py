"""Customers' sites, and how their equipment is typed, drawn and put into words."""
