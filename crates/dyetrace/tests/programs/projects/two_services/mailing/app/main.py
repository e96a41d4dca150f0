from app.helpers import label


def show(member):
    print(label(member.email))
