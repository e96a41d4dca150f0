class Box:
    def hand_over(self, value):
        return value


def read(box, field):
    return getattr(box, field)


def show(member, unknown):
    box = Box()
    setattr(box, "inside", member.ssn)
    setattr(box, "outside", "label")
    print(getattr(box, "outside"))
    print(box.inside)  # expect: pii-in-logs
    print(read(box, "outside"))
    print(read(box, "in" + "side"))  # expect: pii-in-logs
    print(getattr(member, "phone", None))  # expect: pii-in-logs
    print(getattr(box, "hand_over")(member.ssn))  # expect: pii-in-logs
    print(vars(box))  # expect: pii-in-logs
    print(box.__dict__["outside"])
    print(getattr(box, unknown))  # expect-low: pii-in-logs
    delattr(box, "inside")
    print(vars(box))
