from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12


def self_signed(host, days=1):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, host)])
    times = now - timedelta(days=2), now + timedelta(days=days)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, *times)
        .add_extension(
            x509.KeyUsage(True, True, False, False, False, True, False, False, False), critical=True
        )
        .add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), critical=False)
        .add_extension(x509.BasicConstraints(ca=True, path_length=None), critical=True)
    )
    return key, certificate.sign(key, hashes.SHA256())


def pkcs12_file(folder, passphrase, days=1):
    secrecy, path = serialization.BestAvailableEncryption(passphrase), folder / "operator.p12"
    path.write_bytes(
        pkcs12.serialize_key_and_certificates(b"", *self_signed("demo.example", days), None, secrecy)
    )
    return str(path)


def pem_file(folder, host):
    """Key and certificate: a server presents it, and a client trusts it."""
    (key, certificate), pem, path = self_signed(host), serialization.Encoding.PEM, folder / "server.pem"
    plain = serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    path.write_bytes(key.private_bytes(pem, *plain) + certificate.public_bytes(pem))
    return str(path)
