package ferries

import (
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"

	"github.com/gin-gonic/gin"
	"github.com/go-resty/resty/v2"
	"github.com/labstack/echo/v4"
)

const tides = "https://tides.example"

var (
	mirror  = os.Getenv("MIRROR")
	allowed = map[string]bool{"tides.example": true}
)

func fetched(w http.ResponseWriter, r *http.Request) {
	feed := r.FormValue("feed")
	http.Get(feed)                                       // expect: ssrf
	http.Get(tides + feed)                               // expect: ssrf
	http.NewRequest("GET", "https://"+feed+"/now", nil)  // expect: ssrf
	net.Dial("tcp", feed)                                // expect: ssrf
	http.Get((&url.URL{Scheme: "https", Host: feed}).String()) // expect: ssrf
	http.Get((&url.URL{Scheme: "https", Host: "tides.example", Path: feed}).String())
	http.Get(tides + "/feeds/" + feed)
	http.Get(fmt.Sprintf("%s/feeds/%s", mirror, feed))
	http.Post(tides, "text/plain", r.Body)
	joined, _ := url.JoinPath(tides, feed)
	http.Get(joined)

	fixed, _ := url.Parse(tides)
	fixed.RawQuery = "feed=" + feed
	http.Get(fixed.String())
}

func fetchedWithGin(c *gin.Context) {
	feed := c.Query("feed")
	resty.New().R().Get(feed) // expect: ssrf
	resty.New().R().SetQueryParam("feed", feed).Get(tides)
	parsed, err := url.Parse(feed)
	if err != nil || parsed.Scheme != "https" {
		return
	}
	http.Get(parsed.String()) // expect: ssrf
	if parsed.Host == "tides.example" {
		http.Get(feed)
	}
	if allowed[parsed.Hostname()] {
		http.Get(parsed.String())
	}
}

func fetchedWithEcho(c echo.Context) error {
	feed := c.QueryParam("feed")
	if strings.HasPrefix(feed, tides) {
		http.NewRequestWithContext(c.Request().Context(), "GET", feed, nil) // expect: ssrf
	}
	if strings.HasPrefix(feed, tides+"/") {
		http.DefaultClient.Get(feed)
	}
	return nil
}

func redirected(w http.ResponseWriter, r *http.Request) {
	next := r.URL.Query().Get("next")
	http.Redirect(w, r, next, http.StatusFound)        // expect: open-redirect
	http.Redirect(w, r, "/"+next, http.StatusFound)    // expect: open-redirect
	http.Redirect(w, r, r.Referer(), http.StatusFound) // expect: open-redirect
	w.Header().Set("Location", next)                   // expect: open-redirect
	http.Redirect(w, r, "/ports/"+next, http.StatusFound)
	http.Redirect(w, r, r.URL.Path+"/", http.StatusFound)
}

func isLocal(target string) bool {
	return strings.HasPrefix(target, "/") && !strings.HasPrefix(target, "//")
}

func redirectedWithGin(c *gin.Context) {
	next := c.Query("next")
	c.Redirect(http.StatusFound, next) // expect: open-redirect
	if !isLocal(next) {
		next = "/"
	}
	c.Redirect(http.StatusFound, next)
}

func redirectedWithEcho(c echo.Context) error {
	next := c.FormValue("next")
	c.Redirect(http.StatusFound, "/login?next="+url.QueryEscape(next))
	return c.Redirect(http.StatusFound, next) // expect: open-redirect
}
