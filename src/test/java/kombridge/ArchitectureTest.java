package kombridge;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

  @ParameterizedTest
  @CsvSource({
    "kom, ''",
    "mime, jakarta.mail org.eclipse.angus org.jsoup org.apache.poi org.mozilla",
    "config, kombridge.kom org.tomlj com.google.re2j",
    "store, kombridge.kom kombridge.config org.sqlite org.slf4j com.google.re2j",
    "importer, kombridge.kom kombridge.mime kombridge.config kombridge.store org.slf4j"
        + " com.google.re2j",
    "exporter, kombridge.kom kombridge.mime kombridge.config kombridge.store org.slf4j jakarta.mail"
        + " org.eclipse.angus",
    "lists, kombridge.kom kombridge.mime kombridge.config kombridge.store kombridge.importer"
        + " kombridge.exporter org.slf4j",
    "smtp, kombridge.mime kombridge.config kombridge.store kombridge.importer org.slf4j"
        + " org.subethamail",
    "web, kombridge.kom kombridge.mime kombridge.config kombridge.store kombridge.importer"
        + " kombridge.lists org.slf4j org.jsoup io.prometheus com.sun.net.httpserver"
  })
  void aPackageUsesOnlyWhatItMay(String name, String allowed) {
    String[] packages =
        Stream.of(
                ("java javax jdk org.jspecify kombridge." + name + " " + allowed)
                    .strip()
                    .split(" ", -1))
            .map(prefix -> prefix + "..")
            .toArray(String[]::new);
    ArchRuleDefinition.classes()
        .that()
        .resideInAPackage("kombridge." + name)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(PRODUCT);
  }

  @Test
  void allSqlIsInTheStore() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackage("kombridge.store")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.sql")
        .check(PRODUCT);
  }

  @Test
  void planningAndComposingTouchNeitherServerNorStore() {
    ArchRuleDefinition.noClasses()
        .that()
        .haveNameMatching(".*\\.(Planner|MailItems|Composer)")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("kombridge\\.(store\\..*|kom\\.(Connection|Calls|Access))")
        .check(PRODUCT);
  }
}
