from dataclasses import dataclass


@dataclass
class Sample:
    label: str
    reading: float  # @pii(L3, health)


class Kiosk:
    def __init__(self, source):
        # @pii(L2, location)
        self.spot = source.read()

    def where(self):
        return self.spot


def show(
    sample: Sample,
    kiosk: Kiosk,
    handle,  # @pii(L2, email)
    nickname,  # @pii(L1, name)
):
    print(sample.label, nickname)
    print(sample.reading)  # expect: pii-in-logs
    print(sample)  # expect: pii-in-logs
    print(kiosk.where())  # expect: pii-in-logs
    print(handle)  # expect: pii-in-logs
    dossier = kiosk.fetch()  # @pii(L3)
    print(dossier.anything)  # expect: pii-in-logs
