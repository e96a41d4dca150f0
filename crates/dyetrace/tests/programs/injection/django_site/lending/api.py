import os

from rest_framework import viewsets
from rest_framework.decorators import api_view
from rest_framework.response import Response
from rest_framework.views import APIView


@api_view(["POST"])
def label(request, printer):
    os.system("lp -d " + printer)  # expect: command-injection
    os.system("lp " + request.data["file"])  # expect: command-injection
    return Response({"file": request.data["file"]})


class Stock(APIView):
    def get(self, request):
        return Response(eval(request.query_params["sum"]))  # expect: code-injection


class Loans(viewsets.ViewSet):
    def retrieve(self, request, pk=None):
        return Response(open(f"loans/{pk}").read())  # expect: path-traversal

    def stored_filter(self):
        return eval(self.request.query_params["filter"])  # expect: code-injection
