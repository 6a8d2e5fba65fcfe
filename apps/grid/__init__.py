"""The operator's grid data: supply areas, connection points, recorded levels and what approvals reserve."""
