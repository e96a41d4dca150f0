package clinic

import (
	"database/sql"
	"errors"
	"log"
	"net/http"
	"os"

	"example.org/directory"
	"golang.org/x/oauth2"
)

type Address string

func (a Address) Domain() string { return directory.Domain() }

type Patient struct {
	Email Address
	Phone sql.NullString
	SSN   *string
}

var (
	WrongPassword  = errors.New("wrong password")
	errBadPassword = directory.Failure()
)

func HashPassword(text string) string { return directory.Derive(text) }

func fieldsOfAnyTextType(p Patient, issued *oauth2.Token) {
	log.Println(p.Email)        // expect: pii-in-logs
	log.Println(p.Phone.String) // expect: pii-in-logs
	log.Println(p.Phone.Valid)
	log.Println(*p.SSN)             // expect: pii-in-logs
	log.Println(issued.AccessToken) // expect: pii-in-logs
	log.Println(issued.Expiry)
}

func capitalsMarkNoClass(password string) {
	apiKey, credentials := directory.Fetch(), directory.NewProvider()
	log.Println(credentials)
	log.Println(apiKey)                       // expect: pii-in-logs
	log.Println(directory.Entry().GetEmail()) // expect: pii-in-logs
	log.Println(HashPassword(password), directory.Mask(password))
	log.Println(directory.FindByHash(password)) // expect: pii-in-logs
	log.Println(WrongPassword, errBadPassword)
}

func keys(r *http.Request) {
	log.Println(r.Method, r.Header.Get("Accept"), os.Getenv("PORT"))
	log.Println(r.Header.Get("Authorization")) // expect: pii-in-logs
	log.Println(os.Getenv("DB_PASSWORD"))      // expect: pii-in-logs
	first, second, _ := r.BasicAuth()
	log.Println(first)
	log.Println(second) // expect: pii-in-logs
}
