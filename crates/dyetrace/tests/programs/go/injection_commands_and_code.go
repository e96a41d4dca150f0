package ferries

import (
	"html"
	"html/template"
	"net"
	"net/http"
	"os/exec"
	"strings"
	"syscall"

	"al.essio.dev/pkg/shellescape"
	"github.com/dop251/goja"
	"github.com/expr-lang/expr"
	"github.com/gin-gonic/gin"
	"github.com/labstack/echo/v4"
	lua "github.com/yuin/gopher-lua"
)

func commands(w http.ResponseWriter, r *http.Request) {
	host := r.FormValue("host")
	exec.Command(host).Run()                                        // expect: command-injection
	exec.Command("sh", "-c", "ping "+host).Run()                    // expect: command-injection
	exec.CommandContext(r.Context(), "/bin/bash", "-c", host).Run() // expect: command-injection
	exec.Command("sh", "-c", "ping "+html.EscapeString(host)).Run() // expect: command-injection
	exec.Command("ping", "-c", host).Run()
	exec.Command("sh", "-c", `ping "$1"`, "sh", host).Run()
	exec.Command("sh", "-c", "ping "+shellescape.Quote(host)).Run()
	if net.ParseIP(host) == nil {
		return
	}
	exec.Command("sh", "-c", "ping "+host).Run()
}

func commandsWithGin(c *gin.Context) {
	words := strings.Fields(c.PostForm("line"))
	exec.Command(words[0], words[1:]...).Run() // expect: command-injection
	exec.Command("echo", words...).Run()
	options := []string{"-c", c.GetHeader("Job")}
	exec.Command("sh", options...).Run() // expect: command-injection
}

func commandsWithEcho(c echo.Context) error {
	job := c.FormValue("job")
	if job == "timetable" {
		return exec.Command(job).Run()
	}
	command := &exec.Cmd{Path: job}
	command.Run()                                                  // expect: command-injection
	return syscall.Exec("/bin/sh", []string{"sh", "-c", job}, nil) // expect: command-injection
}

func code(w http.ResponseWriter, r *http.Request) {
	given := r.PostFormValue("text")
	template.New("page").Parse("Hello " + given) // expect: code-injection
	template.Must(template.New("page").Parse("Hello {{.}}")).Execute(w, given)
	exec.Command("python3", "-c", given).Run() // expect: code-injection
	exec.Command("python3", "report.py", given).Run()
}

func codeWithGin(c *gin.Context) {
	vm := goja.New()
	vm.RunString(c.Query("script")) // expect: code-injection
	vm.Set("port", c.Query("port"))
	vm.RunString("fare(port)")
}

func codeWithEcho(c echo.Context) error {
	expr.Eval(c.QueryParam("rule"), nil) // expect: code-injection
	expr.Eval("port == 'Oban'", map[string]any{"port": c.QueryParam("port")})
	return lua.NewState().DoString(c.FormValue("script")) // expect: code-injection
}
