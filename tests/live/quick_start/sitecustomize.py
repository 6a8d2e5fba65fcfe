"""Makes the processes of a live test start quicker. Python runs this file if its folder is on PYTHONPATH."""

import gc

# Imports and migrations make many objects and little garbage, so frequent collections only cost time.
gc.set_threshold(50_000, 20, 100)

from django.contrib.auth.hashers import PBKDF2PasswordHasher  # noqa: E402

# With Django's million iterations, each demo login and each sign-in takes a third of a second.
PBKDF2PasswordHasher.iterations = 1000
