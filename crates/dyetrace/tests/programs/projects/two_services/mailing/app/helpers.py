def label(value):
    return "hidden"
