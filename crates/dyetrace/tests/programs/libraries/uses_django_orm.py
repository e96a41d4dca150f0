from django.contrib.auth import get_user_model
from django.contrib.auth.hashers import make_password
from django.db import connection, models, transaction
from django.shortcuts import get_object_or_404

User = get_user_model()


class Patient(models.Model):
    contact = models.EmailField()
    ssn = models.CharField(max_length=11)
    ward = models.CharField(max_length=20)

    def __str__(self):
        return self.contact


class Visit(models.Model):
    patient = models.ForeignKey(Patient, on_delete=models.CASCADE, related_name="visits")
    notes = models.TextField()

    def save(self, *args, **kwargs):
        self.notes = self.notes.strip()
        super().save(*args, **kwargs)


@transaction.atomic
def admit(form):
    Patient.objects.create(ssn=form["ssn"])  # expect: unsanitized-storage
    Patient.objects.create(contact=form["email"], ward="A")
    Patient(ssn=form["ssn"]).save()  # expect: unsanitized-storage
    Patient.objects.bulk_create([Patient(ssn=form["ssn"])])  # expect: unsanitized-storage
    Patient.objects.update_or_create(id=1, defaults={"ssn": form["ssn"]})  # expect: unsanitized-storage
    Patient.objects.filter(id=1).update(ssn=form["ssn"])  # expect: unsanitized-storage
    Patient.objects.filter(ssn=form["ssn"]).update(ward="B")


def move(number):
    patient = get_object_or_404(Patient, pk=number)
    patient.ward = "C"
    patient.save()
    print(patient.ward, patient.pk)
    print(patient.contact)  # expect: pii-in-logs
    print(patient)  # expect: pii-in-logs


def related(patient: Patient, diagnosis):
    patient.visit_set.create(notes=diagnosis)  # expect: unsanitized-storage


def listing(ssn):
    for patient in Patient.objects.filter(ssn=ssn).order_by("ward"):
        print(patient.ward)
        print(patient.ssn)  # expect: pii-in-logs
    print(Patient.objects.filter(ssn=ssn).exists())
    print(list(Patient.objects.values_list("ssn", flat=True)))  # expect: pii-in-logs
    print(list(Patient.objects.values("ssn", "ward")))  # expect: pii-in-logs
    print(list(Patient.objects.values_list("ward", flat=True)))


def accounts(email, password):
    User.objects.create_user("someone", email, password)
    User.objects.create(email=email, password=make_password(password))
    User.objects.create(email=email, password=password)  # expect: unsanitized-storage
    user = User(email=email, password=password)
    user.set_password(password)
    user.save()


def raw(ssn):
    with connection.cursor() as cursor:
        cursor.execute("UPDATE patients SET ssn = %s", [ssn])  # expect: unsanitized-storage
