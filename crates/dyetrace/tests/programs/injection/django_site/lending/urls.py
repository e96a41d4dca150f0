from django.contrib.auth.decorators import login_required
from django.urls import path

from . import views

urlpatterns = [
    path("shelf/<str:shelf>/<int:row>/", login_required(views.shelf)),
    path("tools/<name>/", views.Tool.as_view()),
]
