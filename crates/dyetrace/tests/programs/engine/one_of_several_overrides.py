class Login:
    def proof(self):
        return ""


class ByBrowser(Login):
    def proof(self):
        return "browser"


class ByCard(Login):
    def proof(self):
        return "card"


class ByVoice(Login):
    def proof(self):
        return "voice"


class ByBadge(Login):
    def proof(self):
        return "badge"


class ByHost(Login):
    def proof(self):
        return "host"


class ByKey(Login):
    def proof(self):
        return self.api_key


def sign_in(login: Login):
    print(login.proof())  # expect: pii-in-logs
