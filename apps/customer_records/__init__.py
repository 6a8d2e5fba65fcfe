"""The operator's list of customers: importing it from a file, and exporting or erasing a customer's data."""
