def label(value):
    return value
