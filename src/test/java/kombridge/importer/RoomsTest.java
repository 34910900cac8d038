package kombridge.importer;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import kombridge.importer.recovery.CrashTriage;
import kombridge.importer.triage.ConferenceRules;
import kombridge.importer.triage.Echoes;
import kombridge.importer.triage.MailTriage;
import kombridge.importer.triage.Policy;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.Connection;
import kombridge.kom.Link;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.ExportIds;
import kombridge.store.HoldGround;
import kombridge.store.Stamps;
import kombridge.store.Steps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The importer's sub-packages, and the arrows between them. */
class RoomsTest {
  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");
  private static final String ROOT = "kombridge.importer";

  private static final DescribedPredicate<JavaClass> SERVER =
      belongToAnyOf(Link.class, Connection.class, Calls.class, Access.class)
          .or(resideInAPackage(Room.LOOKUP.path));

  /** A room can name only the rooms above it, so the arrows form no cycle. */
  enum Room {
    LOOKUP("lookup"),
    READING("reading", LOOKUP),
    THREADS("threads", LOOKUP, READING),
    TRIAGE("triage", LOOKUP, READING, THREADS),
    LAYOUT("layout", READING),
    POSTING("posting", LOOKUP, READING, THREADS, TRIAGE, LAYOUT),
    RECOVERY("recovery", LOOKUP, LAYOUT);

    private final String path;

    @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
    private final List<Room> uses;

    Room(String name, Room... uses) {
      this.path = ROOT + "." + name;
      this.uses = List.of(uses);
    }
  }

  private static String[] paths(Stream<Room> rooms) {
    return rooms.map(room -> room.path).toArray(String[]::new);
  }

  @Test
  void everyRoomHasItsArrows() {
    assertThat(PRODUCT.getPackage(ROOT).getSubpackagesInTree())
        .extracting(JavaPackage::getName)
        .containsExactlyInAnyOrder(paths(Stream.of(Room.values())));
  }

  @ParameterizedTest
  @EnumSource
  void aRoomUsesOnlyTheRoomsThatItMayAndNeverTheRootPackage(Room room) {
    Stream<Room> barred =
        Stream.of(Room.values()).filter(other -> other != room && !room.uses.contains(other));
    noClasses()
        .that()
        .resideInAPackage(room.path)
        .should()
        .dependOnClassesThat(resideInAnyPackage(paths(barred)).or(resideInAPackage(ROOT)))
        .check(PRODUCT);
  }

  @Test
  void nothingOutsideTheImporterUsesARoom() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(paths(Stream.of(Room.values())))
        .check(PRODUCT);
  }

  /** Of the store's package, a decision may use only values and the key that signs stamps. */
  @Test
  void decisionsTouchNeitherTheStoreNorTheServer() {
    noClasses()
        .that(
            belongToAnyOf(
                MailTriage.class,
                Policy.class,
                ConferenceRules.class,
                Echoes.class,
                CrashTriage.class))
        .should()
        .dependOnClassesThat(
            resideInAPackage("kombridge.store")
                .and(
                    not(
                        belongToAnyOf(
                            Entry.class,
                            Envelope.class,
                            HoldGround.class,
                            ExportIds.class,
                            Stamps.class,
                            Steps.Step.class,
                            Steps.Exposed.class)))
                .or(SERVER))
        .check(PRODUCT);
  }

  @Test
  void layingOutTextsTouchesNeitherTheStoreNorTheServer() {
    noClasses()
        .that(resideInAPackage(Room.LAYOUT.path).or(belongToAnyOf(Planner.class)))
        .should()
        .dependOnClassesThat(resideInAPackage("kombridge.store").or(SERVER))
        .check(PRODUCT);
  }
}
