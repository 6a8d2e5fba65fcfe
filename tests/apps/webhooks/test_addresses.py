"""The guard alone, with a stub resolver. Nothing is sent."""

from ipaddress import ip_network

import pytest

from apps.webhooks.addresses import RefusedError, destination_of


def resolving_to(*addresses):
    return lambda host, port, **options: [(0, 0, 0, "", (address, port)) for address in addresses]


INTERNAL = (
    "127.0.0.1 127.8.8.8 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 224.0.0.1 "
    "255.255.255.255 :: ::1 fe80::1%eth0 fd00::1 fec0::1 ff02::1 ::ffff:127.0.0.1 ::127.0.0.1 64:ff9b::a00:1 "
    "64:ff9b:1::1 2002:a00:1:: 2001::1"
)


@pytest.mark.parametrize("address", INTERNAL.split())
def test_a_name_with_any_internal_address_is_refused(address):
    with pytest.raises(RefusedError, match="internal address"):
        destination_of("https://crm.demo.example/", resolving_to("93.184.215.14", address))


def test_a_listed_network_is_allowed_and_no_other(settings):
    settings.WEBHOOK_NETWORKS = [ip_network("10.1.0.0/16")]
    assert destination_of("http://crm:8080", resolving_to("10.1.2.3")).addresses == ["10.1.2.3"]
    with pytest.raises(RefusedError):
        destination_of("http://crm:8080", resolving_to("10.2.0.1"))


def test_a_public_address_needs_https():
    public = resolving_to("93.184.215.14", "2606:2800::1")
    found = destination_of("https://crm.demo.example/a?b=c#d", public)
    assert found.port == 443
    assert found.path == "/a?b=c"
    assert len(found.addresses) == 2
    with pytest.raises(RefusedError, match="needs https"):
        destination_of("http://crm.demo.example/", public)


@pytest.mark.parametrize(
    "url",
    [
        "file:///a",
        "crm",
        "https://",
        "https://a:b@crm/",
        "https://crm:99999/",
        "https://crm/a b",
        "https://crm/\n",
        "https://[",
        "https://a..b/",
    ],
)
def test_what_is_no_plain_address_is_refused_before_any_look_up(url):
    with pytest.raises(RefusedError, match="Give an http"):
        destination_of(url, pytest.fail)
