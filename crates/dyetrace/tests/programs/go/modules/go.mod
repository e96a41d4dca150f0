module example.org/clinic/v2

go 1.23

replace example.org/ledger => ./billing
