import base64
import hashlib
import hmac
from hashlib import sha256 as strong

import bcrypt
from argon2 import PasswordHasher
from cryptography.fernet import Fernet
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from passlib.context import CryptContext
from werkzeug.security import check_password_hash

context = CryptContext(schemes=["bcrypt"])


def hashes(user, salt):
    print(strong(user.email.encode()).hexdigest())
    print(hashlib.pbkdf2_hmac("sha256", user.password.encode(), salt, 600_000).hex())
    print(hmac.new(salt, user.ssn.encode(), "sha256").digest())
    running = hashlib.blake2b()
    running.update(user.email.encode())
    print(running.hexdigest())
    print(bcrypt.hashpw(user.password.encode(), bcrypt.gensalt()).decode())
    print(context.hash(user.password), PasswordHasher().hash(user.password))


def checks(password, stored):
    print(bcrypt.checkpw(password, stored), context.verify(password, stored))
    print(check_password_hash(stored, password), hmac.compare_digest(password, stored))


def ciphers(user, key, nonce):
    box = Fernet(key)
    sealed = box.encrypt(user.ssn.encode())
    print(sealed)
    print(AESGCM(key).encrypt(nonce, user.ssn.encode(), None))
    stream = Cipher(algorithms.AES(key), modes.CTR(nonce)).encryptor()
    print(stream.update(user.ssn.encode()) + stream.finalize())
    ssn = box.decrypt(sealed).decode()
    print(ssn)  # expect: pii-in-logs


def encodings(user):
    print(base64.b64encode(user.ssn.encode()).decode())  # expect: pii-in-logs
    print(user.password.encode().hex())  # expect: pii-in-logs
