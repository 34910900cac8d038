package kombridge;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.Objects;
import java.util.stream.Stream;
import kombridge.exporter.Composer;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.Connection;
import kombridge.store.Inbox;
import kombridge.store.Index;
import kombridge.store.Outbox;
import kombridge.store.Served;
import kombridge.store.Steps;
import kombridge.store.Store;
import kombridge.store.Subscribers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

  /** Each package, with the packages of ours and the libraries that it may use besides wording. */
  private static final String ARROWS =
      """
      wording  |                                 |
      kom      |                                 |
      mime     |                                 | jakarta.mail org.eclipse.angus org.jsoup org.apache.poi org.mozilla org.bouncycastle com.rtfparserkit
      config   | kom                             | org.tomlj com.google.re2j
      store    | kom config                      | org.slf4j org.sqlite com.google.re2j com.fasterxml
      blame    | mime                            |
      mirror   | kom mime config store blame     | org.slf4j
      audience | kom mime config store mirror    |
      tidy     | kom mime config                 |
      importer | kom mime config store mirror audience tidy | org.slf4j com.google.re2j com.anyascii
      exporter | kom mime config store blame mirror audience  | org.slf4j jakarta.mail org.eclipse.angus
      lists    | kom mime config store blame mirror audience importer exporter | org.slf4j
      digest   | kom mime config store importer lists |
      migrate  | kom mime config store audience exporter lists | de.siegmar net.razorvine
      haver    | kom mime config store exporter  | org.slf4j
      archive  | mime store importer             | org.slf4j
      smtp     | mime config store importer      | org.slf4j org.subethamail org.bouncycastle
      web      | kom mime config store importer lists | org.slf4j org.jsoup io.prometheus com.samskivert com.sun.net.httpserver
      daemon   | kom config store importer exporter lists digest haver smtp web | org.slf4j com.sun.net.httpserver
      checkup  | kom config store exporter haver daemon |
      cli      | kom mime config store mirror importer exporter lists tidy digest migrate archive smtp daemon checkup | org.slf4j picocli me.tongfei com.fasterxml
      """;

  @ParameterizedTest
  @CsvSource(delimiter = '|', textBlock = ARROWS)
  void aPackageUsesOnlyWhatItMay(String name, String ours, String libraries) {
    String[] packages =
        Stream.concat(
                words(name, ours, "wording").map(own -> "kombridge." + own),
                words("java javax jdk org.jspecify org.apiguardian", libraries))
            .map(prefix -> prefix + "..")
            .toArray(String[]::new);
    ArchRuleDefinition.classes()
        .that()
        .resideInAPackage("kombridge." + name + "..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(PRODUCT);
  }

  private static Stream<String> words(String... cells) {
    return Stream.of(cells)
        .filter(Objects::nonNull)
        .flatMap(cell -> Stream.of(cell.split(" ", -1)));
  }

  @Test
  void everyPackageHasItsArrowsAndTheyFormNoCycle() {
    assertThat(PRODUCT.getPackage("kombridge").getSubpackages())
        .extracting(found -> found.getRelativeName())
        .containsExactlyInAnyOrderElementsOf(
            ARROWS.lines().map(line -> line.split(" ", 2)[0]).toList());
    SlicesRuleDefinition.slices()
        .matching("kombridge.(*)..")
        .should()
        .beFreeOfCycles()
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

  /** Work may take the whole store. A decision takes values, so that a unit test can try it. */
  @Test
  void decisionsAreFunctionsOfValues() {
    ArchRuleDefinition.noClasses()
        .that(resideInAnyPackage("kombridge.audience").or(belongToAnyOf(Composer.class)))
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                Store.class,
                Inbox.class,
                Outbox.class,
                Index.class,
                Steps.class,
                Served.class,
                Subscribers.class,
                Connection.class,
                Calls.class,
                Access.class))
        .check(PRODUCT);
  }
}
