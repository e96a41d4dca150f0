package ferries

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"

	"github.com/antchfx/xmlquery"
	"github.com/antchfx/xpath"
	"github.com/beevik/etree"
	"github.com/gin-gonic/gin"
	"github.com/go-ldap/ldap/v3"
	"github.com/labstack/echo/v4"
	"github.com/lestrrat-go/libxml2"
	"github.com/lestrrat-go/libxml2/parser"
	"gopkg.in/yaml.v3"
)

func directory(conn *ldap.Conn, r *http.Request) {
	name := r.FormValue("name")
	ldap.NewSearchRequest("dc=crew", 2, 0, 0, 0, false, "(uid="+name+")", nil, nil) // expect: ldap-injection
	conn.Search(ldap.NewSearchRequest("dc=crew", 2, 0, 0, 0, false, "(uid="+ldap.EscapeFilter(name)+")", nil, nil))
}

func directoryWithGin(conn *ldap.Conn, c *gin.Context) {
	conn.Search(&ldap.SearchRequest{Filter: fmt.Sprintf("(uid=%s)", c.Query("name"))}) // expect: ldap-injection
	conn.Search(&ldap.SearchRequest{Filter: "(uid=*)", Attributes: c.QueryArray("show")})
}

func directoryWithEcho(c echo.Context) {
	ldap.NewDelRequest("uid="+c.Param("name")+",dc=crew", nil) // expect: ldap-injection
	ldap.NewDelRequest("uid="+ldap.EscapeDN(c.Param("name"))+",dc=crew", nil)
}

func timetable(doc *xmlquery.Node, r *http.Request) {
	xmlquery.Find(doc, "//ferry[@port='"+r.FormValue("port")+"']") // expect: xpath-injection
	sent, _ := xmlquery.Parse(r.Body)
	xmlquery.Find(sent, "//ferry")
}

func timetableWithGin(c *gin.Context) {
	xpath.Compile("//ferry[" + c.Query("number") + "]") // expect: xpath-injection
	number, _ := strconv.Atoi(c.Query("number"))
	xpath.Compile(fmt.Sprintf("//ferry[%d]", number))
}

func timetableWithEcho(doc *etree.Document, c echo.Context) {
	kind := c.QueryParam("kind")
	doc.FindElements("//" + kind) // expect: xpath-injection
	if kind == "ferry" || kind == "barge" {
		doc.FindElements("//" + kind)
	}
}

func decoded(r *http.Request, saved *os.File) {
	var booking any
	gob.NewDecoder(r.Body).Decode(&booking) // expect: unsafe-deserialization
	gob.NewDecoder(saved).Decode(&booking)
	json.NewDecoder(r.Body).Decode(&booking)
}

func decodedWithGin(c *gin.Context) {
	var booking any
	data, _ := c.GetRawData()
	gob.NewDecoder(bytes.NewReader(data)).Decode(&booking) // expect: unsafe-deserialization
	yaml.Unmarshal(data, &booking)
}

func decodedWithEcho(c echo.Context) error {
	var booking any
	c.Bind(&booking)
	return gob.NewDecoder(c.Request().Body).Decode(&booking) // expect: unsafe-deserialization
}

func entities(r *http.Request) {
	data, _ := io.ReadAll(r.Body)
	parser.New(parser.XMLParseNoEnt).Parse(data) // expect: xxe
	parser.New().Parse(data)
	var booking any
	xml.Unmarshal(data, &booking)
}

func entitiesWithGin(c *gin.Context) {
	libxml2.ParseString(c.PostForm("xml"), parser.XMLParseNoBlanks|parser.XMLParseNoEnt) // expect: xxe
	libxml2.ParseString(c.PostForm("xml"), parser.XMLParseNoBlanks)
}

func entitiesWithEcho(c echo.Context) {
	libxml2.ParseReader(c.Request().Body, parser.XMLParseDTDLoad) // expect: xxe
	libxml2.ParseReader(c.Request().Body)
}
