"""Ties each stored single sign-on link to the issuer that made it.

A link holds the claims of its latest use, which may have been a stranger's after a change of issuer. So it is
kept only if those claims name an issuer and confirm the user's own address. Any other link is made anew at the
user's next sign-on, by the confirmed address.
"""

import hashlib
import json
from typing import Any

from django.db import migrations


def tie_links(apps: Any, schema_editor: Any) -> None:
    links = apps.get_model("socialaccount", "SocialAccount").objects
    for link in list(links.select_related("user")):
        id_token = link.extra_data.get("id_token", {})
        claims = id_token | link.extra_data.get("userinfo", {})
        issuer = id_token.get("iss")
        is_own_address = str(claims.get("email", "")).lower() == link.user.email
        is_confirmed = claims.get("email_verified") in (True, "true")
        if issuer and is_own_address and is_confirmed:
            identity = json.dumps([issuer.rstrip("/"), issuer, link.uid])
            links.filter(pk=link.pk).update(uid=hashlib.sha256(identity.encode()).hexdigest())
        else:
            link.delete()


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_desk"), ("socialaccount", "0006_alter_socialaccount_extra_data")]

    # Backwards, a tied link matches nobody, and the next sign-on makes another.
    operations = [migrations.RunPython(tie_links, migrations.RunPython.noop)]
