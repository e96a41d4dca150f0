package ferries

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"time"

	"example.org/fleet"
	"github.com/google/uuid"
	"github.com/julienschmidt/httprouter"
	"github.com/stretchr/testify/mock"
)

var db *sql.DB

type Deck int

type Booking struct {
	ID    uuid.UUID
	Deck  Deck
	When  time.Time
	Seats []int
	Names []string
}

func decode[T any](r *http.Request) (T, error) {
	var value T
	err := json.NewDecoder(r.Body).Decode(&value)
	return value, err
}

func fieldsOfAFixedForm(r *http.Request) {
	var b Booking
	json.NewDecoder(r.Body).Decode(&b)
	db.Query(fmt.Sprintf("SELECT %v, %v, %v, %v", b.ID, b.Deck, b.When, b.Seats))
	db.Query("SELECT " + strings.Join(b.Names, ",")) // expect: sql-injection

	generic, _ := decode[Booking](r)
	db.Query("SELECT " + generic.Names[0]) // expect: sql-injection
}

func count(text string) int { return fleet.Count(text) }

func byNumber(seats uint) { db.Query(fmt.Sprint("SELECT ", seats)) }

func same(letter rune) rune { return letter }

func numbersButNotCharacters(r *http.Request) {
	given := r.FormValue("seats")
	byNumber(fleet.Seats(given))
	db.Query(fmt.Sprint("SELECT ", count(given)))
	var copied strings.Builder
	for _, letter := range given {
		copied.WriteRune(same(letter))
	}
	db.Query(copied.String()) // expect: sql-injection
	db.Query(regexp.MustCompile(`[^a-z]`).ReplaceAllString(given, ""))
}

func answersOfOtherSystems(r *http.Request, given httprouter.Params) {
	id := given.ByName("id")
	found, _ := fleet.Find(r.Context(), id)
	os.Open(found.Path) // expect-low: path-traversal
	_, rest, err := fleet.Split(id)
	os.Open(rest) // expect: path-traversal
	os.Open(err.Error())
}

type Tickets interface {
	Locate(ctx context.Context, id string) string
}

type mockTickets struct{ mock.Mock }

func (m *mockTickets) Locate(ctx context.Context, id string) string {
	return m.Called(ctx, id).Get(0).(string)
}

func mocksAnswerNothing(tickets Tickets, r *http.Request) {
	os.Open(tickets.Locate(r.Context(), r.FormValue("id")))
}

func copiedAddress(w http.ResponseWriter, r *http.Request) {
	address := *r.URL
	w.Header().Set("Link", address.Query().Encode())
	w.Header().Set("Link", address.Query().Get("next")) // expect: header-injection
}

func streams(w http.ResponseWriter, r *http.Request) {
	io.Copy(w, r.Body) // expect-low: xss
	w.Header().Set("Content-Type", "text/html")
	io.Copy(w, r.Body) // expect: xss
}

func uploads(r *http.Request) {
	_, upload, _ := r.FormFile("ticket")
	os.Create("tickets/" + upload.Filename)
	db.Query("SELECT " + upload.Filename) // expect: sql-injection
}
