"""The pages on which the operator sets the capacity study up, and says how approvals and sites count."""
