"""Settings for a process that does one calculation and ends. Most of its time would go into starting."""

import atexit
import gc
import os


def tune_for_a_single_run() -> None:
    """Leave out the work that only pays off in a long life. Call this before the engine is imported."""
    # Starting a thread for each core takes longer than the small matrices gain from them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for plugins reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Imports allocate much, and leave little garbage. Nor need the interpreter look for any as it ends.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)

    from pydantic import BaseModel

    # Each model inherits this, and builds its validator on first use. A run uses only a few of them.
    # Servers and workers build all as they import them, before they fork or start threads.
    BaseModel.model_config["defer_build"] = True
