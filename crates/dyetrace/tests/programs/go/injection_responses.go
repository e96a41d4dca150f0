package ferries

import (
	"encoding/json"
	"fmt"
	"html"
	"html/template"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strings"
	text "text/template"

	"github.com/gin-gonic/gin"
	"github.com/labstack/echo/v4"
	"github.com/microcosm-cc/bluemonday"
)

var (
	escaping = template.Must(template.New("page").Parse("<p>{{.}}</p>"))
	verbatim = text.Must(text.New("page").Parse("<p>{{.}}</p>"))
)

func page(w http.ResponseWriter, r *http.Request) {
	port := r.FormValue("port")
	fmt.Fprintf(w, "<h1>%s</h1>", port)      // expect: xss
	w.Write([]byte(port))                    // expect: xss
	io.WriteString(w, "no "+r.URL.Path)      // expect: xss
	verbatim.Execute(w, port)                // expect: xss
	escaping.Execute(w, template.HTML(port)) // expect: xss
	escaping.Execute(w, port)
	fmt.Fprintf(w, "<h1>%s</h1>", html.EscapeString(port))
	fmt.Fprint(w, bluemonday.UGCPolicy().Sanitize(port))
	json.NewEncoder(w).Encode(port)
	http.Error(w, port, http.StatusNotFound)
}

func plainText(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	fmt.Fprint(w, r.FormValue("port"))
}

func pageWithGin(c *gin.Context) {
	port := c.Query("port")
	c.Data(200, "text/html; charset=utf-8", []byte(port)) // expect: xss
	c.Writer.WriteString(port)                            // expect: xss
	c.Data(200, "text/csv", []byte(port))
	c.String(200, "%s", port)
	c.JSON(200, gin.H{"port": port})
	c.HTML(200, "page.html", gin.H{"port": port})
	c.Header("Content-Type", "text/html")
	c.String(200, "%s", port) // expect: xss
}

func pageWithEcho(c echo.Context) error {
	port := c.Param("port")
	c.HTML(200, "<h1>"+port+"</h1>")               // expect: xss
	c.Blob(200, echo.MIMETextHTML, []byte(port))   // expect: xss
	c.HTML(200, template.HTMLEscapeString(port))
	return c.String(200, port)
}

func headers(w http.ResponseWriter, r *http.Request) {
	name := r.FormValue("name")
	w.Header().Set("Content-Disposition", "attachment; filename="+name) // expect: header-injection
	w.Header()["Ticket"] = []string{name}                               // expect: header-injection
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	w.Header().Add("Ticket", url.QueryEscape(name))
	if !strings.ContainsAny(name, "\r\n") {
		w.Header().Set("Ticket", name)
	}
	w.Header().Set("Trace", r.Header.Get("Trace"))
}

func headersWithGin(c *gin.Context) {
	c.Header("Ticket", c.Query("name")) // expect: header-injection
	c.Header("Ticket", url.PathEscape(c.Query("name")))
}

func headersWithEcho(c echo.Context) error {
	c.Response().Header().Set("Ticket", c.QueryParam("name")) // expect: header-injection
	c.Response().Header().Set("Ticket", strings.ReplaceAll(c.QueryParam("name"), "\n", ""))
	return nil
}
