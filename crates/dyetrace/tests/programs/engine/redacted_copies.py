def popped(payload):
    safe = dict(payload)
    safe.pop("who", None)
    print(safe)


def overwritten(payload):
    print({**payload, "who": "***"})


def filtered(payload):
    print({key: value for key, value in payload.items() if key not in ("who", "also")})


def looped(payload):
    safe = payload.copy()
    for key in ("also", "who"):
        safe.pop(key, None)
    print(safe)


def filtered_wrongly(payload):
    print({key: value for key, value in payload.items() if key != "id"})  # expect: pii-in-logs


def show(member):
    payload = {"id": member.id, "who": member.ssn}
    popped(payload)
    overwritten(payload)
    filtered(payload)
    looped(payload)
    filtered_wrongly(payload)
