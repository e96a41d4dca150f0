package ferries

import (
	"net/http"
	"strconv"

	"github.com/alexedwards/scs/v2"
	ginsessions "github.com/gin-contrib/sessions"
	"github.com/gin-gonic/gin"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo-contrib/session"
	"github.com/labstack/echo/v4"
)

var (
	store   = sessions.NewCookieStore(nil)
	manager = scs.New()
)

func standard(w http.ResponseWriter, r *http.Request) {
	visit, _ := store.Get(r, "visit")
	visit.Values["role"] = r.FormValue("role") // expect: trust-boundary
	visit.Values["role"] = "guest"
	manager.Put(r.Context(), "role", r.FormValue("role")) // expect: trust-boundary
	manager.Put(r.Context(), "role", "guest")
}

func withGin(c *gin.Context) {
	visit := ginsessions.Default(c)
	visit.Set("deck", c.Query("deck")) // expect: trust-boundary
	deck, _ := strconv.Atoi(c.Query("deck"))
	visit.Set("deck", deck)
}

func withEcho(c echo.Context) error {
	visit, _ := session.Get("visit", c)
	language := c.QueryParam("language")
	if language == "en" || language == "gd" {
		visit.Values["language"] = language
	}
	visit.Values["language"] = language // expect: trust-boundary
	return nil
}
