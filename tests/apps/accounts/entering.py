"""Steps that the tests of signing in share."""

import re


def link(world, mailoutbox):
    world.work()
    return re.search(r"http://127\.0\.0\.1:8000(\S+)", mailoutbox[-1].body)[1]


def sign_in(client, email, password, **options):
    return client.post("/sign-in/", {"login": email, "password": password}, **options)


def reset_page(world, client, user, mailoutbox):
    client.post("/password/reset/", {"email": user.email})
    return client.get(link(world, mailoutbox))["Location"]
