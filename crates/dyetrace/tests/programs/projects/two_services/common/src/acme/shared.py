def echo(value):
    print(value)  # expect: pii-in-logs
