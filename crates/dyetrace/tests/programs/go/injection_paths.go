package ferries

import (
	"errors"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gin-gonic/gin"
	"github.com/go-chi/chi/v5"
	"github.com/labstack/echo/v4"
)

const tickets = "/srv/tickets"

func standard(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("name")
	os.ReadFile(filepath.Join(tickets, name))            // expect: path-traversal
	os.Remove(filepath.Clean(tickets + "/" + name))      // expect: path-traversal
	os.Open(tickets + r.URL.Path)                        // expect: path-traversal
	http.ServeFile(w, r, chi.URLParam(r, "name"))        // expect: path-traversal
	os.WriteFile(tickets+"/last", []byte(name), 0o600)
	os.ReadFile(filepath.Join(tickets, filepath.Base(name)))
	os.ReadFile(filepath.Join(tickets, path.Clean("/"+name)))
	root, _ := os.OpenRoot(tickets)
	root.Open(name)
}

func withGin(c *gin.Context) {
	c.File(tickets + "/" + c.Param("name")) // expect: path-traversal
	upload, _ := c.FormFile("ticket")
	c.SaveUploadedFile(upload, tickets+"/"+c.PostForm("folder")) // expect: path-traversal
	c.SaveUploadedFile(upload, tickets+"/last")
	c.FileAttachment(tickets+"/last", c.Query("as"))
}

func withEcho(c echo.Context) error {
	name := c.QueryParam("name")
	if strings.Contains(name, "..") {
		return c.Attachment(name, "ticket") // expect: path-traversal
	}
	return c.File(filepath.Join(tickets, name))
}

func within(name string) (string, error) {
	full := filepath.Join(tickets, name)
	if !strings.HasPrefix(full, tickets+"/") {
		return "", errors.New("outside")
	}
	return full, nil
}

func checked(r *http.Request) {
	name := r.FormValue("name")
	if filepath.IsLocal(name) {
		os.Open(filepath.Join(tickets, name))
	}
	if !regexp.MustCompile(`\.\.`).MatchString(name) {
		os.Open(filepath.Join(tickets, name))
	}
	if joined := tickets + "/" + name; strings.HasPrefix(joined, tickets) {
		os.Open(joined) // expect: path-traversal
	}
	if full, err := filepath.Abs(tickets + "/" + name); err == nil && strings.HasPrefix(full, tickets+"/") {
		os.Open(full)
	}
	full := filepath.Join(tickets, name)
	if relative, err := filepath.Rel(tickets, full); err == nil && !strings.HasPrefix(relative, "..") {
		os.Open(full)
	}
	if safe, err := within(name); err == nil {
		os.Open(safe)
	}
}

func below(base, name string) (string, error) {
	given := base + "/" + name
	absolute, _ := filepath.Abs(given)
	relative, err := filepath.Rel(base, absolute)
	if err != nil || strings.HasPrefix(relative, ".."+string(os.PathSeparator)) {
		os.Remove(given) // expect: path-traversal
		return "", errors.New("outside")
	}
	return given, nil
}

func checkedOnceResolved(r *http.Request) {
	safe, _ := below(os.Getenv("TICKETS"), r.FormValue("name"))
	os.Open(safe)
}

func find(name string) (int, error) {
	if !filepath.IsLocal(name) {
		return 0, errors.New("outside")
	}
	return 1, nil
}

func checkedByAFunctionWithSeveralResults(r *http.Request) {
	name := r.FormValue("name")
	if _, err := find(name); err != nil {
		os.Open(name) // expect: path-traversal
		return
	}
	os.Open(name)
}
