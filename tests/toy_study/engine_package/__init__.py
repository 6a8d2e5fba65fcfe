"""A toy study: does a demand fit into what the operator has in reserve?"""
