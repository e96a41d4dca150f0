import java.io.*;
import java.nio.file.*;
import java.sql.*;
import java.util.*;
import java.util.regex.Pattern;
import javax.servlet.http.*;
import org.owasp.encoder.Encode;

class InjectsThroughServlets extends HttpServlet {
    private static final Set<String> COLUMNS = Set.of("name", "port");
    private static final Pattern WORD = Pattern.compile("^[a-z]+$");
    private static final Path ROOT = Paths.get("/srv/charts");

    void sql(HttpServletRequest in, Connection db) throws Exception {
        String port = in.getParameter("port");
        db.createStatement().execute("SELECT 1 FROM ferries WHERE port = '" + port + "'"); // expect: sql-injection
        db.prepareStatement("SELECT 1 FROM ferries WHERE port = ?").setString(1, port);
        db.prepareStatement("SELECT 1 FROM ferries LIMIT " + Integer.parseInt(in.getParameter("n")));
        db.prepareStatement("SELECT 1 FROM ferries WHERE port = " + Encode.forHtml(port)); // expect: sql-injection
        if (WORD.matcher(port).matches()) db.prepareStatement("SELECT 1 FROM " + port);
        if (port.matches(".*")) db.prepareStatement("SELECT 1 FROM " + port); // expect: sql-injection
        if ("name".equals(port)) db.prepareStatement("SELECT 1 FROM " + port);
        if (!COLUMNS.contains(port)) throw new IllegalArgumentException();
        db.prepareStatement("SELECT 1 FROM ferries ORDER BY " + port);
    }

    static void runIfKnown(String program) throws IOException {
        if (program.equals("uptime")) Runtime.getRuntime().exec(program);
    }

    void commands(HttpServletRequest in) throws Exception {
        String host = in.getHeader("X-Host");
        Runtime.getRuntime().exec("ping " + host); // expect: command-injection
        new ProcessBuilder("ping", host).start();
        new ProcessBuilder(List.of("sh", "-c", "ping " + host)).start(); // expect: command-injection
        Runtime.getRuntime().exec(new String[] {host, "-v"}); // expect: command-injection
        Runtime.getRuntime().exec("ping", new String[] {"TARGET=" + host});
        runIfKnown(host);
    }

    void files(HttpServletRequest in) throws Exception {
        String chart = in.getCookies()[0].getValue();
        new FileInputStream(new File("/srv/charts", chart)); // expect: path-traversal
        new FileInputStream(new File(chart).getName());
        Files.readAllBytes(ROOT.resolve(chart)); // expect: path-traversal
        if (!chart.contains("..")) new FileReader("/srv/charts/" + chart);
        Path resolved = ROOT.resolve(chart).normalize();
        if (!resolved.startsWith(ROOT)) return;
        Files.delete(resolved);
    }

    void responses(HttpServletRequest in, HttpServletResponse out) throws Exception {
        String next = in.getParameter("next");
        PrintWriter page = out.getWriter();
        page.println("<p>" + next); // expect: xss
        page.println("<p>" + Encode.forHtml(next));
        out.sendRedirect(next); // expect: open-redirect
        out.sendRedirect("/ferries?next=" + next);
        out.setHeader("X-Next", next); // expect: header-injection
        out.setHeader("X-Next", java.net.URLEncoder.encode(next, "UTF-8"));
        in.getSession().setAttribute("next", next); // expect: trust-boundary
        in.getSession().setAttribute("page", Long.valueOf(in.getParameter("page")));
        out.setContentType("application/json");
        out.getWriter().write(next);
    }
}
