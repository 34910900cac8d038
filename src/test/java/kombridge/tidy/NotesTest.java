package kombridge.tidy;

import static kombridge.tidy.Replies.GMAIL;
import static kombridge.tidy.Replies.PARENT;
import static kombridge.tidy.Replies.quoted;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import kombridge.kom.TextNo;
import kombridge.wording.Wording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NotesTest {
  private static final TextNo TEXT = new TextNo(3);

  static List<Wording> languages() {
    return Wording.all();
  }

  @Test
  void aLanguageNeedsNothingButItsFile() {
    Notes notes = new Notes(Wording.of("eo").orElseThrow());

    assertThat(notes.withLeftOut("Jes.\n" + notes.quote(TEXT), List.of("a", "b")))
        .isEqualTo("Jes.\n[Teksto 3 (citita). Forlasita: a; b]");
  }

  @ParameterizedTest
  @MethodSource("languages")
  void everyLanguagesNotesAreRecognised(Wording language) {
    Notes notes = new Notes(language);

    assertThat(
            List.of(
                notes.quote(TEXT),
                notes.repetition(TEXT),
                notes.withLeftOut("", List.of("a")),
                notes.withLeftOut(notes.quote(TEXT), List.of("a"))))
        .allMatch(Notes::isNote);
  }

  @ParameterizedTest
  @MethodSource("languages")
  void aNoteInTheParentDoesNotKeepItsQuoteFromFolding(Wording language) {
    String parent = PARENT.replace("Bring", new Notes(language).quote(TEXT) + "\nBring");

    assertThat(Replies.replyTo(parent, "Agreed.\n\n" + GMAIL + quoted(PARENT)))
        .isEqualTo(Replies.FOLDED);
  }

  @Test
  void theNotesThatEarlierReleasesWroteAreRecognised() {
    assertThat(
            List.of(
                "[Quote of text 3]",
                "[Citat ur text 3. Utelämnat: en digital signatur]",
                "[Left out: the footer of dev]",
                "[Utelämnat: de rader som är som i text 3]"))
        .allMatch(Notes::isNote);
  }

  @Test
  void otherLinesInBracketsAreNoNotes() {
    assertThat(List.of("[Quote of text three]", "[Left out]", "[Teksto 3 citita]", "[]"))
        .noneMatch(Notes::isNote);
  }
}
