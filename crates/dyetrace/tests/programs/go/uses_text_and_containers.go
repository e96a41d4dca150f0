package clinic

import (
	"bufio"
	"bytes"
	"cmp"
	"container/list"
	"encoding/base64"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"log"
	"maps"
	"net/url"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync/atomic"
	"text/template"
)

func changedText(ssn string) {
	line := "id " + ssn
	log.Println(strings.Contains(line, "-"), strings.Index(line, "-"), strings.Map(nil, "none"))
	log.Println(strings.ToUpper(line))                             // expect: pii-in-logs
	log.Println(strings.TrimSpace(line))                           // expect: pii-in-logs
	log.Println(strings.TrimPrefix(line, "id"))                    // expect: pii-in-logs
	log.Println(strings.ReplaceAll("id ?", "?", line))             // expect: pii-in-logs
	log.Println(strings.NewReplacer("-", "").Replace(line))        // expect: pii-in-logs
	log.Println(strings.Map(nil, line))                            // expect: pii-in-logs
	log.Println(strconv.Quote(line))                               // expect: pii-in-logs
	log.Println(html.EscapeString(line))                           // expect: pii-in-logs
	log.Println(url.QueryEscape(line))                             // expect: pii-in-logs
	log.Println(filepath.Base(line))                               // expect: pii-in-logs
	log.Println(base64.StdEncoding.EncodeToString([]byte(line)))   // expect: pii-in-logs
	log.Println(regexp.MustCompile("-").ReplaceAllString(line, "")) // expect: pii-in-logs
	log.Println(cmp.Or("", line))                                  // expect: pii-in-logs
	log.Println(errors.Join(nil, errors.New(line)))                // expect: pii-in-logs
}

func partsOfText(ssn string) {
	line := "id " + ssn
	log.Println(strings.Split(line, " ")[1])                  // expect: pii-in-logs
	log.Println(strings.Join(strings.Fields(line), ""))       // expect: pii-in-logs
	log.Println(regexp.MustCompile(`\d+`).FindString(line))   // expect: pii-in-logs
	_, after, found := strings.Cut(line, " ")
	log.Println(found)
	log.Println(after) // expect: pii-in-logs
	_, name := filepath.Split(line)
	log.Println(name) // expect: pii-in-logs
}

func readersAndWriters(ssn string) {
	line := "id " + ssn
	all, _ := io.ReadAll(io.LimitReader(strings.NewReader(line), 9))
	log.Println(string(all)) // expect: pii-in-logs

	scanner := bufio.NewScanner(bytes.NewBufferString(line))
	log.Println(scanner.Scan())
	log.Println(scanner.Text()) // expect: pii-in-logs

	into := make([]byte, 64)
	strings.NewReader(line).Read(into)
	log.Println(string(into)) // expect: pii-in-logs

	var table, page, encoded bytes.Buffer
	csv.NewWriter(&table).Write([]string{line})
	template.Must(template.New("").Parse("{{.}}")).Execute(&page, line)
	json.NewEncoder(&encoded).Encode(line)
	log.Println(table.String())   // expect: pii-in-logs
	log.Println(page.String())    // expect: pii-in-logs
	log.Println(encoded.String()) // expect: pii-in-logs
	table.Reset()
	table.WriteString("none")
	log.Println(table.Len())

	var scanned string
	fmt.Sscan(line, &scanned)
	log.Println(scanned) // expect: pii-in-logs
}

func containers(ssn string) {
	line := "id " + ssn
	pair := []string{"none", line}
	log.Println(slices.Clone(pair)[0], slices.Contains(pair, ""))
	log.Println(slices.Concat(pair, nil)) // expect: pii-in-logs
	sort.Strings(pair)
	log.Println(pair[0]) // expect: pii-in-logs

	byKey := map[string]string{"a": line}
	log.Println(slices.Sorted(maps.Keys(byKey)))
	log.Println(slices.Collect(maps.Values(byKey))) // expect: pii-in-logs

	queue := list.New()
	queue.PushBack(line)
	log.Println(queue.Front().Value) // expect: pii-in-logs

	var latest atomic.Value
	latest.Store(line)
	log.Println(latest.Load()) // expect: pii-in-logs

	fields := reflect.ValueOf(struct{ Left, Right string }{Right: line})
	log.Println(fields.FieldByName("Left").String())
	log.Println(fields.FieldByName("Right").String()) // expect: pii-in-logs
}
