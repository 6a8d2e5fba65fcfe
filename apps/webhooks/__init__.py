"""The signed messages that tell other programs of events, with their targets and their delivery."""
