def plain_terms(row):
    print(row.codice_fiscale)  # expect: pii-in-logs
    print(row["nhsNumber"])  # expect: pii-in-logs
    print(row.license_plate)  # expect: pii-in-logs
    print(row.place_of_birth)  # expect: pii-in-logs
    print(row.immigration_status)  # expect: pii-in-logs


def short_terms_need_a_person(patient, circuit):
    print(patient.bsn)  # expect: pii-in-logs
    print(patient.heart_rate)  # expect: pii-in-logs
    print(circuit.vin, circuit.tin, circuit.dni, circuit.debt)
