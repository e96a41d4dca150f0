package ferries

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	sq "github.com/Masterminds/squirrel"
	"github.com/gin-gonic/gin"
	"github.com/gorilla/mux"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jmoiron/sqlx"
	"github.com/labstack/echo/v4"
	"github.com/lib/pq"
	"gorm.io/gorm"
)

type Ferry struct {
	Port  string
	Seats int
}

type server struct {
	db   *sql.DB
	x    *sqlx.DB
	pool *pgxpool.Pool
	orm  *gorm.DB
}

func (s *server) standard(w http.ResponseWriter, r *http.Request) {
	port := r.URL.Query().Get("port")
	s.db.Query("SELECT * FROM ferries WHERE port = '" + port + "'")                // expect: sql-injection
	s.db.ExecContext(r.Context(), fmt.Sprintf("DROP TABLE %s", mux.Vars(r)["id"])) // expect: sql-injection
	s.db.Query("SELECT * FROM ferries WHERE port = ?", port)
	s.db.Query("SELECT * FROM " + pq.QuoteIdentifier(port))

	var text strings.Builder
	text.WriteString("SELECT * FROM ferries ORDER BY ")
	text.WriteString(r.Header.Get("Order"))
	s.db.Prepare(text.String()) // expect: sql-injection

	var wanted Ferry
	json.NewDecoder(r.Body).Decode(&wanted)
	s.db.Query(fmt.Sprintf("SELECT * FROM ferries WHERE seats > %v", wanted.Seats))
	s.db.Query(fmt.Sprintf("SELECT * FROM ferries WHERE port = '%v'", wanted.Port)) // expect: sql-injection
}

func (s *server) withGin(c *gin.Context) {
	port, found := c.Query("port"), []Ferry{}
	s.orm.Where("port = '" + port + "'").Find(&found) // expect: sql-injection
	s.orm.Order(c.DefaultQuery("by", "port"))         // expect: sql-injection
	s.orm.First(&found, c.Param("id"))                // expect: sql-injection
	s.orm.Where("port = ?", port).Find(&found)
	s.orm.Where(&Ferry{Port: port}).Find(&found)
	s.orm.Where(map[string]any{"port": port}).Find(&found)

	var wanted Ferry
	if err := c.ShouldBindJSON(&wanted); err != nil {
		return
	}
	s.orm.Where(&wanted).Find(&found)
	s.orm.Raw("SELECT * FROM " + wanted.Port) // expect: sql-injection
}

func (s *server) withEcho(c echo.Context) error {
	port, ctx, found := c.QueryParam("port"), c.Request().Context(), []Ferry{}
	s.x.Select(&found, "SELECT * FROM "+port) // expect: sql-injection
	s.x.Select(&found, "SELECT * FROM ferries WHERE port = $1", port)
	s.pool.Query(ctx, "SELECT * FROM "+c.Param("table")) // expect: sql-injection
	s.pool.Query(ctx, "SELECT * FROM ferries WHERE port = $1", port)

	text, bound, _ := sq.Select("*").From("ferries").Where(sq.Eq{"port": port}).ToSql()
	s.db.Query(text, bound...)
	sq.Select("*").From("ferries").OrderBy(port) // expect: sql-injection
	return nil
}

type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

func behindAnInterface(q querier, r *http.Request) {
	q.QueryContext(r.Context(), "SELECT * FROM "+r.FormValue("table")) // expect: sql-injection
}

var (
	word     = regexp.MustCompile(`^\w+$`)
	columns  = map[string]bool{"port": true, "seats": true}
	spelling = map[string]string{"harbour": "port"}
)

func validate(column string) error {
	if !word.MatchString(column) {
		return errors.New("not a column")
	}
	return nil
}

func (s *server) guarded(r *http.Request) {
	const start = "SELECT * FROM ferries ORDER BY "
	by := r.FormValue("by")
	if number, err := strconv.Atoi(by); err == nil {
		s.db.Query(start + fmt.Sprint(number))
		s.db.Query(start + by)
	}
	if columns[by] {
		s.db.Query(start + by)
	}
	if _, isKnown := columns[by]; isKnown {
		s.db.Query(start + by)
	}
	s.db.Query(start + spelling[by])
	if slices.Contains([]string{"port", "seats"}, by) {
		s.db.Query(start + by)
	}
	switch by {
	case "port", "seats":
		s.db.Query(start + by)
	default:
		s.db.Query(start + by) // expect: sql-injection
	}
	if matches, _ := regexp.MatchString(`^\w+$`, by); matches {
		s.db.Query(start + by)
	}
	if matches, _ := regexp.MatchString(`\w+`, by); matches {
		s.db.Query(start + by) // expect: sql-injection
	}
	if err := validate(by); err != nil {
		s.db.Query(start + by) // expect: sql-injection
		return
	}
	s.db.Query(start + by)
}

func (s *server) defaulted(r *http.Request) {
	direction := r.FormValue("direction")
	if direction != "asc" && direction != "desc" {
		direction = "asc"
	}
	s.db.Query("SELECT * FROM ferries ORDER BY port " + direction)
}
