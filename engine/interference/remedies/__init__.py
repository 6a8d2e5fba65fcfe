"""The protective measures against too high a voltage. `protection` collects them."""
