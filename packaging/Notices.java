import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.regex.Pattern;
import java.util.zip.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.*;
import org.w3c.dom.*;

/**
 * Writes each shipped library's name, version, source and licence from its POM, and the licence
 * texts and notices from its jar. It fails if a library has no licence text.
 *
 * <p>usage: java packaging/Notices.java FILE, after Trim
 */
final class Notices {
  private static final Pattern LEGAL =
      Pattern.compile("(?i)(?!.*\\.class$)(META-INF/.*)?(LICEN[CS]E|NOTICE|COPYING)[^/]*");

  /** The whole text and nothing else, so that it can stand for every library under it. */
  private static final Pattern APACHE_TEXT =
      Pattern.compile(
          "(?s)\\s*Apache License\\s+Version 2\\.0.*\\[yyyy].*limitations under the"
              + " License\\.\\s*");

  private static final String RULE = "=".repeat(79);
  private static final XPath XPATH = XPathFactory.newInstance().newXPath();

  public static void main(String[] arguments) throws Exception {
    StringBuilder out =
        new StringBuilder("The libraries in share/kombridge/lib, and their licences\n");
    SortedSet<String> apache = new TreeSet<>(Comparator.comparing(String::length));
    SortedMap<Path, Path> jars = new TreeMap<>();
    for (String place :
        Files.readString(Path.of("target/whole.classpath")).split(File.pathSeparator)) {
      if (place.endsWith(".jar")) {
        jars.put(Path.of(place).getFileName(), Path.of(place));
      }
    }
    for (Path jar : jars.values()) {
      List<Node> poms = poms(jar);
      String group = first(poms, "groupId").get(0);
      String licences = String.join("; ", first(poms, "licenses/license/name"));
      Map<String, String> texts = texts(Path.of("target/lib").resolve(jar.getFileName()), group);
      texts.values().stream().filter(APACHE_TEXT.asMatchPredicate()).forEach(apache::add);
      if (licences.isEmpty()
          || !(licences.matches("[^;]*Apache[^;]*2\\.0")
              || texts.keySet().stream().anyMatch(name -> name.matches("(?i).*licen[cs]e.*")))) {
        throw new IOException(
            "%s has no licence text; add packaging/licences/%s.txt"
                .formatted(jar.getFileName(), group));
      }
      out.append(
          "\n%s\n%s\nLibrary: %s:%s\nVersion: %s\nSource:  %s\nLicence: %s\n"
              .formatted(
                  RULE,
                  jar.getFileName(),
                  group,
                  first(poms, "artifactId").get(0),
                  jar.getParent().getFileName(),
                  first(poms, "scm/url[not(contains(., '$'))]", "url").get(0),
                  licences));
      if (licences.contains("Apache")) {
        out.append("The Apache License 2.0 is at the end of this file.\n");
      }
      texts.values().removeIf(APACHE_TEXT.asMatchPredicate());
      texts.forEach((name, text) -> out.append("\n--- %s ---\n\n%s\n".formatted(name, text)));
    }
    Files.writeString(Path.of(arguments[0]), out + "\n" + RULE + "\n" + apache.first() + "\n");
  }

  /** The texts in a jar, and the one that is kept here for a group whose jars lack theirs. */
  private static Map<String, String> texts(Path shipped, String group) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (ZipFile jar = new ZipFile(shipped.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (LEGAL.matcher(entry.getName()).matches()) {
          texts.put(entry.getName(), new String(jar.getInputStream(entry).readAllBytes(), UTF_8));
        }
      }
    }
    Path kept = Path.of("packaging/licences", group + ".txt");
    if (Files.exists(kept)) {
      texts.put("licence", Files.readString(kept));
    }
    texts.replaceAll((name, text) -> text.replace("\r\n", "\n").stripTrailing());
    return texts;
  }

  /** The POM beside a jar in Maven's repository, and then each parent's. */
  private static List<Node> poms(Path jar) throws Exception {
    List<Node> poms = new ArrayList<>();
    poms.add(project(Path.of(jar.toString().replaceFirst("jar$", "pom"))));
    int depth = first(poms, "groupId", "parent/groupId").get(0).split("\\.").length + 3;
    Path repository = jar.resolve("../".repeat(depth)).normalize();
    for (Node pom = poms.get(0); !XPATH.evaluate("parent", pom).isEmpty(); poms.add(pom)) {
      pom =
          project(
              repository.resolve(
                  "%s/%s/%s/%2$s-%3$s.pom"
                      .formatted(
                          XPATH.evaluate("parent/groupId", pom).replace('.', '/'),
                          XPATH.evaluate("parent/artifactId", pom),
                          XPATH.evaluate("parent/version", pom))));
    }
    return poms;
  }

  private static Node project(Path pom) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(pom.toFile())
        .getDocumentElement();
  }

  /** The values in the nearest POM that has any at one of the paths. */
  private static List<String> first(List<Node> poms, String... paths) throws XPathException {
    for (Node pom : poms) {
      for (String path : paths) {
        List<String> values = new ArrayList<>();
        XPATH
            .evaluateExpression(path, pom, XPathNodes.class)
            .forEach(node -> values.add(node.getTextContent().strip()));
        if (!values.isEmpty()) {
          return values;
        }
      }
    }
    return List.of();
  }
}
