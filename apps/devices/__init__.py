"""The operator's list of device types, with the data of each and whether an engineer has accepted it."""
