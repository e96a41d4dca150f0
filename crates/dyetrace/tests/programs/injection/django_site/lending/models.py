from django.db import models


class Loan(models.Model):
    tool = models.CharField(max_length=80)
