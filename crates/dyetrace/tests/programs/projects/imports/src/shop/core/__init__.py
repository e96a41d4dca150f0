from .channel import relay
