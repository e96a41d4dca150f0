from .core.text import *
from .core import relay as relay
