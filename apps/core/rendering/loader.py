"""The template loader that the settings name."""

from typing import Any

from django.template import Template
from django.template.loaders import cached

from apps.core.rendering.tags import QuickNodeList


class Loader(cached.Loader):
    """Loads each template once, and gives it the quicker way to render."""

    def get_template(self, template_name: str, skip: Any = None) -> Template:
        template = super().get_template(template_name, skip)
        if not isinstance(template.nodelist, QuickNodeList):
            template.nodelist = QuickNodeList(template.nodelist, self.engine)
        return template
