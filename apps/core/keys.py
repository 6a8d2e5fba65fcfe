import hashlib


def hashed(key: str) -> str:
    """Return the SHA-256 of a key in hex. Our keys are long and random, so they need no salt or slow hash."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
