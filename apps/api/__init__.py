"""The REST API, and the pages for its tokens. Start with `urls.py`, `base.py` and `resources.py`.

The docstrings of views, actions, serializers and their `get_…` methods are published in the OpenAPI document,
and subclasses inherit them. What only developers need stands in comments there.
"""
