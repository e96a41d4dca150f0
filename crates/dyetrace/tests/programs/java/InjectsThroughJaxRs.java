import jakarta.ws.rs.*;
import jakarta.ws.rs.core.MediaType;
import java.io.*;
import javax.naming.directory.DirContext;
import javax.naming.ldap.Rdn;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

@Path("/crew")
class InjectsThroughJaxRs {
    private DirContext directory;

    @GET
    @Produces(MediaType.TEXT_HTML)
    public String find(@QueryParam("rank") String rank) throws Exception {
        directory.search("ou=crew", "(rank=" + rank + ")", null); // expect: ldap-injection
        directory.search("ou=crew", "(rank={0})", new Object[] {rank}, null);
        directory.search("ou=" + Rdn.escapeValue(rank), "(rank=*)", null);
        XPathFactory.newInstance().newXPath().compile("//crew[@rank='" + rank + "']"); // expect: xpath-injection
        return rank; // expect: xss
    }

    @POST
    public String load(String body) throws Exception {
        new ObjectInputStream(new ByteArrayInputStream(body.getBytes())).readObject(); // expect: unsafe-deserialization
        new Yaml().load(body); // expect: unsafe-deserialization
        new Yaml(new SafeConstructor()).load(body);
        DocumentBuilderFactory parsers = DocumentBuilderFactory.newInstance();
        parsers.newDocumentBuilder().parse(new ByteArrayInputStream(body.getBytes())); // expect: xxe
        parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        parsers.newDocumentBuilder().parse(new ByteArrayInputStream(body.getBytes()));
        return body;
    }
}
