"""Values that a case may hold, but that are so unusual that they may be slips, such as MVA for kVA."""
