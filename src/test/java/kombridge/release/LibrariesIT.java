package kombridge.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The libraries as they are installed. */
class LibrariesIT {
  private static final Path SHARE = Path.of("target/stage/share");
  private static final Path LIB = SHARE.resolve("kombridge/lib");

  @Test
  void everyJarHasALicenceTextAndSaysIfItWasChanged() throws IOException {
    List<String> notices =
        List.of(Files.readString(SHARE.resolve("doc/kombridge/libraries.txt")).split("\n={79}\n"));
    assertThat(notices.get(notices.size() - 1)).contains("Apache License", "END OF TERMS");
    try (Stream<Path> jars = Files.list(LIB)) {
      assertThat(jars).hasSameSizeAs(wholeJars());
    }
    for (Path whole : wholeJars()) {
      boolean changed = Files.mismatch(whole, LIB.resolve(whole.getFileName())) >= 0;
      assertThat(notices)
          .filteredOn(notice -> notice.startsWith(whole.getFileName() + "\n"))
          .as(whole.toString())
          .singleElement()
          .asString()
          .containsPattern("Version: \\d.*\nSource: +\\S+\nLicence: \\w")
          .containsPattern("(?i)at the end of this file|warrant|common-licenses")
          .matches(notice -> notice.contains("has been changed for kombridge") == changed);
    }
  }

  /** ArchUnit reads class files in another way than the trimming does. */
  @Test
  void everyClassThatATrimmedJarRefersToIsShipped() throws IOException {
    List<JavaClass> kept = new ArrayList<>();
    List<URL> jars = new ArrayList<>();
    for (Path whole : wholeJars()) {
      Path shipped = LIB.resolve(whole.getFileName());
      jars.add(shipped.toUri().toURL());
      if (Files.mismatch(whole, shipped) >= 0) {
        try (JarFile jar = new JarFile(shipped.toFile())) {
          kept.addAll(new ClassFileImporter().importJar(jar));
        }
      }
    }
    try (URLClassLoader installed =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThat(
              kept.stream()
                  .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                  .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                  .filter(type -> !type.isPrimitive())
                  .map(type -> type.getName().replace('.', '/') + ".class")
                  .distinct())
          .contains("org/apache/poi/hmef/Attachment.class")
          .filteredOn(file -> installed.getResource(file) == null)
          .isEmpty();
    }
  }

  private static List<Path> wholeJars() throws IOException {
    return Stream.of(Files.readString(Path.of("target/whole.classpath")).split(File.pathSeparator))
        .filter(place -> place.endsWith(".jar"))
        .map(Path::of)
        .toList();
  }
}
