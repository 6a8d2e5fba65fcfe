import hashlib


def hashed(key: str) -> str:
    """For keys that are long and random, and so need neither salt nor a slow hash."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
