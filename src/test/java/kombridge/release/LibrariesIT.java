package kombridge.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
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
  void noClassOfATrimmedJarRefersToOneThatWasRemoved() throws IOException {
    Set<String> removed = new HashSet<>();
    List<JavaClass> kept = new ArrayList<>();
    for (Path whole : wholeJars()) {
      try (ZipFile before = new ZipFile(whole.toFile());
          JarFile after = new JarFile(LIB.resolve(whole.getFileName()).toFile())) {
        if (before.size() != after.size()) {
          before.stream()
              .map(ZipEntry::getName)
              .filter(name -> after.getEntry(name) == null)
              .forEach(name -> removed.add(name.replace(".class", "").replace('/', '.')));
          kept.addAll(new ClassFileImporter().importJar(after));
        }
      }
    }
    assertThat(removed).contains("org.apache.poi.hwpf.HWPFDocument");
    assertThat(
            kept.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getBaseComponentType().getName())
                .distinct())
        .contains("org.apache.poi.hmef.Attachment")
        .noneMatch(removed::contains);
  }

  private static List<Path> wholeJars() throws IOException {
    return Stream.of(Files.readString(Path.of("target/whole.classpath")).split(File.pathSeparator))
        .filter(place -> place.endsWith(".jar"))
        .map(Path::of)
        .toList();
  }
}
