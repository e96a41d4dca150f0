package ferries

import (
	"database/sql"
	"net/http"

	sq "github.com/Masterminds/squirrel"
	"github.com/jmoiron/sqlx"
	"xorm.io/builder"
	"xorm.io/xorm"
)

var statements = sq.StatementBuilder.PlaceholderFormat(sq.Dollar)

func containing(text string) (string, any) { return "port LIKE ?", "%" + text + "%" }

func withSquirrel(db *sql.DB, r *http.Request) {
	port := r.FormValue("port")
	either := sq.Or{sq.Eq{"port": port}, sq.Expr(containing(port))}
	text, bound, _ := statements.Select("*").From("ferries").Where(either).Limit(9).ToSql()
	db.Query(text, bound...)
	statements.Update("ferries").Set("port", port)
	statements.Update("ferries").Set(port, "Oban")        // expect: sql-injection
	statements.Select("*").LeftJoin(port + " USING (id)") // expect: sql-injection
}

func withXORM(session *xorm.Session, r *http.Request) {
	port := r.FormValue("port")
	session.Where(builder.Eq{"port": port}.And(builder.Like{"name", port}))
	session.Where(builder.Expr("port = " + port)) // expect: sql-injection
	session.OrderBy(port)                         // expect: sql-injection
}

func withSQLX(db *sqlx.DB, r *http.Request) {
	text, bound, _ := sqlx.In("SELECT * FROM ferries WHERE port IN (?)", r.Form["port"])
	db.Query(db.Rebind(text), bound...)
	text, bound, _ = sqlx.In("SELECT * FROM " + r.FormValue("table"))
	db.Query(db.Rebind(text), bound...) // expect: sql-injection
}
