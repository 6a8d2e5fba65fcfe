"""The product's settings, with a data folder of their own and with what makes tests quicker."""

import atexit
import gc
import os
import shutil
import tempfile

# These two stand here since pytest loads this module before Django, numpy and any conftest.py.
# Test processes run side by side, so threads within each would only fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# With Python's default, collecting garbage takes an eighth of the tests' time.
gc.set_threshold(50_000, 20, 100)

_folder = tempfile.mkdtemp(prefix="gridreview-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("GRIDREVIEW_")]:
    del os.environ[_name]
os.environ["GRIDREVIEW_DATA_DIR"] = _folder

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, since a database in memory has no locks for threads to wait on.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
# Otherwise each test client would list all static files anew.
WHITENOISE_AUTOREFRESH = True
