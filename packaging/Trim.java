import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.nio.file.*;
import java.time.LocalDateTime;
import java.util.*;
import java.util.function.Predicate;
import java.util.jar.*;
import java.util.regex.*;
import java.util.stream.Stream;
import java.util.zip.*;

/**
 * Fills target/lib with the libraries that are shipped. Those of the given groups lose every class
 * that no other shipped class names, directly or through others. A class is kept whole or not at
 * all, so code that handles errors or rare input is kept with the rest.
 *
 * <p>usage: java packaging/Trim.java GROUP,... CLASS_PATH
 */
final class Trim {
  private static final Path LIB = Path.of("target/lib");

  /** What the .deb has in place of the files of the same names in {@link #LIB}. */
  private static final Path DEBIAN_LIB = Path.of("target/debian-lib");

  /** A class with its form for each release of Java, and the list of its providers. */
  private static final Pattern OF_A_CLASS =
      Pattern.compile("META-INF/services/(.+)|(?:META-INF/versions/\\d+/)?(.+)\\.class");

  /**
   * A class file has names as plain bytes: as they are, after the L of a descriptor, or with dots
   * in a string for Class.forName. A word that only looks like one does no harm.
   */
  private static final Pattern NAME = Pattern.compile("(?:org|com|net)[./][\\w./$]++");

  private static final Pattern SIGNATURE = Pattern.compile("META-INF/[^/]+\\.(SF|RSA|DSA|EC)");
  private static final Pattern NOT_FOR_DEBIAN = Pattern.compile("org/sqlite/native/(?!Linux/).+");

  public static void main(String[] arguments) throws IOException {
    List<Path> classPath = Stream.of(arguments[1].split(File.pathSeparator)).map(Path::of).toList();
    Predicate<Path> trimmed =
        jar ->
            Stream.of(arguments[0].split(","))
                .anyMatch(group -> folderOfGroup(jar).endsWith(group.replace('.', '/')));
    Set<String> reached = reached(classPath, trimmed);

    Map<Path, byte[]> shipped = new HashMap<>();
    for (Path jar : classPath.stream().filter(Files::isRegularFile).toList()) {
      shipped.put(
          LIB.resolve(jar.getFileName()),
          trimmed.test(jar)
              ? without(
                  jar,
                  entry -> classOf(entry).filter(name -> !reached.contains(name)).isPresent(),
                  "the classes and service providers that kombridge does not use")
              : Files.readAllBytes(jar));
      if (jar.getFileName().toString().startsWith("sqlite-jdbc")) {
        shipped.put(
            DEBIAN_LIB.resolve(jar.getFileName()),
            without(
                jar,
                NOT_FOR_DEBIAN.asMatchPredicate(),
                "the native libraries for other systems than Linux with glibc"));
      }
    }
    write(shipped);
    Files.writeString(Path.of("target/whole.classpath"), arguments[1]);
  }

  /** In Maven's repository, a jar lies in GROUP/ARTIFACT/VERSION. */
  private static Path folderOfGroup(Path jar) {
    return jar.resolve("../../..").normalize();
  }

  private static Optional<String> classOf(String entry) {
    Matcher name = OF_A_CLASS.matcher(entry);
    return name.matches()
        ? Optional.of(name.group(name.group(1) == null ? 2 : 1).replace('.', '/'))
        : Optional.empty();
  }

  /** The trimmed libraries' classes that the rest of the class path leads to. */
  private static Set<String> reached(List<Path> classPath, Predicate<Path> trimmed)
      throws IOException {
    Map<String, List<byte[]>> candidates = new HashMap<>();
    Deque<byte[]> unread = new ArrayDeque<>();
    for (Path place : classPath) {
      boolean root = !trimmed.test(place);
      entries(place, entry -> classOf(entry).isPresent())
          .forEach(
              (entry, bytes) -> {
                String name = classOf(entry).orElseThrow();
                (root ? unread : candidates.computeIfAbsent(name, any -> new ArrayList<>()))
                    .add(bytes);
              });
    }
    Set<String> reached = new HashSet<>();
    while (!unread.isEmpty()) {
      for (Matcher word = NAME.matcher(new String(unread.pop(), ISO_8859_1)); word.find(); ) {
        String name = word.group().replace('.', '/');
        if (candidates.containsKey(name) && reached.add(name)) {
          unread.addAll(candidates.get(name));
        }
      }
    }
    return reached;
  }

  /** The wanted files of a jar or a folder, by name. */
  private static Map<String, byte[]> entries(Path place, Predicate<String> wanted)
      throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    if (Files.isDirectory(place)) {
      try (Stream<Path> files = Files.walk(place)) {
        for (Path file : files.filter(each -> wanted.test(each.toString())).toList()) {
          entries.put(place.relativize(file).toString(), Files.readAllBytes(file));
        }
      }
      return entries;
    }
    try (ZipFile jar = new ZipFile(place.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        if (!entry.isDirectory() && wanted.test(entry.getName())) {
          entries.put(entry.getName(), jar.getInputStream(entry).readAllBytes());
        }
      }
    }
    return entries;
  }

  /**
   * A copy that says how it was changed, as the Apache License asks. It is not signed, since it is
   * no longer what its makers signed. Only a cryptographic provider needs that, and none is used.
   */
  private static byte[] without(Path jar, Predicate<String> unwanted, String what)
      throws IOException {
    Map<String, byte[]> kept = entries(jar, unwanted.or(SIGNATURE.asMatchPredicate()).negate());
    Manifest manifest = new Manifest(new ByteArrayInputStream(kept.remove(JarFile.MANIFEST_NAME)));
    manifest.getEntries().clear();
    ByteArrayOutputStream mainSection = new ByteArrayOutputStream();
    manifest.write(mainSection);

    Map<String, byte[]> all = new LinkedHashMap<>();
    all.put(JarFile.MANIFEST_NAME, mainSection.toByteArray());
    all.put(
        "META-INF/NOTICE-kombridge",
        "This jar has been changed for kombridge. It lacks any signature, and\n%s.\n"
            .formatted(what)
            .getBytes(UTF_8));
    all.putAll(kept);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : all.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(LocalDateTime.of(2026, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Leaves a file that is right alone: the JVM ignores a class-data archive for an older one. */
  private static void write(Map<Path, byte[]> shipped) throws IOException {
    for (Path folder : List.of(LIB, DEBIAN_LIB)) {
      try (Stream<Path> old = Files.list(Files.createDirectories(folder))) {
        for (Path file : old.toList()) {
          if (!Arrays.equals(Files.readAllBytes(file), shipped.get(file))) {
            Files.delete(file);
          }
        }
      }
    }
    for (Map.Entry<Path, byte[]> file : shipped.entrySet()) {
      if (!Files.exists(file.getKey())) {
        Files.write(file.getKey(), file.getValue());
      }
    }
  }
}
